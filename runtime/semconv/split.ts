/** The `split` transformation on the metrics of one scope, and its reverse. */
import { isDeepStrictEqual } from "node:util";
import { append, isRecord, type Path } from "../../helpers/data/data.js";
import type { Split } from "../../helpers/telemetry-schema/schema.js";
import { dataPoints, type Message, repeated, text, withDataPoints } from "./otlp.js";
import type { Note } from "./rename.js";

function anyValue(value: string | number | boolean): Message {
  if (typeof value === "number") return Number.isInteger(value) ? { intValue: String(value) } : { doubleValue: value };
  return typeof value === "string" ? { stringValue: value } : { boolValue: value };
}

/** OTLP/JSON writes an integer as a string or as a number. */
function holds(attribute: Message | undefined, wanted: string | number | boolean): boolean {
  const { value } = attribute ?? {};
  return (
    isRecord(value) &&
    Object.entries(anyValue(wanted)).every(
      ([kind, plain]) => kind in value && typeof value[kind] !== "object" && String(value[kind]) === String(plain),
    )
  );
}

export function splitMetrics(
  metrics: Message[],
  { metric: name, attribute, into }: Split,
  path: Path,
  note: Note,
): Message[] {
  const taken = metrics
    .map((metric) => text(metric, "name"))
    .find((other) => other !== name && Object.hasOwn(into, other));
  if (taken !== undefined) {
    if (metrics.some((metric) => metric.name === name))
      note("rename-conflict", `${name} is not split: ${taken} is already there`);
    else note("irreversible", `${taken} is already there before ${name} is split, so translating back would join it`);
    return metrics;
  }
  return metrics.flatMap((metric): Message[] => {
    if (metric.name !== name || dataPoints(metric, path).length === 0) return [metric];
    const [parts, rest] = [new Map<string, Message[]>(), [] as Message[]];
    for (const point of dataPoints(metric, path)) {
      const attributes = repeated(point, "attributes", path);
      const by = attributes.find(({ key }) => key === attribute);
      const [target] = Object.entries(into).find(([, value]) => holds(by, value)) ?? [];
      if (target === undefined) rest.push(point);
      else
        append(parts, target, {
          ...point,
          attributes: attributes.filter((other) => other !== by),
        });
    }
    if (rest.length > 0)
      note(
        "ambiguous-rename",
        `${rest.length} points stay in ${name}: the split names no metric for their ${attribute}`,
      );
    const made = [...parts].map(([target, points]) => ({ ...withDataPoints(metric, points), name: target }));
    return rest.length > 0 ? [...made, withDataPoints(metric, rest)] : made;
  });
}

export function joinMetrics(
  metrics: Message[],
  { metric: name, attribute, into }: Split,
  path: Path,
  note: Note,
): Message[] {
  const parts = metrics.filter((metric) => Object.hasOwn(into, text(metric, "name")));
  const [first] = parts;
  if (!first) return metrics;
  const frame = (metric: Message): Message => ({ ...withDataPoints(metric, []), name, description: undefined });
  const hasAttribute = (point: Message): boolean =>
    repeated(point, "attributes", path).some(({ key }) => key === attribute);
  const obstacle =
    (metrics.some((metric) => metric.name === name && !parts.includes(metric)) && "it is already there") ||
    (parts.some((part) => !isDeepStrictEqual(frame(part), frame(first))) && "its parts differ in type or unit") ||
    (parts.some((part) => dataPoints(part, path).some(hasAttribute)) && `a point already has ${attribute}`);
  if (obstacle) {
    note("rename-conflict", `${name} is not joined again: ${obstacle}`);
    return metrics;
  }
  const points = parts.flatMap((part) => {
    const added = { key: attribute, value: anyValue(into[text(part, "name")] ?? "") };
    return dataPoints(part, path).map((point) => ({
      ...point,
      attributes: [...repeated(point, "attributes", path), added],
    }));
  });
  const joined = metrics.map((metric) => (metric === first ? { ...withDataPoints(first, points), name } : metric));
  return joined.filter((metric) => !parts.includes(metric));
}
