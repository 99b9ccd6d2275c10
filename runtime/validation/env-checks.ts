/** Checks what `spec` says through variables: their names, their values and their `$(VAR)` references. */

import type { Path } from "../../helpers/data/data.js";
import { formatPath, listAt, textAt } from "../../helpers/data/data.js";
import type { Report } from "../findings/finding.js";
import { closest, didYouMean } from "../findings/suggest.js";
import { ADDRESSES, DOWNWARD_VARIABLES } from "../kubernetes/downward.js";
import { kubernetesReferences } from "../kubernetes/template.js";
import { LANGUAGES } from "../objects/instrumentation.js";
import { show } from "../schema-errors/scalars.js";
import type { VariableKind } from "../sdk-config/standard-variables.js";
import { describeKind, javaDuration, parseVariable, STANDARD_VARIABLES } from "../sdk-config/standard-variables.js";
import type { Sight } from "./audience.js";
import { isRatio } from "./sampler-checks.js";
import type { Variable } from "./variable-checks.js";
import { variablesOf } from "./variable-checks.js";

const NAMES = [...STANDARD_VARIABLES.keys()];

/** For an object without a config. `used` names the variables that others are made from. */
export function checkStandardVariables(
  spec: unknown,
  variables: readonly Variable[],
  { languages, used }: Sight & { used: ReadonlySet<string> },
  report: Report,
): void {
  for (const { name, value, path } of variables) {
    const kind = STANDARD_VARIABLES.get(name);
    const meant = !kind && /^o[tel]{2}/i.test(name) && !used.has(name) ? closest(name, NAMES) : undefined;
    if (meant) report("possible-typo", [...path, "name"], `no SDK reads ${name}; did you mean ${meant}?`);
    if (!kind || !value?.trim() || /\$[({]/.test(value)) continue;
    const isForJava = path[0] === "java" || (languages.length === 1 && languages[0] === "java");
    const problem =
      name === "OTEL_TRACES_SAMPLER_ARG" ? argumentProblem(value, spec, path) : valueProblem(kind, value, isForJava);
    if (problem) report("variable-value", [...path, "value"], `${name}: ${problem}`);
  }
}

const EFFECT = "an SDK passes it over or, as the Java agent mostly does, fails to start";

function valueProblem(kind: VariableKind, value: string, isForJava: boolean): string | undefined {
  if (kind.takes === "pairs") {
    const wrong = value.split(",").find((pair) => pair.trim() !== "" && !/^\s*[^\s=:][^\s=]*(?<!:)\s*=/.test(pair));
    const entry = kind.isSecret ? "an entry" : show(wrong);
    return wrong === undefined
      ? undefined
      : `${entry} is not key=value, so ${EFFECT}; write a comma inside a value as %2C`;
  }
  const duration = javaDuration(kind, value);
  if (duration !== undefined) return isForJava ? undefined : `only the Java agent takes a unit; write ${duration}`;
  const words = kind.takes === "words" ? value.split(",").filter((word) => word.trim() !== "") : [value];
  const wrong = words.find((word) => parseVariable(kind, word) === undefined)?.trim();
  if (wrong === undefined) return undefined;
  const hint = "values" in kind ? didYouMean(wrong, kind.values) : "";
  // A name that is far from every known one is more likely a plugin's than a mistake, if it has a plugin's form.
  if (kind.isOpen && !hint && (/[_-]/.test(wrong) || !(kind.selects || kind.takes === "words"))) return undefined;
  const effect = kind.isOpen
    ? `, so without a plugin of that name ${EFFECT}`
    : kind.takes === "boolean"
      ? ", so it counts as false"
      : `, so ${EFFECT}`;
  return `${show(wrong)} is not ${describeKind(kind)}${effect}${hint}`;
}

function argumentProblem(value: string, spec: unknown, [list]: Path): string | undefined {
  const sampler = variablesOf(spec, String(list)).find(({ name }) => name === "OTEL_TRACES_SAMPLER")?.value;
  return sampler?.toLowerCase().endsWith("ratio") && !isRatio(value.trim())
    ? `${show(value)} is not a number from 0 to 1, so ${EFFECT}`
    : undefined;
}

/** The kubelet gives every container these for each Service. */
const OF_SERVICES = /_(?:SERVICE_HOST|SERVICE_PORT\w*|PORT|PORT_\d+_\w+)$/;

/** The texts of a spec that Kubernetes expands, in the order in which the released operator adds them for a language. */
function inOperatorOrder(spec: unknown, language: string | undefined): Variable[] {
  const path = ["envConfig", "exporter", "endpoint"];
  const listed = variablesOf(spec, language).map(({ name, value, path }) => ({
    name,
    value,
    path: [...path, "value"],
  }));
  return [...listed, { name: "OTEL_EXPORTER_OTLP_ENDPOINT", value: textAt(spec, path), path }];
}

/** What the operator and a plan both generate. */
const GENERATED = [...DOWNWARD_VARIABLES.keys(), "OTEL_SERVICE_NAME", "OTEL_RESOURCE_ATTRIBUTES"];

export function checkUndefinedReferences(
  spec: unknown,
  language: string | undefined,
  sight: Sight,
  report: Report,
): void {
  if (sight.hasUnseenVariables) return;
  const all = inOperatorOrder(spec, language);
  for (const { name, value, path } of all) {
    if (!value?.includes("$(")) continue;
    const isDefined = (other: string): boolean =>
      GENERATED.includes(other) ||
      OF_SERVICES.test(other) ||
      sight.variables?.includes(other) ||
      all.some((one) => one.name === other);
    const missing = kubernetesReferences(value).find((other) => /^[A-Za-z_]\w*$/.test(other) && !isDefined(other));
    if (!missing || sight.variables?.includes(name)) continue;
    const hint = /(?:NODE|HOST)_?IP/.test(missing) ? "for the node's address write $(OTEL_NODE_IP)" : "add it to env";
    report(
      "undefined-variable",
      path,
      `nothing in sight defines ${missing}, so $(${missing}) stays as text unless the container sets it; ${hint}`,
    );
  }
}

export interface LateReference extends Variable {
  /** The variable that it refers to, and that comes after it. */
  later: string;
}

/** The references that the released operator leaves as text, since Kubernetes expands only what comes earlier. */
export function lateReferences(spec: unknown, language: string, own: readonly string[] = []): LateReference[] {
  const all = inOperatorOrder(spec, language).filter(
    ({ value, name }) => value !== undefined || name !== "OTEL_EXPORTER_OTLP_ENDPOINT",
  );
  const earlier = new Set([...own, ...ADDRESSES]);
  const isAdded = (name: string): boolean => GENERATED.includes(name) || all.some((one) => one.name === name);
  return all.flatMap((variable) => {
    // The operator moves the list of attributes to the end.
    const counts = !earlier.has(variable.name) && variable.name !== "OTEL_RESOURCE_ATTRIBUTES";
    const later = counts && kubernetesReferences(variable.value).find((name) => !earlier.has(name) && isAdded(name));
    earlier.add(variable.name);
    return later ? { ...variable, later } : [];
  });
}

/** For an object that the operator alone serves. */
export function checkOrder(spec: unknown, language: string | undefined, { variables }: Sight, report: Report): void {
  const languages = language ? [language] : ["", ...LANGUAGES.filter((one) => listAt(spec, [one, "env"]).length > 0)];
  const all = languages.flatMap((one) => lateReferences(spec, one, variables));
  for (const { path, later } of new Map(all.map((late) => [formatPath(late.path), late])).values())
    report(
      "variable-order",
      path,
      `the operator adds ${later} after this, so $(${later}) stays as text; define it earlier in this same list`,
    );
}
