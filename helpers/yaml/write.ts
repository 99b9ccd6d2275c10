import {
  Document,
  isCollection,
  isPair,
  isScalar,
  type ScalarTag,
  type SchemaOptions,
  stringify,
  type Tags,
} from "yaml";
import { isRecord } from "../data/data.js";
import { kubectlReading } from "./dialects.js";
import { isMergeKey } from "./tree.js";

/** Characters that are line breaks in YAML 1.1 only, or that a YAML reader refuses unless they are escaped. */
const UNPRINTABLE = /[\u007f-\u009f\u2028\u2029\ufeff\ufffe\uffff]/g;
/** Text that some YAML 1.1 reader gives a meaning: the merge and value keys, dates, and its many forms of number. */
const SPECIAL =
  /^(?:<<|=|\d{4}-\d\d?-\d\d?(?:[Tt ].*)?|[-+]?(?:0[bx][\da-fA-F_]+|(?=[\d._eE])[\d_:]*(?:\.[\d_]*)?(?:[eE][-+]?\d+)?))$/;
/** Tabs, and spaces that start or end a line: block and plain scalars keep them only with care. */
const FRAGILE = /\t|^\s.*\n| \n/;

function quote(text: string): string {
  return JSON.stringify(text).replace(UNPRINTABLE, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

function writeForBothDialects(tag: ScalarTag): ScalarTag {
  const standard = tag.stringify;
  if (!standard) return tag;
  return {
    ...tag,
    stringify(item, ...rest) {
      const { value, type } = item;
      if (isMergeKey(item)) return "<<";
      if (typeof value === "string") {
        const ambiguous = kubectlReading(value) !== undefined || SPECIAL.test(value);
        const unquoted = type === undefined || type === "PLAIN";
        if (value.search(UNPRINTABLE) >= 0 || (unquoted && (ambiguous || FRAGILE.test(value)))) return quote(value);
      }
      const text = standard(item, ...rest);
      // YAML 1.1 reads an exponent only after a decimal point.
      return typeof value === "number" ? text.replace(/^(-?\d+)e/, "$1.0e") : text;
    },
  };
}

/** Makes the `yaml` package write scalars that mean the same to kubectl (YAML 1.1) and to the SDKs (YAML 1.2). */
export const BOTH_DIALECTS: SchemaOptions = {
  customTags: (tags: Tags) =>
    tags.map((tag) => (typeof tag === "string" || tag.collection ? tag : writeForBothDialects(tag))),
};

const OPTIONS = { ...BOTH_DIALECTS, aliasDuplicateObjects: false, lineWidth: 0, doubleQuotedAsJSON: true };

/** Plain data as YAML that means the same in both dialects. `Scalar` nodes inside it keep their style. */
export function toYaml(value: unknown): string {
  return stringify(value, OPTIONS);
}

/** The same text as `toYaml` gives. The items of a List are written `size` at a time, which keeps memory in proportion. */
export function toYamlInParts(value: unknown, size = 100): string {
  if (!isRecord(value) || !Array.isArray(value.items) || value.items.length <= size) return toYaml(value);
  const { items } = value;
  const part = (_: unknown, index: number): string =>
    toYaml({ items: items.slice(index * size, (index + 1) * size) }).slice(index === 0 ? 0 : "items:\n".length);
  return Object.entries(value)
    .flatMap(([key, member]) =>
      key === "items" ? Array.from({ length: Math.ceil(items.length / size) }, part) : toYaml({ [key]: member }),
    )
    .join("");
}

/** The same text as `toYaml` gives for a map of plain data. For a large one in which the same scalars recur, it is faster. */
export function toLargeYaml(root: object): string {
  const known = new Map<string, string>();
  const write = (node: object, margin: string): string[] =>
    Object.entries(node).flatMap(([key, value]: [string, unknown]) => {
      const isItem = Array.isArray(node);
      if (value === undefined) return [];
      const below = typeof value === "object" && value !== null ? write(value, `${margin}  `) : [];
      const id = JSON.stringify([isItem || key, below.length > 0 ? [] : value]);
      if (!known.has(id))
        known.set(id, toYaml([isItem ? [JSON.parse(id)[1]] : { [key]: JSON.parse(id)[1] }]).slice(2, -1));
      const text = margin + (known.get(id) ?? "").replace(/\n {2}/g, `\n${margin}`);
      if (below.length === 0) return text;
      return isItem
        ? below.with(0, `${margin}- ${below[0]?.slice(margin.length + 2)}`)
        : [text.slice(0, -" []".length), ...below];
    });
  return `${write(root, "").join("\n")}\n`;
}

/** Like `toYaml`, in flow style. Only what leads to a `Scalar` that must stay unquoted is in block style. */
export function toCompactYaml(value: unknown): string {
  const flatten = (node: unknown): boolean => {
    if (isPair(node)) return flatten(node.key) && flatten(node.value);
    if (isCollection(node)) node.flow = node.items.map(flatten).every(Boolean);
    // Readers differ on which marks end an unquoted scalar in flow style.
    else if (isScalar(node) && typeof node.value === "string" && !/^\w[\w./-]*$/.test(node.value))
      node.type ??= "QUOTE_DOUBLE";
    return isCollection(node) ? node.flow === true : !isScalar(node) || node.type !== "PLAIN";
  };
  const document = new Document(value, OPTIONS);
  flatten(document.contents);
  return document.toString({ ...OPTIONS, flowCollectionPadding: false, indent: 1, indentSeq: false });
}
