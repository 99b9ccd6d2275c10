import { cpSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/cli.js";
import { checkConsoleBlocks, markedBlocks } from "../support/docs.js";
import { startMirror } from "../support/mirror.js";
import { releaseOfMain } from "../support/releases.js";
import { configDir } from "../support/upstream.js";

test("the commands of the bump page print what it shows, with releases from a mirror", async () => {
  const cwd = join(dirname(releaseOfMain("v1.2.0")), "checkout");
  cpSync(join(root, "examples"), join(cwd, "examples"), { recursive: true });
  await checkConsoleBlocks("docs/guides/bumps.md", { cwd, env: await startMirror(configDir) });
});

test("the README's lines of schema are upstream's", () => {
  const { code } = markedBlocks("README.md", "from").find(({ value }) => value === "upstream");
  const schema = JSON.parse(readFileSync(join(configDir("v1.1.0"), "opentelemetry_configuration.json"), "utf8"));
  expect(schema.$defs).toMatchObject(JSON.parse(`{${code}}`));
});
