/** What `convert` does to each object. */

import { textAt } from "../helpers/data/data.js";
import type { Move } from "../helpers/data/moves.js";
import type { User } from "../runtime/env-to-config/losses.js";
import { movesInto, toDeclarative } from "../runtime/env-to-config/to-declarative.js";
import { type Finding, finding, relocate } from "../runtime/findings/finding.js";
import { keptFields, withoutConversionAnnotations } from "../runtime/objects/conversion-annotations.js";
import type { InjectionLanguage } from "../runtime/objects/instrumentation.js";
import {
  type AnyInstrumentation,
  type ApiVersion,
  convert,
  DECLARATIVE_LANGUAGES,
  fieldMoves,
  INJECTION_LANGUAGES,
  LANGUAGES,
  pathIn,
  versionOf,
} from "../runtime/objects/instrumentation.js";
import type { Protocol } from "../runtime/sdk-config/standard-variables.js";
import { checkEnvelope } from "../runtime/validation/validate.js";
import { hasPlaceholder } from "./documents/placeholders.js";
import { usersAmong } from "./documents/workloads.js";
import { contentOf } from "./kustomize/catalog.js";
import type { Edit, Job } from "./rewrite/plan.js";

export interface ConvertOptions {
  clean?: boolean;
  declarative?: boolean;
  protocol?: Protocol;
  language?: InjectionLanguage;
  declarativeLanguages?: InjectionLanguage[];
  force?: boolean;
}

/** The fields that a config is made from. */
const SETTINGS = [
  "exporter",
  "sampler",
  "propagators",
  "envConfig",
  "env",
  ...LANGUAGES.map((name) => `${name}.env`),
].map((path) => ["spec", ...path.split(".")]);

export function conversionTo(to: ApiVersion, options: ConvertOptions): Job {
  let usersOf = (_object: unknown): User[] => [];
  return {
    to,
    moves: fieldMoves(to),
    reshapes: [...keptFields(to), ...(options.declarative ? SETTINGS : [])],
    prepare(entries) {
      if (options.declarative) usersOf = usersAmong(entries);
    },
    apply: (value, origin) => edit(value, to, options, usersOf(origin ? contentOf(origin) : value)),
  };
}

function edit(value: unknown, to: ApiVersion, options: ConvertOptions, users: User[]): Edit {
  const { clean, declarative, force, declarativeLanguages = DECLARATIVE_LANGUAGES } = options;
  // A field that the schema does not know would be lost on the way. Another tool's variable is taken to be right.
  const findings: Finding[] = checkEnvelope(value).filter(
    ({ code, segments }) => code === "unknown-field" || !hasPlaceholder(textAt(value, segments) ?? ""),
  );
  const from = versionOf(value);
  if (findings.length > 0 || !from) return { value, moves: [], findings };

  let object: AnyInstrumentation = convert(value as AnyInstrumentation, to);
  let commentMoves: Move[] | undefined;
  if (declarative) {
    const result = toDeclarative(object, { ...options, users, hasPlaceholder });
    const others = INJECTION_LANGUAGES.filter((language) => !declarativeLanguages.some((one) => one === language));
    if (result.object !== object && users.length === 0 && !options.language && others.length > 0)
      findings.push(
        finding(
          "migration-note",
          ["spec"],
          `no workload in sight uses this object. With a config, pods of ${others.join(", ")} get no agent`,
        ),
      );
    commentMoves = result.object === object ? undefined : movesInto(result.object);
    object = result.object;
    for (const found of relocate(result.findings, (path) => (from === "v1beta1" ? path : pathIn(from, path))))
      findings.push(force && found.code === "lost-telemetry" ? { ...found, severity: "warning" } : found);
  }
  if (clean) {
    const result = withoutConversionAnnotations(object);
    object = result.object;
    findings.push(...result.dropped.map((what) => finding("not-carried", [], `--clean dropped ${what}`)));
  }
  return { value: object, moves: from === to ? [] : fieldMoves(to), commentMoves, findings };
}
