/** The `key=value,key=value` form of `OTEL_RESOURCE_ATTRIBUTES` and `resource.attributes_list`. */

/** Leaves only what every SDK reads back unchanged. Some take `+` for a space; Kubernetes expands `$`. */
export function percentEncode(text: string): string {
  return text.replace(/[^!#&-*\--:<>-[\]-~]+/gu, (run) =>
    Array.from(Buffer.from(run), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`).join(""),
  );
}

export function percentDecode(text: string): string {
  try {
    return decodeURIComponent(text.trim());
  } catch {
    return text.trim();
  }
}

/** The entries of a list. Parts without `=`, such as a lone variable, are passed over. */
export function parseAttributeList(list: string): Map<string, string> {
  const pairs = list.split(",").filter((pair) => pair.includes("="));
  return new Map(
    pairs.map((pair) => [
      percentDecode(pair.slice(0, pair.indexOf("="))),
      percentDecode(pair.slice(pair.indexOf("=") + 1)),
    ]),
  );
}
