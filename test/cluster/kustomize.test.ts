// Building after a rewrite equals rewriting what was built before, with the real `kubectl kustomize`.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseAllDocuments } from "yaml";
import { convert, migrateInstrumentation, toDeclarative } from "../../runtime/index.js";
import { cli, scratch } from "../support/cli.js";
import { ENV_MODE, OLD_CONFIG, repository } from "../support/cluster/kustomizations.js";
import { run, TOOLS } from "../support/cluster/processes.js";

const SEEDS = Number(process.env.KUSTOMIZE_SEEDS ?? 40);

/** The objects of all three kustomizations, or `undefined` if kustomize refuses one. */
async function build(cwd) {
  const runs = await Promise.all(
    ["base", "one", "two"].map((name) => run(join(TOOLS, "kubectl"), ["kustomize", name], { cwd })),
  );
  if (runs.some(({ status }) => status !== 0)) return undefined;
  return runs.flatMap(({ stdout }) => parseAllDocuments(stdout).map((document) => document.toJS()));
}

const TO_BETA = { args: ["convert", "--to", "v1beta1"], rewrite: (object) => convert(object, "v1beta1") };
const TO_ALPHA = { args: ["convert", "--to", "v1alpha1"], rewrite: (object) => convert(object, "v1alpha1") };
const DECLARATIVE = {
  args: ["convert", "--declarative", "--force"],
  rewrite: (object) => toDeclarative(object).object,
};
const MIGRATE = { args: ["migrate"], rewrite: (object) => migrateInstrumentation(object).object };

/** Returns whether the command went ahead. */
async function check(cwd, names, { args, rewrite }, label) {
  const read = () => names.map((name) => `# ${name}\n${readFileSync(join(cwd, name), "utf8")}`).join("");
  const [before, old] = [await build(cwd), read()];
  const unverified = cli([...args, ".", "--diff"], { cwd });
  const { status, stderr } = cli([...args, ".", "--write"], { cwd, PATH: TOOLS });
  const context = `${label}, ${args.join(" ")}\n${old}\n${stderr}\n${read()}`;
  expect(unverified.status, context + unverified.stderr).toBe(status);
  if (status === 0) {
    const expected = before.map((object) => (object.kind === "Instrumentation" ? rewrite(object) : object));
    expect(await build(cwd), context).toEqual(expected);
  } else {
    expect([status, read()], context).toEqual([1, old]);
    expect(stderr, context).toMatch(/^\S+\.yaml:\d+:\d+: error: /m);
  }
  return status === 0;
}

test.for([
  ["convert, and back", ENV_MODE, [TO_BETA, TO_ALPHA], 1],
  ["convert --declarative", ENV_MODE, [DECLARATIVE], 0.625],
  ["migrate", OLD_CONFIG, [MIGRATE], 0.95],
])(
  "%s: every overlay builds to the same objects, or nothing is written",
  { timeout: 1_200_000 },
  async ([name, kind, commands, share]) => {
    let [valid, carried] = [0, 0];
    for (let seed = 1; valid < SEEDS; seed++) {
      const files = repository(seed, kind);
      const cwd = scratch(files);
      if (!(await build(cwd))) continue;
      valid++;
      let wentAhead = true;
      for (const command of commands) wentAhead &&= await check(cwd, Object.keys(files), command, `seed ${seed}`);
      carried += Number(wentAhead);
    }
    console.log(`${name}: ${carried} of ${valid} repositories carried, the others refused`);
    // Refusing everything would pass the checks above.
    expect(carried / valid).toBeGreaterThanOrEqual(SEEDS === 40 ? share : share / 2);
  },
);
