// Everything that a program can rely on by name, as a line each, for a built checkout or an installed package.
// Run it as `node test/support/surface.js > test/unit/fixtures/surface.txt` to add what is new.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { Project } from "ts-morph";

/** `help` gives what the command line prints for these arguments. */
export function surfaceOf(root, help) {
  const { exports, bin } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const project = new Project({ skipLoadingLibFiles: true, compilerOptions: { types: [] } });
  const entries = Object.entries(exports).map(([path, { types }]) => [
    path,
    types && project.addSourceFileAtPath(join(root, types)),
  ]);
  const names = entries.flatMap(([path, file]) => [
    `import ${path}`,
    ...(file?.getExportSymbols() ?? []).map((symbol) => `export ${path} ${symbol.getName()}`),
  ]);
  const codes = entries[0][1].getExportedDeclarations().get("FindingCode")[0].getType().getUnionTypes();
  const commands = help([])
    .split("Commands:")[1]
    .split("\n\n")[0]
    .match(/(?<=^ {2})(?!help)[a-z]+/gm);
  const flags = commands.flatMap((name) =>
    help([name])
      .match(/(?<=^ {2}(?:-\w, )?)--[\w-]+/gm)
      .map((flag) => `flag ${name} ${flag}`),
  );
  return [
    ...Object.keys(bin).map((name) => `bin ${name}`),
    ...names,
    ...flags,
    ...codes.map((code) => `code ${code.getLiteralValue()}`),
  ].sort();
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const root = resolve(process.argv[2] ?? ".");
  const help = (args) =>
    execFileSync(process.execPath, [join(root, "dist/cli/main.js"), ...args, "--help"], { encoding: "utf8" });
  console.log(surfaceOf(root, help).join("\n"));
}
