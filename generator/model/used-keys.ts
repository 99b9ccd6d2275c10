/** The experimental keys that hand-written code names. `usedKeys` in `schemas/generator.yaml` lists them. */

import { mapValues, own } from "../../helpers/data/data.js";
import { InputError } from "../../helpers/errors/errors.js";
import type { Model } from "./model.js";
import { baseName } from "./names.js";
import type { Settings } from "./settings.js";
import type { Shape, Types } from "./shape.js";
import { parseFieldPath, shapeAt } from "./walk.js";

/** How a format spells the key of `Type.key`, whatever its suffix, and what the key takes. */
function find(entry: string, types: Types): [string, Shape] | undefined {
  const [type = "", key] = entry.split(".");
  const owner = own(types, type);
  return Object.entries(owner?.type === "object" ? owner.properties : {}).find(([name]) => baseName(name) === key);
}

export function spellingsIn(types: Types, { usedKeys }: Settings): Record<string, string> {
  return mapValues(usedKeys, (_below, entry) => find(entry, types)?.[0] ?? entry.replace(/.*\./, ""));
}

/** The listed keys, and the listed paths below them, that a format lacks. */
export function missingIn(types: Types, { usedKeys }: Settings): string[] {
  return Object.entries(usedKeys).flatMap(([entry, below]) => {
    const shape = find(entry, types)?.[1];
    const missing = below.filter((path) => !shape || !shapeAt(shape, parseFieldPath(path), types));
    return [...(shape ? [] : [entry]), ...missing.map((path) => `${entry}.${path}`)];
  });
}

/** Stops a bump after which the runtime would name a key that is gone. */
export function checkUsedKeys({ config, history, settings, origins }: Model): void {
  const gone = missingIn(config.types, settings).find((path) =>
    history.formats.some(({ types }) => !missingIn(types, settings).includes(path)),
  );
  if (!gone) return;
  const remedy = "otel-crdgen's own code and usedKeys in its schemas/generator.yaml must change first";
  throw new InputError(origins.config, gone, `this key is gone, but the runtime reads or writes it; ${remedy}`);
}
