/** The little of OTLP/JSON that translation reads. Everything else passes through untouched. */
import { isDeepStrictEqual } from "node:util";
import { formatPath, isRecord, mapValues, type Path } from "../../helpers/data/data.js";

export type Message = Record<string, unknown>;

/** A payload that is not OTLP/JSON. */
export class MalformedPayload extends Error {
  override readonly name = "MalformedPayload";

  constructor(path: Path, reason: string) {
    super(path.length > 0 ? `${formatPath(path)}: ${reason}` : reason);
  }
}

/** The messages in a repeated field, which may be left out. */
export function repeated(parent: Message, field: string, path: Path): Message[] {
  const list = parent[field] ?? [];
  if (!Array.isArray(list) || !list.every(isRecord))
    throw new MalformedPayload([...path, field], "expected a list of objects");
  return list;
}

/** A string field, which proto3 leaves out when it is empty. */
export function text(parent: Message, field: string): string {
  const value = parent[field];
  return typeof value === "string" ? value : "";
}

const DATA_KINDS = ["gauge", "sum", "histogram", "exponentialHistogram", "summary"];

/** The field of a metric that holds its data points. */
function dataKind(metric: Message): string | undefined {
  return DATA_KINDS.find((kind) => isRecord(metric[kind]));
}

export function dataPoints(metric: Message, path: Path): Message[] {
  const kind = dataKind(metric);
  return kind === undefined ? [] : repeated(metric[kind] as Message, "dataPoints", [...path, kind]);
}

/** A copy of a metric with other data points. */
export function withDataPoints(metric: Message, points: Message[]): Message {
  const kind = dataKind(metric);
  return kind === undefined
    ? { ...metric }
    : { ...metric, [kind]: { ...(metric[kind] as Message), dataPoints: points } };
}

/** OTLP/JSON writes a 64-bit integer as a string or as a number, and both are the same value. */
export function isSameValue(a: unknown, b: unknown): boolean {
  const plain = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(plain);
    return isRecord(value)
      ? mapValues(value, (member, key) =>
          key === "intValue" && typeof member !== "object" ? String(member) : plain(member),
        )
      : value;
  };
  return isDeepStrictEqual(a, b) || isDeepStrictEqual(plain(a), plain(b));
}

/** Messages with new names in a field. Of those that have come to share one, the one that had it before stays, or the first. */
export function withNames(messages: readonly Message[], field: string, names: readonly string[]): Message[] {
  const taken = new Set(names.filter((name, index) => name === text(messages[index] ?? {}, field)));
  return messages.flatMap((message, index) => {
    const name = names[index] ?? "";
    if (name === text(message, field)) return [message];
    return taken.has(name) || !taken.add(name) ? [] : [{ ...message, [field]: name }];
  });
}
