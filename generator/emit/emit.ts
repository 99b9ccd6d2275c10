import type { Model } from "../model/model.js";
import { emitAgents } from "./agents.js";
import type { ChannelCrd } from "./crd/channels.js";
import { emitCrd } from "./crd/channels.js";
import { emitChartCrd } from "./crd/chart.js";
import { emitEditorSchemas } from "./editor-schema.js";
import { emitGolden } from "./golden/golden.js";
import type { OutputFile } from "./output.js";
import { emitReference } from "./reference.js";
import { emitSemconv } from "./semconv.js";
import { emitTables } from "./tables.js";
import { emitValidators } from "./validators.js";

/** Every generated file but those of `typescript/emit.ts`. */
export function emitAll(model: Model, crds: readonly ChannelCrd[]): OutputFile[] {
  return [
    ...crds.flatMap((crd) => emitCrd(model, crd)),
    ...emitChartCrd(model, crds),
    ...emitValidators(model),
    ...emitTables(model, crds),
    ...emitAgents(model),
    ...emitSemconv(model),
    ...emitEditorSchemas(model),
    ...emitGolden(model),
    ...emitReference(model, crds),
  ];
}
