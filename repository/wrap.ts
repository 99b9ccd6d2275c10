/** What `wrap` makes of an SDK config file. */

import type { DeclarativeConfig } from "../generated/config.js";
import { replaceDocuments } from "../helpers/yaml/file.js";
import { toYaml } from "../helpers/yaml/write.js";
import { collect, isError, relocate } from "../runtime/findings/finding.js";
import { CONFIG_PATH } from "../runtime/objects/instrumentation.js";
import { rootField, walkFields } from "../runtime/sdk-config/fields.js";
import { wrapConfig } from "../runtime/sdk-config/wrap.js";
import { semconvChecks } from "../runtime/semconv/checks.js";
import { validateConfig, validateInstrumentation } from "../runtime/validation/validate.js";
import { Placeholders } from "./documents/placeholders.js";
import { locate, onlyTarget } from "./documents/targets.js";
import type { Host, LocatedFinding } from "./files/host.js";
import { isJson, readInput } from "./files/input.js";

/** There is no text if a finding is an error. */
export function wrapFile(
  io: Host,
  path: string,
  metadata: { name: string; namespace?: string },
  flux?: boolean,
): { findings: LocatedFinding[]; text?: string } {
  const file = readInput(io, path);
  const target = onlyTarget(file, "config");
  const manifest = wrapConfig(target.value as DeclarativeConfig, metadata);
  const own = validateConfig(target.value, { checks: [semconvChecks] });
  const asManifest = own.some(isError) ? [] : validateInstrumentation(manifest).filter(isError);
  const nulls = collect((report) =>
    walkFields(rootField(manifest.spec?.declarativeConfig), ({ value, declared, path }) => {
      if (value === null && declared.required)
        report("not-carried", path, "client-side kubectl apply drops this null, which is required; use --server-side");
    }),
  );
  const findings = [...own, ...nulls, ...relocate(asManifest, (path) => path.slice(CONFIG_PATH.length))].map((found) =>
    locate(target, found),
  );
  if (findings.some(isError)) return { findings };
  // The bare file is what an SDK reads, so all of its references must be kept from Flux.
  const value = new Placeholders(flux ? ["flux"] : []).restore(manifest);
  const change = { value, moves: [{ base: [], moves: [{ from: [], to: CONFIG_PATH }] }] };
  const text = isJson(file)
    ? undefined
    : replaceDocuments(file.text, file.documents, new Map([[target.source, change]]));
  // An editor's schema comment is about the bare file.
  return { findings, text: text?.replace(/^# *yaml-language-server:.*\n/m, "") ?? toYaml(value) };
}
