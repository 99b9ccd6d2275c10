// Our descriptions beside upstream's text, and what a bump does to them and to the room in the CRDs.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { diff, formatDiff, generate } from "../../generator/index.js";
import { root, scratch } from "../support/cli.js";
import { crdFile, readYaml } from "../support/objects.js";
import { configDir } from "../support/upstream.js";

const upstream = readFileSync(join(configDir(), "opentelemetry_configuration.json"), "utf8");

function changed(change) {
  const schema = JSON.parse(upstream);
  change(schema.$defs);
  return join(scratch({ "v1.2.0/opentelemetry_configuration.json": JSON.stringify(schema) }), "v1.2.0");
}

test("the pinned release leaves no description missing or in doubt", async () => {
  expect((await diff(configDir("v1.0.0"), configDir())).descriptions).toBeUndefined();
});

test("the report lists a new field, a new enum value and a reworded field, but not one that is only wrapped anew", async () => {
  const next = changed(({ OtlpHttpExporter: { properties }, OtlpHttpEncoding }) => {
    properties.retries = { type: "integer", description: "New." };
    properties.timeout.description += " Now in seconds.";
    properties.endpoint.description = properties.endpoint.description.replaceAll(" ", "\n");
    OtlpHttpEncoding.enum.push("arrow");
  });
  const report = await diff(configDir(), next);
  expect(report.descriptions).toEqual({
    missing: ["OtlpHttpEncoding=arrow", "OtlpHttpExporter.retries"],
    outdated: [{ subject: "OtlpHttpExporter.timeout", digest: expect.stringMatching(/^[\da-f]{8}$/) }],
  });
  for (const format of ["text", "markdown"])
    expect(formatDiff(report, format)).toMatch(/No description[\s\S]*retries[\s\S]*OtlpHttpExporter.timeout: "/);
});

test("one more recursive sampler and a dozen fields keep the standard channel's depth, with room to spare", async () => {
  const config = changed((types) => {
    types.Wrapping = {
      type: "object",
      additionalProperties: false,
      required: ["root"],
      properties: { root: { $ref: "#/$defs/Sampler" } },
    };
    types.Sampler.properties.wrapping = { $ref: "#/$defs/Wrapping" };
    for (const name of Object.keys(types).filter((type) => /^Otlp\w+Exporter$/.test(type)))
      for (const field of ["first_size", "second_size", "third_size"])
        types[name].properties[field] = { type: ["integer", "null"], minimum: 0 };
  });
  const [out, warnings] = [scratch(), []];
  await generate({ config, out, onWarning: (text) => warnings.push(text) });
  expect(warnings.filter((text) => text.includes("crds/standard"))).toEqual([]);
  expect(JSON.stringify(readYaml(crdFile("standard", out))[0]).length).toBeLessThan(235_000);
  expect(readFileSync(join(out, "generated/config.ts"), "utf8")).toMatch(
    /Integer >= 0, or \$\{VAR\}\.\s*\*\/\s*first_size/,
  );
});

test("no five words in a row are upstream's", () => {
  const runs = (text) => {
    const words = text
      .toLowerCase()
      .replaceAll("\\n", " ")
      .match(/[a-z]+/g);
    return words.slice(4).map((_word, index) => words.slice(index, index + 5).join(" "));
  };
  const theirs = new Set(runs(upstream));
  const ours = Object.values(readYaml(join(root, "schemas/descriptions.yaml"))[0].config);
  expect(ours.filter((text) => runs(text).some((run) => theirs.has(run)))).toEqual([]);
});
