// The files in the schemas/ folder of --out override the shipped ones.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { generate } from "../../generator/index.js";
import { root, scratch } from "../support/cli.js";
import { crdFile, readYaml } from "../support/objects.js";
import { smallCheckout } from "../support/schemas.js";

test("settings and descriptions merge key by key, a definition is replaced, and a misnamed file is named", async () => {
  const definition = readFileSync(join(root, "schemas/v1beta1.yaml"), "utf8");
  const out = scratch({
    "schemas/generator.yaml": "webhook: {namespace: mine}\ncolumns: {Format: null}\nwrittenAttributes: [host.name]",
    "schemas/descriptions.yaml": "config: {DeclarativeConfig.file_format: Our own words.}",
    "schemas/v1beta1.yaml": definition.replace("The pull policy of", "How to pull"),
    "schemas/migrations.yaml": "# nothing yet\n",
    "schemas/conversion.yml": "",
  });
  const warnings = [];
  await generate({ out, config: smallCheckout(), onWarning: (text) => warnings.push(text) });
  const { conversion, versions } = readYaml(crdFile("standard", out))[0].spec;
  const { properties } = versions[1].schema.openAPIV3Schema.properties.spec;
  expect(conversion.webhook.clientConfig.service).toMatchObject({ name: "otel-crdgen-webhook", namespace: "mine" });
  expect(versions[1].additionalPrinterColumns.map(({ name }) => name)).not.toContain("Format");
  expect(properties.declarativeConfig.properties.file_format.description).toBe("Our own words. String.");
  expect(properties.imagePullPolicy.description).toMatch(/^How to pull/);
  expect(readFileSync(join(out, "generated/semconv/written.ts"), "utf8")).toMatch(/K8S_POD_NAME[\s\S]*HOST_NAME/);
  expect(warnings).toEqual([expect.stringMatching(/conversion\.yml is not read; .* conversion\.yaml/)]);
});

test("a mistake in an override names the user's file and line", async () => {
  const out = scratch({ "schemas/generator.yaml": "# ours\nchannels:\n  standard: {depth: 0}" });
  await expect(generate({ out })).rejects.toThrow(
    `${out}/schemas/generator.yaml:3:14: channels.standard.depth: expected`,
  );
});
