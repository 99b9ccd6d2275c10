/** Makes room in a CRD by leaving out descriptions. */
import type { OpenApi } from "./openapi.js";

/** The size as kubectl stores it: compact JSON in which Go escapes `<`, `>` and `&`. */
export function compactSize(value: unknown): number {
  return Buffer.byteLength(JSON.stringify(value).replace(/[<>&]/g, "\\u0000"));
}

/**
 * Removes descriptions from `schema` until it is `excess` bytes smaller or has none, and returns how many. Those that
 * repeat one nearer the top go first, and then the deepest.
 */
export function dropDescriptions(schema: OpenApi, excess: number): number {
  const [nodes, seen] = [[schema], new Set<string>()];
  const [firsts, repeats]: [OpenApi[], OpenApi[]] = [[], []];
  for (const node of nodes) {
    const below = [...Object.values(node.properties ?? {}), node.items, node.additionalProperties];
    nodes.push(...below.filter((child) => child !== undefined));
    if (node.description === undefined) continue;
    (seen.has(node.description) ? repeats : firsts).push(node);
    seen.add(node.description);
  }
  let [left, count] = [excess, 0];
  for (const node of [...firsts, ...repeats].reverse()) {
    if (left <= 0) break;
    // Without its braces, and with its comma.
    left -= compactSize({ description: node.description }) - 1;
    delete node.description;
    count++;
  }
  return count;
}
