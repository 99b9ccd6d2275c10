/** Reads the keywords that list alternatives: `enum`, `const`, `anyOf` and `oneOf`. */
import type { Cursor } from "../../helpers/data/cursor.js";
import { compact } from "../../helpers/data/data.js";
import { ANNOTATIONS, allowOnly, type Dialect } from "./schema-dialect.js";
import type { Shape } from "./shape.js";

const keywordsOf = (node: Cursor): string[] =>
  node.value === true
    ? []
    : node.entries().flatMap(([keyword]) => (ANNOTATIONS.includes(keyword) || keyword.startsWith("x-") ? [] : keyword));

/** An `anyOf` of nothing but `required` is a rule of its object, and not a union. */
export function isUnion(node: Cursor): boolean {
  const options = node.get("anyOf").items();
  return node.get("oneOf").present || options.some((option) => keywordsOf(option).join() !== "required");
}

export function listedValues(node: Cursor): Cursor[] | undefined {
  if (node.value === true) return undefined;
  if (node.get("const").value === undefined) return node.get("enum").optional()?.items();
  return node.get("enum").present ? node.get("const").fail("expected either const or enum") : [node.get("const")];
}

/** `types` are the node's own, which must hold too: a type that allows null does not help if the list leaves it out. */
export function readListed(node: Cursor, listed: readonly Cursor[], types: readonly string[]): Shape {
  const allows = (type: string): boolean => types.length === 0 || types.includes(type);
  const present = listed.filter((entry) => entry.present);
  for (const entry of present) {
    if (typeof entry.value === "object") entry.fail("expected text, a number or a boolean");
    if (!allows(typeof entry.value) && !(Number.isInteger(entry.value) && allows("integer")))
      entry.fail(`expected a value of the type ${types.join(" or ")}`);
  }
  const values = [...new Set(present.map(({ value }) => value))].filter((value) => keepsLimits(value, node));
  const texts = values.filter((value) => typeof value === "string");
  const numbers = values.filter((value) => typeof value === "number");
  const booleans = values.filter((value) => typeof value === "boolean");
  const options: Shape[] = [];
  if (texts.length > 0) options.push({ type: "string", enum: texts });
  if (numbers.length > 0)
    options.push({ type: numbers.every(Number.isInteger) ? "integer" : "number", values: numbers });
  if (booleans.length > 0)
    options.push(compact({ type: "boolean", values: booleans.length < 2 ? booleans : undefined }));
  return unionOf(node, options, present.length < listed.length && allows("null"));
}

/** The limits beside a list only shorten it. */
function keepsLimits(value: unknown, node: Cursor): boolean {
  const limit = (keyword: string, fallback: number): number => node.get(keyword).optional()?.number() ?? fallback;
  if (node.get("pattern").present)
    node.get("pattern").fail("the generator does not understand a pattern beside an enum");
  if (typeof value === "string")
    return [...value].length >= limit("minLength", 0) && [...value].length <= limit("maxLength", Infinity);
  if (typeof value !== "number") return true;
  const isAbove = value >= limit("minimum", -Infinity) && value > limit("exclusiveMinimum", -Infinity);
  return isAbove && value <= limit("maximum", Infinity) && value < limit("exclusiveMaximum", Infinity);
}

function unionOf(node: Cursor, options: Shape[], isNullable: boolean): Shape {
  const [first = node.fail("expected at least one alternative other than null"), second] = options;
  const { type, nullable, ...rest } = second ? { type: "union", nullable: undefined, options } : first;
  return { type, nullable: isNullable || nullable, ...rest } as Shape;
}

export function readUnion(node: Cursor, dialect: Dialect): Shape {
  const keyword = node.get("oneOf").present ? "oneOf" : "anyOf";
  const all = node.get(keyword).items();
  const present = all.filter((option) => keywordsOf(option).join() !== "type" || option.get("type").value !== "null");
  // Schemas write an enum this way to give each value a description.
  if (present.length > 0 && present.every(listedValues)) {
    allowOnly(node, dialect, [keyword, "type"]);
    for (const option of present) dialect.child(option);
    const listed = all.flatMap((option) => listedValues(option) ?? option.withValue(null));
    const meanings = present.flatMap((option) => {
      const text = option.get("description").optional()?.string().trim();
      return text ? (listedValues(option) ?? []).map(({ value }) => [String(value), text]) : [];
    });
    const types = [node.get("type").value ?? []].flat().map(String);
    const valueMeanings = meanings.length > 0 ? Object.fromEntries(meanings) : undefined;
    return { ...readListed(node, listed, types), valueMeanings };
  }
  allowOnly(node, dialect, [keyword]);
  // A lone option takes the name of its field. A definition has used its name for itself.
  const isNamed = present.length > 1 || node.path.at(-2) !== "properties";
  const options = present.map((option, index) => dialect.child(option, isNamed ? `option ${index + 1}` : ""));
  if (keyword === "oneOf" && options.length > 1) requireDisjoint(options, present);
  return unionOf(node.get(keyword), options, present.length < all.length);
}

/** A union takes what any option takes, which is what `oneOf` means only if no value fits two. */
function requireDisjoint(options: readonly Shape[], nodes: readonly Cursor[]): void {
  const kinds = options.map((shape) => {
    const element = shape.type === "array" ? shape.items : shape;
    return `${shape.type === "array"} ${element.type.replace("integer", "number")}`;
  });
  for (const [index, kind] of kinds.entries()) {
    if (!/ (string|number|boolean)$/.test(kind) || kinds.indexOf(kind) < index || options[index]?.nullable)
      nodes[index]?.fail(
        "the generator understands oneOf only over distinct scalar types and lists of them; use anyOf",
      );
  }
}
