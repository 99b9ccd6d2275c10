/** The syntax of `${…}` references in a configuration, from the specification's data model. */

export interface Reference {
  /** As written, with the braces. */
  source: string;
  /** `env` unless another prefix is written. */
  prefix: string;
  /** The variable, or for another prefix all that follows it. */
  name: string;
  fallback: string | undefined;
  /** Why the reference is malformed, if it is. */
  problem: string | undefined;
}

/** Literal text, with `$$` already turned into `$`, or a reference. */
export type Segment = string | Reference;

const VARIABLE = /^(?:env:)?([A-Za-z_]\w*)(?::-([^\n\r]*))?$/;
/** `:?`, `:=` and `:+` are shell operators, which the specification refuses rather than reading as a prefix. */
const PREFIXED = /^(?!env:)([A-Za-z]\w*):([^-?=+\n\r][^\n\r]*)$/;

export function parseReferences(text: string): Segment[] {
  if (!text.includes("$$")) return splitChunk(text).filter((segment) => segment !== "");
  // Escapes are found first, so a reference never spans one.
  return text
    .split("$$")
    .flatMap((chunk, index) => [index > 0 ? "$" : "", ...splitChunk(chunk)].filter((segment) => segment !== ""));
}

function splitChunk(chunk: string): Segment[] {
  const segments: Segment[] = [];
  let done = 0;
  for (let open = chunk.indexOf("${"); open >= 0; open = chunk.indexOf("${", Math.max(done, open + 2))) {
    const close = chunk.indexOf("}", open);
    if (close < 0) break;
    if (close === open + 2) continue;
    segments.push(chunk.slice(done, open), readReference(chunk.slice(open, close + 1)));
    done = close + 1;
  }
  return [...segments, chunk.slice(done)];
}

function readReference(source: string): Reference {
  const content = source.slice(2, -1);
  const [, variable, fallback] = VARIABLE.exec(content) ?? [];
  if (variable !== undefined) return { source, prefix: "env", name: variable, fallback, problem: undefined };
  const [, prefix = "env", name] = PREFIXED.exec(content) ?? [];
  const problem =
    name === undefined ? "write ${NAME} or ${NAME:-default}, with only letters, digits and _ in NAME" : undefined;
  return { source, prefix, name: name ?? content, fallback: undefined, problem };
}

export function referencesIn(text: string): Reference[] {
  return text.includes("${") ? parseReferences(text).filter((segment) => typeof segment !== "string") : [];
}

export function hasReference(value: unknown): boolean {
  return typeof value === "string" && referencesIn(value).length > 0;
}

/** Text that an SDK reads back as it is, whatever follows it. A `$` that cannot start anything is left alone. */
export function escapeReferences(text: string): string {
  return text.replace(/\$(?=[${]|$)/g, () => "$$");
}
