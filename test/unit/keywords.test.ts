// Each keyword that vendors' schemas use, judged by Ajv on the schema as it was written.
import { Ajv } from "ajv";
import addFormats from "ajv-formats";
import fc from "fast-check";
import { expect, test } from "vitest";
import { diff, generate } from "../../generator/index.js";
import { FORMATS } from "../../generator/model/formats.js";
import { withPatterns } from "../support/patterns.js";
import { smallCheckout } from "../support/schemas.js";

const ajv = addFormats(new Ajv());

test.each(Object.entries(FORMATS))("the pattern for %s takes what ajv-formats takes", (format, { pattern, sample }) => {
  const [theirs, ours] = [ajv.compile({ type: "string", format }), new RegExp(pattern, "u")];
  expect([theirs(sample), ours.test(sample), ours.test("no such thing")]).toEqual([true, true, false]);
  const edited = fc
    .tuple(fc.nat(sample.length), fc.nat(2), fc.string({ unit: fc.constantFrom(..."019afz-.:/@%~"), maxLength: 2 }))
    .map(([at, gone, added]) => sample.slice(0, at) + added + sample.slice(at + gone));
  const times = fc
    .date({ min: new Date(0), max: new Date(4e12), noInvalidDate: true })
    .map((date) => date.toISOString());
  const parts = times.chain((text) => fc.constantFrom(text, ...text.split("T")));
  const real = fc.oneof(
    parts,
    fc.webUrl(),
    fc.webPath(),
    fc.domain(),
    fc.emailAddress(),
    fc.ipV4(),
    fc.ipV6(),
    fc.uuid(),
  );
  // ajv-formats also takes a time zone without its colon or its minutes, which RFC 3339 does not.
  const texts = format.includes("time") ? real : fc.oneof(real, edited);
  fc.assert(
    fc.property(texts, (text) => !theirs(text) || ours.test(text)),
    { numRuns: 300, seed: 1 },
  );
});

const withField = (shape) => smallCheckout((schema) => Object.assign(schema.$defs.File.properties, { x: shape }));
const pair = { type: "object", properties: { a: { type: "string" }, b: { type: "string" } } };

// biome-ignore format: a table
test.each([
  [{ enum: [1, 2] }, { enum: [1] }, "enum-value-removed breaking"],
  [{ type: "boolean" }, { const: true }, "type-changed breaking"],
  [{ type: "string" }, { type: "string", format: "uri" }, "bound-tightened breaking"],
  [{ type: "string" }, { type: "string", format: "password", "x-note": null }, undefined],
  [{ type: "array" }, { type: "array", uniqueItems: true }, "bound-tightened breaking"],
  [pair, { ...pair, anyOf: [{ required: ["a"] }] }, "newly-required breaking"],
  [{ ...pair, anyOf: [{ required: ["a"] }] }, { ...pair, anyOf: [{ required: ["a"] }, { required: ["b"] }] }, "no-longer-required compatible"],
  [{ type: ["string", "null"] }, { anyOf: [{ type: "string" }, { type: "null" }] }, undefined],
  [{ enum: ["a", "b"] }, { anyOf: [{ const: "a" }, { const: "b" }] }, undefined],
])("diff of %j and %j", async (before, after, expected) => {
  const { changes } = await diff(withField(before), withField(after));
  expect(changes.map(({ kind, impact }) => `${kind} ${impact}`)).toEqual(expected ? [expected] : []);
});

test("a sample is taken also if it holds a brace or a dollar", async () => {
  expect((await generate({ out: withPatterns() })).outdated).toContain("test/golden/config.cases.json");
});

test.each([
  ["a(?<!b)", "(?<!b) looks around"],
  ["(?<n>a)\\k<n>", "\\k<n> refers back"],
  ["a{1001}", "a{1001} repeats more than 1000"],
  ["(a{40}){1,30}", "a{40} repeats more than 1000"],
  ["\\p{Emoji}", "\\p{Emoji} is neither"],
])("the pattern %s, which RE2 lacks, is refused with its place", async (pattern, why) => {
  await expect(generate({ out: withPatterns({ [pattern]: ["a"] }) })).rejects.toThrow(
    `vendor.json: /properties/p0/pattern: Kubernetes cannot evaluate this pattern: ${why}`,
  );
});
