/** Writes a part of a new tree that cannot be taken over from the old text line by line. */
import {
  Document,
  isAlias,
  isCollection,
  isMap,
  isNode,
  isPair,
  isScalar,
  type Node,
  Pair,
  visit,
  YAMLMap,
  YAMLSeq,
} from "yaml";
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

/** Making a document takes longer than writing a fragment, so all share one. */
let writer: Document | undefined;

export function writeNode(node: Node, { indent, indentSeq, flowCollectionPadding }: Layout): string {
  writer ??= new Document(undefined, BOTH_DIALECTS);
  writer.contents = node;
  return writer.toString({
    indent,
    indentSeq,
    flowCollectionPadding,
    lineWidth: 0,
    doubleQuotedAsJSON: true,
    verifyAliasOrder: false,
  });
}

function hasComments(node: unknown): boolean {
  if (isPair(node)) return hasComments(node.key) || hasComments(node.value);
  return (
    isNode(node) &&
    Boolean(
      node.comment || node.commentBefore || node.spaceBefore || (isCollection(node) && node.items.some(hasComments)),
    )
  );
}

/** Without comments, which the caller takes from the old lines. */
export function writeBare(node: Node, layout: Layout): string {
  if (!hasComments(node)) return writeNode(node, layout).slice(0, -1);
  const copy = node.clone() as Node;
  visit(copy, (_key, part) => {
    if (isNode(part)) Object.assign(part, { comment: undefined, commentBefore: undefined, spaceBefore: false });
  });
  return writeNode(copy, layout).slice(0, -1);
}

/** The lines of one entry of a map, or without a key of a list, that starts at a column. */
export function writeEntry(key: Node | undefined, value: unknown, column: number, layout: Layout): string[] {
  const holder = key ? new YAMLMap() : new YAMLSeq();
  holder.items = [key ? new Pair(key, value) : value];
  return writeBare(holder, layout)
    .split("\n")
    .map((text) => text && " ".repeat(column) + text);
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
  onCopy: (start: number, end: number) => void,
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
    if (isFlow && isSame(node, old)) {
      onCopy(start, end);
      return anchor + text.slice(start, end);
    }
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
