/**
 * The files that make an output folder an npm package. The runtime and the commands are copied as they were built:
 * they reach the generated code through `#generated/*`, and that is compiled here for the folder's own pins.
 */
import { posix } from "node:path";
import type { Cursor } from "../../helpers/data/cursor.js";
import { listFiles, readTextFile } from "../../helpers/files/files.js";
import { packagePath } from "../../helpers/files/package-path.js";
import { banner, type OutputFile } from "../emit/output.js";
import { renderTemplate } from "../emit/template.js";
import type { Model } from "../model/model.js";
import { BIN, manifestOf } from "./manifest.js";

export function packageFiles(
  { origins, config }: Model,
  emitted: readonly OutputFile[],
  name: string,
  earlier: Cursor | undefined,
): OutputFile[] {
  const note = banner(...Object.values(origins));
  const manifest = manifestOf(name, note, earlier);
  const entries = Object.values(manifest.exports).flatMap((target) =>
    typeof target === "string" ? [] : Object.values(target as Record<string, string>),
  );
  const chart = listFiles(packagePath(), "charts").filter((path) => !emitted.some((file) => file.path === path));
  const context = { banner: note, name, bin: name.replace(/^.*\//, ""), origins, fileFormat: config.fileFormat };
  return [
    { path: "package.json", text: `${JSON.stringify(manifest, null, 2)}\n` },
    { path: "README.md", text: renderTemplate("package/README.md", context) },
    { ...shipped("examples/webhook/Dockerfile"), path: "Dockerfile" },
    ...[...chart.sort(), "dist/THIRD-PARTY-NOTICES.txt"].map(shipped),
    ...builtFiles([BIN, "dist/server/worker.js", ...entries]),
  ];
}

const shipped = (path: string): OutputFile => ({ path, text: readTextFile(packagePath(path)) });

/** The built files that the entries lead to, without the generated ones and without source maps. */
function builtFiles(entries: readonly string[]): OutputFile[] {
  const paths = new Set(entries.map((entry) => posix.normalize(entry)));
  const files: OutputFile[] = [];
  for (const path of paths) {
    const text = shipped(path).text.replace(/^\/\/# sourceMappingURL=.*\n/m, "");
    files.push({ path, text });
    // The build breaks long lines, also inside a string.
    for (const [, specifier = ""] of text
      .replaceAll("\\\n", "")
      .matchAll(/\b(?:from|import)[\s(]*"(\.\.?\/[^"]+\.js)"/g)) {
      const target = posix.join(
        posix.dirname(path),
        path.endsWith(".d.ts") ? specifier.replace(/js$/, "d.ts") : specifier,
      );
      if (!target.startsWith("dist/generated/")) paths.add(target);
    }
  }
  return files;
}
