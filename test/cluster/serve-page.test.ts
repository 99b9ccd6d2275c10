// The example of docs/reference/server.md, with the real OpenSSL and curl.
import { spawn } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { root, scratch } from "../support/cli.js";
import { eventually } from "../support/cluster/processes.js";
import { blocks, checkConsoleBlocks, NPX } from "../support/docs.js";

test("the server starts as the page says, and answers what it shows", async () => {
  const cwd = scratch();
  symlinkSync(join(root, "examples"), join(cwd, "examples"));
  // In a process group of its own, so that the server ends with its shell.
  const shell = spawn("sh", ["-ec", NPX + blocks("docs/reference/server.md", "sh")[0]], { cwd, detached: true });
  onTestFinished(() => void process.kill(-shell.pid, "SIGKILL"));
  let log = "";
  shell.stderr.on("data", (text) => (log += text));
  await eventually(() => expect(log).toContain("listening"), 30);
  await checkConsoleBlocks("docs/reference/server.md", { cwd });
});
