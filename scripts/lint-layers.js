// Names every import that goes against scripts/layers.js. Imports of types count too.
import { readdirSync, readFileSync } from "node:fs";
import { posix, sep } from "node:path";
import { ts } from "ts-morph";
import { HOUSE, importProblem } from "./layers.js";

for (const top of Object.keys(HOUSE)) {
  for (const name of readdirSync(top, { recursive: true }).filter((path) => path.endsWith(".ts"))) {
    const file = `${top}/${name.replaceAll(sep, "/")}`;
    const text = readFileSync(file, "utf8");
    for (const { fileName, pos } of ts.preProcessFile(text).importedFiles) {
      const isLibrary = !fileName.startsWith(".");
      const problem = importProblem(file, isLibrary ? fileName : posix.join(file, "..", fileName), isLibrary);
      if (!problem) continue;
      console.error(`${file}:${text.slice(0, pos).split("\n").length}: ${problem}`);
      process.exitCode = 1;
    }
  }
}
