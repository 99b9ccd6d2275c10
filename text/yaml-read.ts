import { type Document, isNode, LineCounter, parseAllDocuments } from "yaml";
import type { Path } from "./data.js";
import { InputError, type Position } from "./errors.js";

/** One YAML or JSON document of a file. */
export interface SourceDocument {
  file: string;
  /** Plain data, with aliases and merge keys resolved. An integer past 2^53 is a `bigint`. */
  value: unknown;
  /** The syntax tree, with comments and anchors. */
  document: Document.Parsed;
  /** Where the field at `path` is written, or its nearest ancestor if it is not. */
  locate(path: Path): Position;
}

/** The documents of a YAML 1.2 or JSON text, without the empty ones. Throws an `InputError` on bad syntax. */
export function parseDocuments(text: string, file: string): SourceDocument[] {
  const lineCounter = new LineCounter();
  const position = (offset: number): Position => {
    const { line, col } = lineCounter.linePos(offset);
    return { line, column: col };
  };
  return parseAllDocuments(text, { lineCounter, merge: true, prettyErrors: false }).flatMap((document) => {
    const [error] = document.errors;
    if (error) throw new InputError(file, position(error.pos[0]), error.message);
    const value: unknown = document.toJS();
    const locate = (path: Path): Position => {
      const node = document.getIn(path, true);
      return isNode(node) || path.length === 0
        ? position((isNode(node) && node.range?.[0]) || 0)
        : locate(path.slice(0, -1));
    };
    return value === null ? [] : [{ file, value, document, locate }];
  });
}

/** The only document of a text. */
export function parseOneDocument(text: string, file: string): SourceDocument {
  const [first, second] = parseDocuments(text, file);
  if (!first) throw new InputError(file, undefined, "the file is empty");
  if (second) throw new InputError(file, second.locate([]), "expected one document, but a second starts here");
  return first;
}
