// Measures the generated Go conversion against encoding/json. Exits with 1 if a ratio is over its limit.
import { execFileSync } from "node:child_process";
import { cpSync, writeFileSync } from "node:fs";
import { parse } from "yaml";
import { toV1beta1 } from "../dist/runtime/index.js";
import { exampleText } from "./inputs.js";
import { median, node } from "./measure.js";
import { compare, printHead } from "./table.js";

const cwd = ".cache/bench/go";
const EXAMPLES = { env: "v1alpha1.yaml", declarative: "declarative.yaml" };
node(["dist/cli/main.js", "generate", "--go", `${cwd}/v1beta1`]);
cpSync("bench/go", cwd, { recursive: true });
for (const name of ["go.mod", "go.sum"]) cpSync(`test/cluster/control-plane/${name}`, `${cwd}/${name}`);
for (const [name, file] of Object.entries(EXAMPLES))
  writeFileSync(`${cwd}/${name}.json`, JSON.stringify(toV1beta1(parse(exampleText(file)))));

const options = { cwd, encoding: "utf8", env: { ...process.env, CGO_ENABLED: "0" } };
const rounds = Array.from({ length: 5 }, () =>
  execFileSync("go", ["test", "-bench=.", "-benchtime=0.3s"], options),
).join("");
const ms = (job) =>
  median([...rounds.matchAll(new RegExp(`/${job}\\b\\S*\\s+\\d+\\s+([\\d.]+) ns`, "g"))].map(([, ns]) => ns / 1e6));
printHead();
for (const [name, file] of Object.entries(EXAMPLES))
  for (const [title, ours, peer] of [
    ["`Convert` to v1alpha1", "down", "typed"],
    ["`Convert` to v1beta1", "up", "typed"],
    ["`ConvertJSON`", "json", "untyped"],
  ])
    compare(`${title}: ${file}`, [ms(`${name}/${ours}`), ms(`${name}/${peer}`)], 2);
