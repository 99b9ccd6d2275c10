// The last commit, used as a newcomer and as a dependant would use it.

import { spawnSync } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import module from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { root, scratch } from "../support/cli.js";
import { compile } from "../support/compile.js";
import { blocks, brokenLinks, markedBlocks } from "../support/docs.js";
import { installedBytes } from "../support/installed.js";
import { plainEnv as env } from "../support/programs.js";
import { snapshot } from "../support/schemas.js";

function run(cwd, command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: "utf8" });
  expect(status, `${command} ${args.join(" ")}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

function clone() {
  const folder = join(scratch(), "a clone é");
  run(root, "git", "clone", "--quiet", root, folder);
  return folder;
}

test("on a fresh clone, generate sets itself up and restores deleted output byte for byte", () => {
  const folder = clone();
  for (const part of ["generated", "crds"]) rmSync(join(folder, part), { recursive: true });
  run(folder, "npm", "run", "generate");
  expect(run(folder, "git", "status", "--porcelain")).toBe("");
  run(folder, "npx", "--offline", "otel-crdgen", "validate", "examples/declarative.yaml");
});

test("the emitter of CONTRIBUTING.md works when it is added as the page says", () => {
  const folder = clone();
  const [{ value: path, code }] = markedBlocks("CONTRIBUTING.md", "file");
  writeFileSync(join(folder, path), code);
  const list = join(folder, "generator/emit/emit.ts");
  const withEmitter = readFileSync(list, "utf8").replace("return [", "return [...emitTypeList(model),");
  writeFileSync(list, `import { emitTypeList } from "./type-list.js";\n${withEmitter}`);
  run(folder, "npm", "run", "generate");
  expect(readFileSync(join(folder, "generated/types.txt"), "utf8")).toContain("\nMetricReader\n");
});

test("on a fresh clone, npm test sets itself up", () => {
  expect(run(clone(), "npm", "test", "--", "golden")).toContain("passed");
});

function tarball() {
  const folder = clone();
  const file = join(folder, run(folder, "npm", "pack", "--silent").trim());
  run(folder, "npx", "--offline", "publint", "--strict", "--pack", "false");
  return file;
}

test("with its dependencies, the package installs in less than 70 MB, and uses Node's compile cache if there is one", () => {
  const [project, temporary] = [scratch({ "package.json": "{}" }), scratch()];
  run(project, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", tarball());
  expect(installedBytes(project)).toBeLessThan(70e6);

  const { NODE_COMPILE_CACHE: _set, ...others } = env;
  const validate = ["node_modules/otel-crdgen/dist/cli/main.js", "validate", join(root, "examples/declarative.yaml")];
  expect(spawnSync(process.execPath, validate, { cwd: project, env: { ...others, TMPDIR: temporary } }).status).toBe(0);
  expect(readdirSync(temporary)).toEqual("enableCompileCache" in module ? ["node-compile-cache"] : []);
});

test.each([
  ["npm pack", tarball],
  ["a git URL", () => `git+${pathToFileURL(root).href}`],
])("installed from %s", (_name, source) => {
  const project = scratch({ "package.json": '{"type":"module"}', "main.ts": blocks("README.md", "ts")[0] });
  copyFileSync(join(root, "test/unit/fixtures/types.ts"), join(project, "types.ts"));
  const { dependencies, devDependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const peers = ["@types/node", "@kubernetes/client-node", "vitest"].map(
    (name) => `${name}@${devDependencies[name] ?? dependencies[name]}`,
  );
  run(project, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source(), ...peers);

  expect(spawnSync("npx", ["--offline", "otel-crdgen", "generate"], { cwd: project, env }).status).toBe(2);
  run(project, "npx", "--offline", "otel-crdgen", "generate", "--out", "out");
  expect(snapshot(join(project, "out/crds"))).toEqual(snapshot(join(root, "crds")));
  const both = `import type * as Theirs from "./out/generated/instrumentation.js";
import type * as Ours from "otel-crdgen";
export const same = (object: Theirs.V1beta1Instrumentation): Ours.V1beta1Instrumentation => object;`;
  writeFileSync(join(project, "both.ts"), both);
  const output = Object.keys(snapshot(join(project, "out")))
    .filter((path) => path.endsWith(".ts"))
    .map((path) => join("out", path));
  expect(
    compile(["main.ts", "types.ts", "both.ts", ...output], ["--types", "node", "--outDir", "built"], project),
  ).toEqual({
    status: 0,
    stdout: "",
  });
  run(project, "node", "built/main.js");
  for (const name of ["config", "instrumentation"])
    run(project, "node", "--print", `require("otel-crdgen/${name}.schema.json").title`, "--input-type=commonjs");
  run(project, "npx", "--offline", "vitest", "run", "--dir", "out");
  for (const subpath of ["semconv", "webhook", "generator"])
    run(project, "node", "--input-type=module", "--eval", `import "otel-crdgen/${subpath}"`);
  expect(brokenLinks(join(project, "node_modules/otel-crdgen"))).toEqual([]);
});
