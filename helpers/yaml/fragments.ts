/** Writes a part of a new tree that cannot be taken over from the old text line by line. */
import { Document, isAlias, isCollection, isMap, isNode, isPair, isScalar, type Node, visit, YAMLSeq } from "yaml";
import { scalarValue } from "./tree.js";
import { BOTH_DIALECTS } from "./write.js";

export interface Layout {
  indent: number;
  indentSeq: boolean;
  flowCollectionPadding: boolean;
}

/** The indentation and spacing that a text uses. */
export function layoutOf(text: string): Layout {
  const code = text.replace(/^\s*#.*\n/gm, "");
  return {
    indent: /^\w+:\n( +)\w/m.exec(code)?.[1]?.length ?? 2,
    indentSeq: !/^( *)[\w/]+:(?: [&#].*)?\n\1- /m.test(code),
    flowCollectionPadding: /: [[{] \S/.test(code),
  };
}

export const writeNode = (node: Node, layout: Layout): string =>
  Object.assign(new Document(undefined, BOTH_DIALECTS), { contents: node }).toString({
    ...layout,
    lineWidth: 0,
    doubleQuotedAsJSON: true,
    verifyAliasOrder: false,
  });

/** Without comments, which the caller takes from the old lines. */
export function writeBare(node: Node, layout: Layout): string {
  const copy = node.clone() as Node;
  visit(copy, (_key, part) => {
    if (isNode(part)) Object.assign(part, { comment: undefined, commentBefore: undefined, spaceBefore: false });
  });
  return writeNode(copy, layout).replace(/\n$/, "");
}

/** Whether the old text of a node can stand for a new one. */
export function isSame(fresh: unknown, old: unknown): boolean {
  if (isPair(fresh)) return isPair(old) && isSame(fresh.key, old.key) && isSame(fresh.value, old.value);
  if (isAlias(fresh)) return isAlias(old) && fresh.source === old.source;
  if (isScalar(fresh) && !isNode(old)) return fresh.value === null;
  if (!isNode(fresh) || !isNode(old) || fresh.anchor !== old.anchor) return false;
  // A scalar keeps the old one's type only if its text still means the same to every reader.
  if (isScalar(fresh))
    return (
      isScalar(old) && fresh.type === old.type && (fresh.source === "<<" || Object.is(fresh.value, scalarValue(old)))
    );
  if (!isCollection(fresh) || !isCollection(old) || isMap(fresh) !== isMap(old)) return false;
  return fresh.items.length === old.items.length && fresh.items.every((item, index) => isSame(item, old.items[index]));
}

/** Writes flow collections with the old text of each part that is unchanged, and with the old spacing between them. */
export function flowWriter(
  text: string,
  origins: ReadonlyMap<unknown, Node>,
  layout: Layout,
): (node: unknown) => string {
  const write = (node: unknown): string => {
    if (isPair(node)) return `${write(node.key)}: ${write(node.value)}`;
    if (!isNode(node)) return "null";
    const old = origins.get(node);
    const [start = 0, end = 0] = old?.range ?? [];
    const anchor = !isAlias(node) && node.anchor ? `&${node.anchor} ` : "";
    const isFlow = isCollection(old)
      ? old.flow
      : isScalar(old) && !old.tag && (old.type?.startsWith("QUOTE") || /^[^,[\]{}\n]+$/.test(text.slice(start, end)));
    if (isFlow && isSame(node, old)) return anchor + text.slice(start, end);
    if (!isCollection(node))
      return writeBare(Object.assign(new YAMLSeq(), { flow: true, items: [node] }), {
        ...layout,
        flowCollectionPadding: false,
      })
        .slice(1, -1)
        .trim();

    const former =
      isCollection(old) && old.flow && old.items.length > 0
        ? text.slice(start + 1, end - 1)
        : layout.flowCollectionPadding
          ? " a "
          : "a";
    const [opening = "", closing = ""] =
      node.items.length > 0 ? [/^\s*/.exec(former)?.[0], /,?\s*$/.exec(former)?.[0]] : [];
    const members = node.items.map(write).join(opening.includes("\n") ? `,${opening}` : ", ");
    return anchor + (isMap(node) ? `{${opening}${members}${closing}}` : `[${opening}${members}${closing}]`);
  };
  return write;
}
