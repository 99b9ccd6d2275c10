import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { decodeText } from "../../helpers/files/decode.js";
import { parseJsonFile } from "../../helpers/files/json-file.js";
import { parseDocuments } from "../../helpers/yaml/read.js";
import { toLargeYaml, toYaml, toYamlInParts } from "../../helpers/yaml/write.js";
import { AWKWARD_SCALARS } from "../support/arbitraries.js";
import { streamReadsAlike } from "../support/readers.js";

const read = (text) => parseDocuments(decodeText(Buffer.from(text), "f"), "f").map(({ value }) => value);

test("aliases, merge keys, empty documents, long integers and special keys", () => {
  expect(
    read(
      "---\n# nothing\n---\na: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc: {x: 0, <<: [*a, *b]}\n'<<': 9007199254740993\n1.10: k\n---\n",
    ),
  ).toEqual([{ a: { x: 1, y: 1 }, b: { y: 2, z: 2 }, c: { x: 0, y: 1, z: 2 }, "<<": 9007199254740993n, "1.10": "k" }]);
  expect(JSON.stringify(read("__proto__: {a: 1}\nconstructor: 2")[0])).toBe('{"__proto__":{"a":1},"constructor":2}');
  expect(read(`a: &a {x: 1}\nb: [${"*a, ".repeat(5000)}]`)[0].b).toHaveLength(5000);
});

const bomb = (use) =>
  `l0: &l0 {a: 1}\n${Array.from({ length: 30 }, (_, n) => `l${n + 1}: &l${n + 1} ${use(`*l${n}`)}`).join("\n")}`;

test.each([
  ["a: 1\nb: 2\na: 3", 'f:3:1: duplicate key "a"'],
  ["a:\n\tb: 1", "f:2:1: a tab is used for indentation"],
  ["a: 1\nb: {{ .Values.b }}", "f:2:5: this looks like an unrendered Helm template"],
  ["a: 1\n{{- if .Values.on }}\nb: 2\n{{- end }}", /^f:2:\d+: this looks like an unrendered Helm template/],
  [Buffer.from("a: 1\nb: caf\xe9", "latin1"), "f:2:7: the encoding is not valid UTF-8"],
  [Buffer.from([0xff, 0xfe, 0, 0, 97, 0, 0, 0]), "UTF-32"],
  ["a: *later\nb: &later 1", "f:1:4: no anchor &later"],
  ["a: &self [*self]", "no anchor &self is complete"],
  ["[".repeat(1_000_000), "nested deeper than the limit of 200 levels"],
  [`${"- ".repeat(100_000)}a`, "nested deeper"],
  [bomb((alias) => `[${alias}, ${alias}, ${alias}]`), "aliases expand past the limit"],
  [bomb((alias) => `{a: {<<: ${alias}}, b: {<<: ${alias}}}`), "aliases expand past the limit"],
])("bad YAML is refused with its cause and line (%#)", (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test.each([
  ['{\n  "a": 1,\n}', "f:3:1"],
  ['{\n  "a": oops\n}', "f:2:8"],
  ['{\n  "a": [', "f:2:9"],
])("bad JSON is refused with its line (%#)", (text, place) => {
  expect(() => parseJsonFile(text, "f")).toThrow(`${place}: not valid JSON`);
});

test("what is written means the same in YAML 1.1 and 1.2", () => {
  const text = fc.oneof(
    fc.constantFrom(...AWKWARD_SCALARS),
    fc.string({ unit: fc.constantFrom(..."01_.:-+exo \n\t#'\"\u0085y") }),
    fc.string({ unit: "binary" }),
  );
  const property = fc.property(
    text,
    fc.oneof(
      text,
      fc.double({ noNaN: true }).filter((number) => number !== 0),
    ),
    (key, scalar) => {
      const value = { [key]: [scalar, { inner: scalar }] };
      for (const version of ["1.1", "1.2"])
        expect(Object.entries(parse(toYaml(value), { version }))).toEqual(Object.entries(value));
    },
  );
  fc.assert(property, { seed: 8, numRuns: 10_000 });
});

test("the writers for large data give the same text", () => {
  const awkward = fc.oneof(fc.constantFrom(...AWKWARD_SCALARS), fc.string({ unit: fc.constantFrom(..."a \n-:#") }));
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(awkward, fc.constantFrom(null, true, 1.5)),
      fc.array(tie("value"), { maxLength: 3 }),
      fc.dictionary(awkward, tie("value"), { maxKeys: 3 }),
    ),
  }));
  fc.assert(
    fc.property(value, (spec) => void expect(toLargeYaml({ spec })).toBe(toYaml({ spec }))),
    { seed: 1, numRuns: 500 },
  );
  const list = fc.record({ kind: value, items: fc.array(value, { maxLength: 6 }), metadata: value });
  fc.assert(
    fc.property(list, (data) => void expect(toYamlInParts(data, 2)).toBe(toYaml(data))),
    { seed: 1, numRuns: 100 },
  );
});

test("a stream of plain and other documents reads as a whole does, and only the others go to the full reader", () => {
  const document = fc.constantFrom("a: on\nb: |\n  x\n", "# c\na: &x [no]\nb: *x\nc: |\n  ---\n", "", "- !!str 1\n");
  const marker = fc.constantFrom("---\n", "--- # c\n", "...\n", "...\n%YAML 1.2\n%TAG !e! tag:e,2000:\n---\n");
  const stream = fc.array(fc.tuple(document, marker)).map((parts) => parts.flat().join(""));
  fc.assert(fc.property(stream, streamReadsAlike), { seed: 1 });
  expect(parseDocuments("a: 1\n---\na: &x 1\n---\na: 1\n", "f").map(({ pieceAt }) => !!pieceAt)).toEqual([
    true,
    false,
    true,
  ]);
  expect(() => read("a: 1\n---\nb: &x 1\nb: 2\n")).toThrow('f:4:1: duplicate key "b"');
});

test("past its limit, the full reader is not started, and the error names what would need it", () => {
  const long = `- ${"x".repeat(1022)}\n`.repeat(8200);
  expect(read(`${long}---\na: &x 1\n`)).toHaveLength(2);
  expect(() => read(`a: 1\n---\n${long}- &x 1\n`)).toThrow(/^f:8203:3: there is an anchor, .* 8 MiB/);
});
