const WIDTH = 110;

/** Text as the body of a doc comment: wrapped, and unable to end the comment or to add a tag. */
function docText(text: string): string {
  const safe = text.replaceAll("*/", "*\\/").replace(/(^|\s)@/g, "$1\\@");
  const wrap = (line: string): string => line.replace(new RegExp(`(.{1,${WIDTH}})(?: +|$)`, "g"), "$1\n").trimEnd();
  return safe
    .split(/\r\n|[\n\r\u2028\u2029]/)
    .map((line) => (line.length > WIDTH ? wrap(line) : line))
    .join("\n");
}

/** The `docs` of a ts-morph structure. */
export function jsDoc(text: string | undefined, tags: string[] = []): string[] {
  const lines = [...(text ? [docText(text)] : []), ...tags];
  return lines.length > 0 ? [lines.join("\n")] : [];
}
