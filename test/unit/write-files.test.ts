// What --write does to the files themselves.
import { chmodSync, chownSync, linkSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { stringify } from "yaml";
import { cli, scratch } from "../support/cli.js";
import { alpha } from "../support/objects.js";
import { snapshot } from "../support/schemas.js";

const OLD = stringify(alpha({ propagators: ["b3"] }));
const repository = () => scratch({ "in/a.yaml": OLD, "in/b.yaml": OLD, "in/c.yaml": OLD });
const write = (cwd, options) => cli(["convert", "in", "--to", "v1beta1", "--write"], { cwd, ...options });

/** An environment in which a function of the file system fails for b.yaml. */
function failing(name, code) {
  const script = `const fs = require("fs"), real = fs.${name};
    fs.${name} = (...args) => { if (/b\\.yaml/.test(args)) throw Object.assign(new Error(), { code: "${code}" }); return real(...args); };`;
  return { NODE_OPTIONS: `--require "${join(scratch({ "fail.cjs": script }), "fail.cjs")}"` };
}

test("when a rename fails, the files before it are the very same as they were, and no other is left", () => {
  const cwd = repository();
  const state = () => [snapshot(cwd), statSync(join(cwd, "in/a.yaml")).ino];
  const before = state();
  const { status, stderr } = write(cwd, { env: failing("renameSync", "EBUSY") });
  expect([status, state()]).toEqual([2, before]);
  expect(stderr).toMatch(/^error: in\/b.yaml: cannot write: it is in use, or a mount point\n$/m);
});

test("a read-only file that is replaced is named, and stays read-only", () => {
  const cwd = repository();
  chmodSync(join(cwd, "in/b.yaml"), 0o444);
  expect(write(cwd).stderr.match(/^warning: .*read-only/gm)).toEqual(["warning: in/b.yaml: it is read-only"]);
  expect(statSync(join(cwd, "in/b.yaml")).mode & 0o777).toBe(0o444);
});

test("a hard link that is split is named", () => {
  const cwd = repository();
  linkSync(join(cwd, "in/b.yaml"), join(cwd, "twin.yaml"));
  const { status, stderr } = write(cwd);
  expect([status, snapshot(cwd)["twin.yaml"], stderr.match(/^warning: .*hard link/gm)]).toEqual([
    0,
    OLD,
    ["warning: in/b.yaml: it was a hard link"],
  ]);
});

test("the owner is kept, and where that is not allowed, it is said", () => {
  const cwd = repository();
  // Only root can give a file away. Anyone else can give it to another of their groups.
  const owner =
    process.getuid() === 0 ? { uid: 4321, gid: 4322 } : { uid: process.getuid(), gid: process.getgroups().at(-1) };
  chownSync(join(cwd, "in/a.yaml"), owner.uid, owner.gid);
  const { stderr } = write(cwd, { env: failing("chownSync", "EPERM") });
  expect(statSync(join(cwd, "in/a.yaml"))).toMatchObject(owner);
  expect(stderr.match(/^.*owner.*$/gm)).toEqual(["warning: in/b.yaml: its owner could not be kept"]);
});
