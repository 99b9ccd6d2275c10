import type { SourceFile, SourceFileStructure } from "ts-morph";
import type { OutputFile } from "../output.js";
import { IndentationText, NewLineKind, Project } from "./ts-morph.js";

type Statements = NonNullable<SourceFileStructure["statements"]>;

export function createSourceFile(content: string | { statements: Statements }): SourceFile {
  const project = new Project({
    useInMemoryFileSystem: true,
    skipLoadingLibFiles: true,
    manipulationSettings: { indentationText: IndentationText.TwoSpaces, newLineKind: NewLineKind.LineFeed },
  });
  return project.createSourceFile("module.ts", content);
}

/** A TypeScript module: `head` as it is, then the statements. */
export function printModule(path: string, head: string, statements: Statements): OutputFile {
  const body = createSourceFile({ statements }).getFullText().replace(/ +$/gm, "");
  return { path, text: `${head.trimEnd()}\n\n${body.replace(/;\n(?=\/\*\*|export )/g, ";\n\n").trimEnd()}\n` };
}
