/** `npm run probe [-- WORD…]` measures the agents whose name has one of the words, or all, into `schemas/measured/`. */
import { availableParallelism } from "node:os";
import { formatFacts } from "../generator/import/fact-file.js";
import { packagePath } from "../helpers/files/package-path.js";
import { writeFiles } from "../helpers/files/write-files.js";
import { AGENTS } from "./agents.js";
import { measure } from "./measure.js";

const words = process.argv.slice(2);
const named = AGENTS.map((agent) => ({ agent, name: `${agent.language}-${agent.version}` }));
const waiting = named.filter(({ name }) => words.length === 0 || words.some((word) => name.includes(word)));
if (waiting.length === 0) {
  console.error(`No such agent. There are ${named.map(({ name }) => name).join(", ")}.`);
  process.exitCode = 2;
}

async function work(): Promise<void> {
  for (let next = waiting.shift(); next; next = waiting.shift()) {
    const { agent, name } = next;
    const { language, version, isDefault } = agent;
    const measured = await measure(agent, (id, outcome, output) => {
      if (!/^(?:works|starts)$/.test(outcome)) console.log(`${name}: ${id}: ${outcome}`);
      if (process.env.PROBE_OUTPUT && output.length > 20) console.log(`${name}> ${id}\n${output}`);
    });
    const path = `schemas/measured/${name}.json`;
    writeFiles(new Map([[packagePath(path), formatFacts({ language, version, isDefault, ...measured })]]));
    console.log(`wrote: ${path}`);
  }
}

await Promise.all(Array.from({ length: availableParallelism() }, work));
