import type { Path } from "../../helpers/data/data.js";
import { InputError, type Position } from "../../helpers/errors/errors.js";
import type { SourceDocument } from "../../helpers/yaml/document.js";
import { indentOf } from "../../helpers/yaml/lines.js";
import { parseDocuments } from "../../helpers/yaml/read.js";

/** The documents of the text at `path`. Their positions are those in the outer file, whose text is `outerText`. */
export function parseEmbedded(text: string, outer: SourceDocument, path: Path, outerText: string): SourceDocument[] {
  // Only a literal block has the same lines inside and outside.
  const header = outer.literalAt(path);
  const body = header === undefined ? "" : outerText.slice(outerText.indexOf("\n", header) + 1);
  const margin = indentOf(/^.*\S/m.exec(body)?.[0] ?? "") - indentOf(/^.*\S/m.exec(text)?.[0] ?? "");
  const outside = ({ line, column }: Position): Position =>
    header === undefined ? outer.locate(path) : { line: outer.position(header).line + line, column: column + margin };
  try {
    return parseDocuments(text, outer.file).map((inner) => ({
      ...inner,
      locate: (innerPath) => outside(inner.locate(innerPath)),
      position: (offset) => outside(inner.position(offset)),
    }));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      outer.file,
      typeof error.place === "object" ? outside(error.place) : outer.locate(path),
      error.reason,
    );
  }
}
