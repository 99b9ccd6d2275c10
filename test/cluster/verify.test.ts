// A rewrite with the real kubectl on the PATH, on layouts that the seeded generator does not make.
import { once } from "node:events";
import { chmodSync, existsSync, readdirSync, symlinkSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { parseAllDocuments, stringify } from "yaml";
import { convert, toDeclarative } from "../../runtime/index.js";
import { bin, cli, scratch } from "../support/cli.js";
import { run, TOOLS } from "../support/cluster/processes.js";
import { CARRIED, checkout, patches, REFUSED } from "../support/layouts.js";
import { beta } from "../support/objects.js";
import { snapshot } from "../support/schemas.js";

const WRITE = ["convert", ".", "--to", "v1beta1", "--write"];
const write = (cwd, ...more) => cli([...WRITE, ...more], { cwd, PATH: TOOLS });
async function build(cwd, folder = "prod") {
  const { stdout } = await run(join(TOOLS, "kubectl"), ["kustomize", folder], { cwd });
  const objects = parseAllDocuments(stdout).map((document) => document.toJS());
  return objects.sort((a, b) => a.kind.localeCompare(b.kind));
}

/** No build can be made of these. */
const UNBUILT = /variable$|template|overrides|remote|twice/;

test.each(REFUSED)("%s is refused", (name, overlay, others, file, more = []) => {
  const cwd = checkout(overlay, others);
  const before = snapshot(cwd);
  const { status, stderr } = write(cwd, ...more);
  expect([status, snapshot(cwd)]).toEqual([1, before]);
  expect(stderr).toMatch(new RegExp(`^${file}:\\d+:\\d+: error: `, "m"));
  if (!UNBUILT.test(name)) expect(stderr).toMatch(/: error: in the build of .* would .*\[build-differs\]$/m);
  expect(write(cwd, ...more, "--exclude", file).status).toBe(0);
});

test.each(CARRIED)("%s is verified", async (_name, overlay, others, more = []) => {
  const cwd = checkout(overlay, others);
  const before = await build(cwd);
  const { status, stderr } = write(cwd, ...more);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^verified with kubectl: .*\bprod\b/m)]);
  const rewrite = (object) => (more.length > 0 ? toDeclarative(object).object : convert(object, "v1beta1"));
  expect(await build(cwd)).toEqual(
    before.map((object) => (object.kind === "Instrumentation" ? rewrite(object) : object)),
  );
});

test("a build clears what doubt alone would refuse, and --no-verify skips it", () => {
  const idle = {
    apiVersion: "builtin",
    kind: "PatchTransformer",
    metadata: { name: "t" },
    ...patches[0],
    target: { name: "none" },
  };
  const cwd = checkout({ transformers: ["t.yaml"] }, { "prod/t.yaml": idle });
  expect(write(cwd, "--no-verify")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("not verified (--no-verify): base, prod"),
  });
  expect(write(cwd).status).toBe(0);
});

test("a build that reads through a link is verified", () => {
  const cwd = checkout(
    { resources: ["linked"], patches },
    { "deep/mid/kustomization.yaml": { resources: ["../../base"] } },
  );
  symlinkSync("../deep/mid", join(cwd, "prod/linked"));
  expect(write(cwd)).toMatchObject({ status: 0, stderr: expect.stringMatching(/^verified with kubectl: .*\bprod\b/m) });
});

test("a config that fills a generated ConfigMap is migrated beside an Instrumentation", () => {
  const declarativeConfig = { file_format: "0.3", propagator: { composite: ["b3"] } };
  const cwd = checkout(
    { configMapGenerator: [{ name: "m", files: ["otel.yaml"] }] },
    { "prod/otel.yaml": declarativeConfig, "base/i.yaml": beta({ declarativeConfig }) },
  );
  expect(cli(["migrate", ".", "--write"], { cwd, PATH: TOOLS })).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^verified with kubectl: base, prod$[\s\S]*^wrote: prod\/otel.yaml$/m),
  });
});

test("nothing is fetched, no plugin runs, each build says why, and no copy is left", async () => {
  let requests = 0;
  const server = createServer((_request, response) => response.end(String(++requests)));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close());
  const url = `http://127.0.0.1:${server.address().port}`;
  const annotations = { "config.kubernetes.io/function": stringify({ exec: { path: "./plugin.sh" } }) };
  const cwd = checkout(
    { resources: ["../base", `${url}/x.yaml`] },
    {
      "fetches/kustomization.yaml": { resources: ["../base"], transformers: ["t.yaml"] },
      "fetches/t.yaml": {
        apiVersion: "builtin",
        kind: "PatchTransformer",
        metadata: { name: "t" },
        path: `${url}/p.yaml`,
      },
      "runs/kustomization.yaml": { resources: ["../base"], transformers: ["t.yaml"] },
      "runs/t.yaml": { apiVersion: "example.com/v1", kind: "Plugin", metadata: { name: "t", annotations } },
      "runs/plugin.sh": '#!/bin/sh\n: > "$MARK"\n',
    },
  );
  chmodSync(join(cwd, "runs/plugin.sh"), 0o755);
  const env = { PATH: TOOLS, TMPDIR: scratch(), MARK: join(cwd, "mark") };
  const { status, stderr } = await run(process.execPath, [bin, ...WRITE], { cwd, env });
  expect([status, requests, existsSync(env.MARK), readdirSync(env.TMPDIR)]).toEqual([0, 0, false, []]);
  expect(stderr.match(/^(?:not )?verified.*/gm)).toEqual([
    "verified with kubectl: base",
    expect.stringMatching(/remote.*: fetches$/),
    expect.stringMatching(/remote.*: prod$/),
    expect.stringMatching(/plugins disabled.*: runs$/),
  ]);
});
