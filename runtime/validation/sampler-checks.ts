/** Checks `envConfig.sampler`. */
import { textAt } from "../../helpers/data/data.js";
import type { Report } from "../findings/finding.js";

export const isRatio = (text: string): boolean =>
  /^[-+]?[\d.]+(?:[eE][-+]?\d+)?$/.test(text) && Number(text) >= 0 && Number(text) <= 1;

const ratioProblem = (text: string): string | undefined =>
  isRatio(text) ? undefined : `the sampling ratio must be a number from 0 to 1, but is ${JSON.stringify(text)}`;

function jaegerProblem(part: string, operatorRules: boolean): string | undefined {
  const [key, value, ...more] = part.split("=");
  if (key?.trim() === "initialSamplingRate" && value !== undefined)
    return ratioProblem(operatorRules ? value : value.trim());
  if (!operatorRules) return undefined;
  if (value === undefined || more.length > 0)
    return `the operator takes only key=value between the commas, but found ${JSON.stringify(part)}`;
  if (key === "endpoint" && value === "") return "the operator refuses an empty endpoint";
  if (key !== "pollingIntervalMs" || /^[-+]?\d+$/.test(value)) return undefined;
  return `pollingIntervalMs must be a whole number of milliseconds, but is ${JSON.stringify(value)}`;
}

/** `operatorRules` adds what an SDK could take, but the operator's validating webhook refuses. */
export function checkSampler(sampler: unknown, operatorRules: boolean, report: Report): void {
  const [type = "", argument] = [textAt(sampler, ["type"]), textAt(sampler, ["argument"])];
  const hasVariable = argument?.includes("$(");
  if (argument === undefined || (hasVariable && !operatorRules)) return;
  const problem = type.endsWith("jaeger_remote")
    ? argument
        .split(",")
        .map((part) => jaegerProblem(part, operatorRules))
        .find(Boolean)
    : type.endsWith("traceidratio") && ratioProblem(argument);
  const hint = hasVariable
    ? ". The operator expands no variable here; set OTEL_TRACES_SAMPLER and OTEL_TRACES_SAMPLER_ARG in env"
    : "";
  if (problem) report("sampler-argument", ["envConfig", "sampler", "argument"], problem + hint);
}
