import type { OutputFile } from "../output.js";
import { Project, ts } from "./ts-morph.js";

/** The JavaScript and the declarations of generated modules, at their paths under `dist/`. */
export function compile(sources: readonly OutputFile[]): OutputFile[] {
  const project = new Project({
    useInMemoryFileSystem: true,
    compilerOptions: {
      declaration: true,
      noCheck: true,
      strict: true,
      lib: ["lib.es2023.d.ts"],
      target: ts.ScriptTarget.ES2023,
      module: ts.ModuleKind.ESNext,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      newLine: ts.NewLineKind.LineFeed,
    },
  });
  for (const { path, text } of sources) project.createSourceFile(`/dist/${path}`, text);
  // Indentation would be a third of the validators' size.
  return project
    .emitToMemory()
    .getFiles()
    .map(({ filePath, text }) => ({
      path: filePath.slice(1),
      text: filePath.endsWith("validators.js") ? text.replace(/^ +/gm, "") : text,
    }));
}
