// The fast reader either gives up, or reads a text exactly as the full one does, which is the yaml library.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { stringify } from "yaml";
import { AWKWARD_SCALARS } from "../support/arbitraries.js";
import { root } from "../support/paths.js";
import { readsAlike } from "../support/readers.js";

const RUNS = Number(process.env.READER_RUNS ?? 1500);
const MARKS = [
  ..."-:#,[]{}\"'|>\\ \n\t?&*!%.~+a1\u00a0é",
  ": ",
  "- ",
  " #",
  "\n  ",
  "\n\n",
  "---\n",
  "...",
  "<<",
  "items",
];
const marks = (maxLength) => fc.string({ unit: fc.constantFrom(...MARKS), maxLength });
const text = fc.oneof(
  fc.constantFrom("a", "b c", "items", "name"),
  fc.constantFrom(...AWKWARD_SCALARS),
  marks(4),
  fc.lorem({ maxCount: 9 }),
  fc.array(fc.lorem(), { maxLength: 3 }).map((lines) => lines.join("\n")),
);
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(text, fc.constantFrom(null, true, 0, -1.5, 2n ** 63n)),
    fc.array(tie("value"), { maxLength: 3 }),
    fc.dictionary(text, tie("value"), { maxKeys: 3 }),
  ),
}));
const style = fc.record({
  indent: fc.constantFrom(1, 2, 4),
  indentSeq: fc.boolean(),
  lineWidth: fc.constantFrom(0, 20),
  minContentWidth: fc.constant(0),
  nullStr: fc.constantFrom("", "~", "null"),
  collectionStyle: fc.constantFrom("any", "any", "flow"),
  defaultStringType: fc.constantFrom("PLAIN", "PLAIN", "QUOTE_SINGLE", "QUOTE_DOUBLE", "BLOCK_LITERAL", "BLOCK_FOLDED"),
  defaultKeyType: fc.constant("PLAIN"),
  aliasDuplicateObjects: fc.constant(false),
});
const data = fc.record({ a: value, items: fc.array(value, { maxLength: 3 }) });
const json = (object, indent) =>
  JSON.stringify(object, (_key, member) => (typeof member === "bigint" ? Number(member) : member), indent);
const written = fc.oneof(
  { weight: 5, arbitrary: fc.tuple(data, style).map(([object, options]) => stringify(object, options)) },
  fc.tuple(data, fc.constantFrom(0, 2, "\t")).map(([object, indent]) => json(object, indent)),
);
const edit = fc.tuple(fc.nat(), fc.nat(2), fc.oneof(marks(2), fc.constantFrom(" # c\n", "\n# c\n", "\n   # c\n")));
const edited = fc
  .tuple(written, fc.array(edit, { minLength: 1, maxLength: 2 }))
  .map(([start, edits]) =>
    edits.reduce(
      (now, [at, gone, added]) => now.slice(0, at % now.length) + added + now.slice((at % now.length) + gone),
      start,
    ),
  );

test.each([
  ["as the library writes it", written, 0.5],
  ["with a few characters changed", edited, 0.1],
  ["of marks alone", marks(8).map((rest) => `a:${rest}`), 0.02],
])("text %s", (_name, texts, share) => {
  let taken = 0;
  fc.assert(
    fc.property(texts, (source) => {
      taken += Number(readsAlike(source));
    }),
    { numRuns: RUNS, seed: Number(process.env.READER_SEED ?? 1) },
  );
  expect(taken / RUNS).toBeGreaterThan(share);
});

test("every example reads alike, and is plain unless it has an anchor", () => {
  const read = (path) => readFileSync(join(root, "examples", path), "utf8");
  const paths = readdirSync(join(root, "examples"), { recursive: true }).filter((path) =>
    /\.(?:yaml|json)$/.test(path),
  );
  expect(paths.filter((path) => readsAlike(read(path)) === / &\w/.test(read(path)))).toEqual([]);
});
