import fc from "fast-check";
import { expect, test } from "vitest";
import { renderConfig, SubstitutionError, substitute, substituteYaml } from "../../runtime/index.js";
import { escapeReferences } from "../../runtime/sdk-config/references.js";
import { sdkParse } from "../support/js-parser.js";
import { tracing } from "../support/objects.js";

const env = { S: "word", B: "true", I: "7", F: "2.5", H: "0xff", MAP: "a\nb: c", INNER: "${S}", ESC: "x$$", EMPTY: "" };
const read = (scalar) => substituteYaml(`key: ${scalar}`, env).key;

// One row for each behaviour in the table of the specification's data model.
test.each([
  ["${S}", "word"],
  ["${B}", true],
  ["${I}", 7],
  ["${F}", 2.5],
  ["${H}", 255],
  ['"${S}"', "word"],
  ['"${B}"', "true"],
  ['"${I}"', "7"],
  ['"${F}"', "2.5"],
  ['"${H}"', "0xff"],
  ["${env:S}", "word"],
  ["${MAP}", "a\nb: c"],
  ["pre ${S} ${F}", "pre word 2.5"],
  ["${UNSET}", null],
  ["${UNSET:-other}", "other"],
  ["${EMPTY:-other}", "other"],
  ["${INNER}", "${S}"],
  ["${UNSET:-${S}}", "${S}"],
  ["$${S}", "${S}"],
  ["$$${S}", "$word"],
  ["$$$${S}", "$${S}"],
  ["$${S:-other}", "${S:-other}"],
  ["$${S:-${S}}", "${S:-word}"],
  ["${UNSET:-$${UNSET}}", "${UNSET:-${UNSET}}"],
  ["${ESC}", "x$$"],
  ["1 $$ 2", "1 $ 2"],
  ["1 $ 2", "1 $ 2"],
  ["${constructor}", null],
])("%s becomes %j", (scalar, value) => {
  expect(read(scalar)).toBe(value);
});

test("keys are left alone, and an alias is substituted once", () => {
  expect(substituteYaml("${S}: &a ${INNER}\nb: *a", env)).toEqual({ "${S}": "${S}", b: "${S}" });
});

test.each(["${S:?oops}", "${1S}", "${A_$B}", "${env:}", "${env:a.b}", "${ S }"])(
  "%s is an error with its line",
  (scalar) => {
    expect(() => substituteYaml(`a: 1\nkey: ${scalar}`, env, { file: "c.yaml" })).toThrow(
      /^c\.yaml:2:6: .* is malformed/,
    );
  },
);

test("another prefix needs a resolver", () => {
  expect(substitute("${sys:a.b}", env, { prefixes: { sys: (name) => `<${name}>` } })).toBe("<a.b>");
  expect(() => substitute("${sys:a.b}", env)).toThrow(SubstitutionError);
});

const soup = fc
  .array(fc.constantFrom("$", "$$", "${", "}", "{", "S", "INNER", "UNSET", ":-", "env:", "?", " ", "1", "é", "${S}"), {
    maxLength: 9,
  })
  .map((parts) => parts.join(""));
const outcome = (action) => {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof SubstitutionError) && !error.message.startsWith("parse error")) throw error;
    return "refused";
  }
};

test("on random text it agrees with the JavaScript SDK", () => {
  const property = fc.property(soup, (text) => {
    const theirs = outcome(() => sdkParse(`file_format: "1.1"\nkey: ${JSON.stringify(text)}`, env).key);
    // The SDK takes ${env:-x} for a prefix; by the grammar it is a variable named env, with a default.
    fc.pre(!text.includes("${env:-"));
    expect(outcome(() => substitute(text, env))).toBe(theirs);
  });
  fc.assert(property, { seed: 3, numRuns: 3000 });
});

test("escaped text comes back as it was, whatever follows it", () => {
  fc.assert(
    fc.property(soup, (text) => substitute(`${escapeReferences(text)}\${S}`, env) === `${text}word`),
    { seed: 4, numRuns: 3000 },
  );
});

test("a rendered file means to the SDK what the user wrote", () => {
  const otlp_http = {
    timeout: "${T:-250}",
    endpoint: "${N}",
    compression: "${C:-1}",
    tls: { ca_file: "${UNSET}" },
    headers: [{ name: "k", value: "${N}" }],
  };
  const attributes = [
    { name: "text", value: "${N}" },
    { name: "int", value: "${N}", type: "int" },
    { name: "list", value: ["${N}", 1], type: "int_array" },
  ];
  const file = renderConfig(
    { ...tracing({ otlp_http }), resource: { attributes }, disabled: "${B}", vendor: { size: "${N}" } },
    (name) => name === "N",
  );
  const model = sdkParse(file, { N: "12345", B: "true" });
  expect(model.tracer_provider.processors[0].batch.exporter.otlp_http).toEqual({
    timeout: 250,
    endpoint: "12345",
    compression: "1",
    tls: { ca_file: null },
    headers: [{ name: "k", value: "12345" }],
  });
  expect(model.resource.attributes.map(({ value }) => value)).toEqual(["12345", 12345, [12345, 1]]);
  expect(model).toMatchObject({ disabled: true, vendor: { size: 12345 } });
});

// The verdicts are those of the YAML 1.2 core schema on the text after substitution.
test.each([
  ["${V}", "9223372036854775807", 9223372036854775807n],
  ["${V}", "0x7fffffffffffffff", 9223372036854775807n],
  ["${V}", "+12", 12],
  ["!!int ${V}", "-9007199254740993", -9007199254740993n],
  ['!!int "${V}"', "5", 5],
  ["!!float ${V}", "5", 5],
  ["!!bool ${V}", "true", true],
  ["!!null ${V}", "", null],
  ["!!str ${V}", "5", "5"],
  ["! ${V}", "5", "5"],
])("%s with the value %j", (written, V, expected) => {
  expect(substituteYaml(`a: ${written}`, { V })).toEqual({ a: expected });
});

test("a value that does not fit its tag is refused with its line, and is not quoted", () => {
  expect(() => substituteYaml("a: 1\nb: !!int ${V}", { V: "1.5" })).toThrow(
    "<config>:2:10: ${V} does not give a value that fits the tag !!int",
  );
});
