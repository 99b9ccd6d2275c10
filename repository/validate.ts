/** Validates each object, config and patch where it stands, for the workloads that use it. */

import { append } from "../helpers/data/data.js";
import { InputError, UsageError } from "../helpers/errors/errors.js";
import type { Finding } from "../runtime/findings/finding.js";
import { finding } from "../runtime/findings/finding.js";
import type { InjectionLanguage } from "../runtime/objects/instrumentation.js";
import { semconvChecks } from "../runtime/semconv/checks.js";
import type { ValidateOptions } from "../runtime/validation/validate.js";
import { validate } from "../runtime/validation/validate.js";
import type { Use } from "../runtime/workloads/join.js";
import { joinWorkloads, sightOf } from "../runtime/workloads/join.js";
import { isValuesFile } from "./documents/chart-values.js";
import { Placeholders } from "./documents/placeholders.js";
import { silencer } from "./documents/silence.js";
import { dialectFindings, locate, type Target } from "./documents/targets.js";
import type { Entry } from "./documents/workloads.js";
import { type Host, inFileOrder, type LocatedFinding } from "./files/host.js";
import { strategicMerge } from "./kustomize/apply.js";
import { Repository, type RepositoryFile, type RepositoryOptions } from "./scan/repository.js";

export interface CheckOptions extends RepositoryOptions {
  language?: string;
  declarativeLanguages?: InjectionLanguage[];
}

export interface Checked {
  findings: LocatedFinding[];
  /** The number of documents. */
  checked: number;
  unreadable: UsageError[];
}

export function validateFiles(io: Host, args: string[], options: CheckOptions): Checked {
  let checked = 0;
  const unreadable: UsageError[] = [];
  const repository = new Repository(io, args, options);
  const files = repository.allFiles();
  const entries = files.flatMap((file) => (file instanceof Error ? [] : file.entries));
  const joined = joinWorkloads([...entries, ...repository.inlinePatches], options);
  const [uses, ofWorkloads] = [new Map<Target | undefined, Use[]>(), new Map<Entry, Finding[]>()];
  for (const use of joined.uses) append(uses, use.instrumentation.target, use);
  for (const { entry, finding } of joined.findings) append(ofWorkloads, entry, finding);

  const check = (entry: RepositoryFile | InputError | UsageError): LocatedFinding[] => {
    if (entry instanceof InputError) {
      const position = typeof entry.place === "object" ? entry.place : { line: 1, column: 1 };
      return [{ file: entry.file, ...position, ...finding("syntax", [], entry.reason) }];
    }
    if (entry instanceof UsageError) {
      unreadable.push(entry);
      return [];
    }
    const { file, named, targets } = entry;
    if (named && file.documents.length === 0) return check(new InputError(file.name, undefined, "the file is empty"));
    if (named && targets.length === 0 && file.documents.some(isValuesFile))
      io.warn(
        `${file.name}: a chart's values, in which no Instrumentation was found; pipe helm template into validate -`,
      );
    const isSilenced = silencer(file.text, options.ignore);
    const found = [
      ...targets.flatMap((target) => {
        io.progress("Documents checked", ++checked);
        const used = uses.get(target);
        return checkTarget(target, { language: options.language, ...(used && sightOf(used)) });
      }),
      ...entry.entries.flatMap((workload) => ofWorkloads.get(workload)?.map((one) => locate(workload, one)) ?? []),
    ];
    return inFileOrder(found.filter((one) => !isSilenced(one)));
  };
  const findings = files.flatMap(check);
  return { findings, checked, unreadable };
}

/** What is wrong with a part whatever the rest of the object is. */
const LOCAL =
  /^(?:unknown-(?:field|prefix)|wrong-type|invalid-\w+|out-of-range|\w+-reference|possible-typo|endpoint-\w+|pull-policy|duplicate-variable|deprecated-\w+|renamed-\w+)$/;

function checkTarget(target: Target, options: ValidateOptions): LocatedFinding[] {
  const { role, syntaxes } = target;
  const placeholders = new Placeholders(syntaxes);
  // Applied to nothing, a patch loses its nulls and its directives.
  const value = placeholders.hide(role === "patch" ? strategicMerge({}, target.value) : target.value);
  const findings = value === undefined ? [] : validate(value, { checks: [semconvChecks], manifest: true, ...options });
  // A chart or a controller may give an embedded object its name.
  const own = findings.filter(({ code }) =>
    role === "patch" ? LOCAL.test(code) : role === "whole" || code !== "missing-name",
  );
  return [...placeholders.judge(value, own).map((found) => locate(target, found)), ...dialectFindings(target)];
}
