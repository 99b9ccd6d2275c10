import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { validate } from "../../runtime/index.js";
import { cli, root, scratch } from "../support/cli.js";
import { crdFile, PINS, readYaml } from "../support/objects.js";
import { javaAgentDir } from "../support/upstream.js";

const listOf = (tag) => join(javaAgentDir(tag), "docs/instrumentation-list.yaml");

test("importing the pinned list reproduces what is committed, from a checkout and from the file", () => {
  for (const source of [javaAgentDir(PINS["java-agent"].tag), listOf(PINS["java-agent"].tag)])
    expect(cli(["generate", "--check", "--java-agent", source])).toMatchObject({ status: 0, stdout: "" });
});

test("a bump reports what changes, reaches the types, and leaves the CRD alone, also in a folder without that pin", () => {
  const out = scratch();
  expect(cli(["generate", "--out", out]).status).toBe(0);
  writeFileSync(join(out, "schemas/sources.json"), JSON.stringify({ ...PINS, "java-agent": undefined }));
  rmSync(join(out, "schemas/imported/java-agent.json"));
  expect(cli(["generate", "--out", out, "--java-agent", javaAgentDir("v2.31.0")]).stdout).toMatch(
    /java-agent v2.30.0 to v2.31.0: 0 breaking[\s\S]*opt_in: is now general.stability_opt_in_list[\s\S]*java.influxdb.query_sanitization.enabled: was added/,
  );
  expect(readFileSync(join(out, "generated/config.ts"), "utf8")).toContain('"influxdb"?');
  expect(readFileSync(crdFile("standard", out), "utf8")).toBe(readFileSync(crdFile("standard", root), "utf8"));
});

test("no option of the next release, which the pinned list lacks in part, gets a finding", () => {
  const values = { boolean: true, int: 1, string: "a", list: [], map: [] };
  const options = Object.values(readYaml(listOf("v2.31.0"))[0].definitions.configurations).filter(
    ({ declarative_name }) => declarative_name?.startsWith("java."),
  );
  const configOf = ({ declarative_name, type }) => ({
    file_format: "1.1",
    "instrumentation/development": declarative_name
      .split(".")
      .reduceRight((inner, key) => ({ [key]: inner }), values[type]),
  });
  expect(options.length).toBeGreaterThan(170);
  expect(options.flatMap((option) => validate(configOf(option)))).toEqual([]);
});
