import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { stringify } from "yaml";
import { FILE_FORMAT } from "../../runtime/index.js";
import { editor } from "../support/editor.js";
import { beta, example, tracing } from "../support/objects.js";

const HEAD =
  "apiVersion: opentelemetry.io/v1beta1\nkind: Instrumentation\nmetadata:\n  name: a\nspec:\n  declarativeConfig:\n";
const FORMAT = `file_format: "${FILE_FORMAT}"\n`;
const EXPORTER = `${FORMAT}tracer_provider:\n  processors:\n    - batch:\n        exporter:\n          `;

describe.each([
  ["config", (text) => text],
  ["instrumentation", (text) => HEAD + text.replace(/^(?=.)/gm, "    ")],
])("%s.schema.json", (name, placed) => {
  const { offers, hover, problems } = editor(name);

  test.each([
    [`${EXPORTER}|`, ["otlp_http", "otlp_grpc", "console"]],
    [`${FORMAT}tracer_provider:\n  sampler:\n    |`, ["always_on", "parent_based"]],
    [`${EXPORTER}otlp_http:\n            |`, ["endpoint", "headers"]],
    [`${EXPORTER}otlp_http:\n            encoding: |`, ["json", "protobuf"]],
    [`${FORMAT}instrumentation/development:\n  java:\n    common:\n      |`, ["db", "http"]],
    ["file_format: |", [`"${FILE_FORMAT}"`]],
  ])("offers what may come next (%#)", async (text, labels) => {
    expect(await offers(placed(text))).toEqual(expect.arrayContaining(labels));
  });

  test("explains the field under the cursor", async () => {
    expect(await hover(placed(`${EXPORTER}otlp_http:\n            end|point: a`))).toContain("used as written");
    expect(await hover(placed(`${EXPORTER}otlp_http:\n            enc|oding: json`))).toContain("every receiver reads");
  });

  test.each([
    [tracing(), []],
    [tracing({ vendor: { a: 1 } }), []],
    [{ ...tracing(), "instrumentation/development": { java: { common: { db: 1, v3_preview: true } } } }, []],
    [tracing({ console: {}, otlp_http: {} }), [/^set only one of otlp_http, /]],
    [{ file_format: "0.3" }, [new RegExp(`such as "${FILE_FORMAT}"`)]],
    [{ file_format: 1.1 }, [/in quotes/]],
  ])("says what is wrong (%#)", async (config, messages) => {
    expect(await problems(placed(stringify(config)))).toEqual(
      messages.map((pattern) => expect.stringMatching(pattern)),
    );
  });
});

test("two modes are named, and a null for one is no second mode", async () => {
  const { problems } = editor("instrumentation");
  const withEnvConfig = (envConfig) => stringify(beta({ declarativeConfig: tracing(), envConfig }));
  expect(await problems(withEnvConfig({}))).toEqual([expect.stringContaining("are mutually exclusive")]);
  expect(await problems(withEnvConfig(null))).toEqual([]);
});

test.each([
  ["config", "sdk-config.yaml"],
  ["instrumentation", "declarative.yaml"],
  ["instrumentation", "v1alpha1.yaml"],
])("%s.schema.json takes %s", async (name, file) => {
  const text = readFileSync(example(file), "utf8").replace(/^# yaml-language-server.*\n/, "");
  expect(await editor(name).problems(text)).toEqual([]);
});
