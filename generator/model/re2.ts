/** JSON Schema's patterns are ECMAScript's, and the API server's are Go's RE2. This writes the one as the other. */
import { type AST, RegExpParser } from "@eslint-community/regexpp";

const MAX_REPEAT = 1000;
const EVERYTHING = "\\x{0}-\\x{10FFFF}";
/** RE2's `\s` has only ASCII's. */
const SPACE = "\\t-\\r \\xA0\\x{1680}\\x{2000}-\\x{200A}\\x{2028}\\x{2029}\\x{202F}\\x{205F}\\x{3000}\\x{FEFF}";
const NOT_SPACE =
  "\\x00-\\x08\\x0E-\\x1F!-\\x9F\\xA1-\\x{167F}\\x{1681}-\\x{1FFF}\\x{200B}-\\x{2027}\\x{202A}-\\x{202E}\\x{2030}-\\x{205E}\\x{2060}-\\x{2FFF}\\x{3001}-\\x{FEFE}\\x{FF00}-\\x{10FFFF}";
/** The general categories and the scripts that every supported Kubernetes knows by the same name. */
const CATEGORY = /^(?:L[lmotu]?|M[cen]?|N[dlo]?|P[cdefios]?|S[ckmo]?|Z[lps]?|C[cfos])$/;
const SCRIPT = /^(?:Arabic|Cyrillic|Devanagari|Greek|Han|Hangul|Hebrew|Hiragana|Katakana|Latin|Thai)$/;

/** What needs no change keeps its spelling. Throws a `SyntaxError` that says what RE2 lacks. */
export function toRe2(pattern: string): string {
  return choices(new RegExpParser().parsePattern(pattern, 0, pattern.length, { unicode: true }), 1);
}

function refuse({ raw }: AST.Node, why: string): never {
  throw new SyntaxError(`Kubernetes cannot evaluate this pattern: ${raw} ${why}`);
}

/** `repeats` is the product of the counts around a node, which RE2 limits. */
function choices({ alternatives }: AST.Pattern | AST.Group | AST.CapturingGroup, repeats: number): string {
  return alternatives.map(({ elements }) => elements.map((element) => write(element, repeats)).join("")).join("|");
}

function write(node: AST.Element | AST.CharacterClassElement, repeats: number): string {
  switch (node.type) {
    case "Character":
      return /^(?:[^[\\-]|\\[^\w]|\\[fnrtv]|\\x\w\w)$/u.test(node.raw) || (node.raw === "-" && isPlainDash(node))
        ? node.raw
        : `\\x{${node.value.toString(16).toUpperCase()}}`;
    case "CharacterClassRange":
      return `${write(node.min, repeats)}-${write(node.max, repeats)}`;
    case "CharacterClass":
      return node.elements.length === 0
        ? `[${node.negate ? "" : "^"}${EVERYTHING}]`
        : `[${node.negate ? "^" : ""}${node.elements.map((element) => write(element, repeats)).join("")}]`;
    case "CharacterSet":
      return characterSet(node);
    case "CapturingGroup":
      return `(${choices(node, repeats)})`;
    case "Group":
      return node.modifiers ? refuse(node, "has flags") : `(?:${choices(node, repeats)})`;
    case "Quantifier": {
      const count = repeats * (Math.max(node.min, Number.isFinite(node.max) ? node.max : 0) || 1);
      if (count > MAX_REPEAT) refuse(node, `repeats more than ${MAX_REPEAT} times in all`);
      return (
        write(node.element, count) + node.raw.slice(node.element.raw.length).replace(/\d+/g, (n) => `${Number(n)}`)
      );
    }
    case "Assertion":
      return "alternatives" in node ? refuse(node, "looks around") : node.raw;
    default:
      return refuse(node, "refers back to a group");
  }
}

/** In a class, both dialects read a dash as itself only at either end. */
function isPlainDash(node: AST.Character): boolean {
  const { parent } = node;
  if (parent.type === "CharacterClassRange") return false;
  return parent.type !== "CharacterClass" || parent.elements[0] === node || parent.elements.at(-1) === node;
}

function characterSet(node: AST.CharacterSet): string {
  if (node.kind === "space") {
    const ranges = node.negate ? NOT_SPACE : SPACE;
    return node.parent.type === "CharacterClass" ? ranges : `[${ranges}]`;
  }
  // RE2's dot also takes \r and two rare line ends. Admission is the stricter there, which is the safe way round.
  if (node.kind !== "property") return node.raw;
  const name = node.value ?? "";
  const isKnown = /^(?:General_Category|gc)$/.test(node.key)
    ? CATEGORY.test(name)
    : /^(?:Script|sc)$/.test(node.key) && SCRIPT.test(name);
  if (!isKnown) refuse(node, "is neither the short name of a general category, such as Lu, nor a common script");
  return `\\${node.negate ? "P" : "p"}{${name}}`;
}
