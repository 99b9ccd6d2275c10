// Names every file and every import that goes against scripts/layers.js. Imports of types count too.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { posix, sep } from "node:path";
import { ts } from "ts-morph";
import { HOUSE, importProblem, placeProblem } from "./layers.js";

function report(place, problem) {
  if (!problem) return;
  console.error(`${place}: ${problem}`);
  process.exitCode = 1;
}

for (const [top, { layers }] of Object.entries(HOUSE)) {
  const overview = `${top}/README.md`;
  if (existsSync(overview))
    for (const room of layers.flat().filter((one) => !readFileSync(overview, "utf8").includes(`\`${one}/\``)))
      report(overview, `it does not say what ${room}/ is for`);
  for (const name of readdirSync(top, { recursive: true }).filter((path) => path.endsWith(".ts"))) {
    const file = `${top}/${name.replaceAll(sep, "/")}`;
    const text = readFileSync(file, "utf8");
    report(file, placeProblem(file));
    for (const { fileName, pos } of ts.preProcessFile(text).importedFiles) {
      const isLibrary = !fileName.startsWith(".");
      const problem = importProblem(file, isLibrary ? fileName : posix.join(file, "..", fileName), isLibrary);
      report(`${file}:${text.slice(0, pos).split("\n").length}`, problem);
    }
  }
}
