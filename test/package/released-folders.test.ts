// An output folder keeps its pins in schemas/, as the checkout of the release that wrote it has them.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, root, scratch } from "../support/cli.js";
import { mustRun } from "../support/programs.js";

const STORED = ["sources", "imported/config", "imported/semconv", "imported/operator"].map(
  (name) => `schemas/${name}.json`,
);

test.each(["a135921", "5d3b769"])(
  "a folder of %s keeps its pins, and gains the Java agent's and the earlier formats",
  async (release) => {
    const texts = await Promise.all(
      STORED.map((path) => mustRun(["git", "show", `${release}:${path}`], { cwd: root })),
    );
    const out = scratch(Object.fromEntries(STORED.map((path, index) => [path, texts[index]])));
    expect(cli(["generate", "--out", out]).status).toBe(0);
    expect(cli(["generate", "--out", out, "--check"]).status).toBe(0);
    const read = (path) => readFileSync(join(out, path), "utf8");
    expect(JSON.parse(read(STORED[0]))).toEqual({ ...JSON.parse(texts[0]), "java-agent": expect.any(Object) });
    expect(STORED.slice(1).map(read)).toEqual(texts.slice(1));
    expect(read("generated/formats.ts")).toContain('fileFormat: "1.0"');
  },
);
