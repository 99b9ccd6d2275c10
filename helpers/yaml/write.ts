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
  const lines: string[] = [];
  const known = new Map<string | undefined, Map<unknown, string>>();
  /** A member of a map, or without a key an item of a list, as the library writes it two columns in. */
  const entry = (key: string | undefined, value: unknown): string => {
    const texts = known.get(key) ?? new Map<unknown, string>();
    if (!texts.has(value))
      known.set(key, texts.set(value, toYaml([key === undefined ? [value] : { [key]: value }]).slice(2, -1)));
    return texts.get(value) as string;
  };
  const write = (node: object, margin: string, first = margin): void => {
    let start = first;
    for (const [name, value] of Object.entries(node)) {
      if (value === undefined) continue;
      const key = Array.isArray(node) ? undefined : name;
      const isNested =
        typeof value === "object" && value !== null && Object.values(value).some((one) => one !== undefined);
      if (isNested && key === undefined) write(value, `${margin}  `, `${start}- `);
      else {
        const text = start + entry(key, isNested ? null : value).replaceAll("\n  ", `\n${margin}`);
        lines.push(isNested ? text.slice(0, -" null".length) : text);
        if (isNested) write(value, `${margin}  `);
      }
      start = margin;
    }
  };
  write(root, "");
  return `${lines.join("\n")}\n`;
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
