/** Reads YAML and JSON: plain documents with the fast reader, and any other with the full one. Both give the same. */
import type { Position } from "../errors/errors.js";
import { InputError } from "../errors/errors.js";
import { LIMITS } from "../limits/limits.js";
import type { SourceDocument } from "./document.js";
import { positionsIn } from "./document.js";
import { parseFully } from "./full.js";
import type { Span } from "./plain.js";
import { endOfPlain, plainDocuments } from "./plain-documents.js";

/** The documents of a YAML 1.2 or JSON text, without the empty ones. Throws an `InputError` on bad syntax. */
export function parseDocuments(text: string, file: string): SourceDocument[] {
  const whole = plainDocuments(text, file);
  if (whole) return whole;
  const position = positionsIn(text);
  let fullyRead = 0;
  return sectionsOf(text).flatMap(([start, end]) => {
    const section = text.slice(start, end);
    const inFile = ({ line, column }: Position): Position => ({ line: line + position(start).line - 1, column });
    try {
      const plain = section.length < text.length ? plainDocuments(section, file) : undefined;
      fullyRead += plain ? 0 : section.length;
      if (fullyRead > LIMITS.fullyRead)
        throw new InputError(file, positionsIn(section)(endOfPlain(section)), TOO_MUCH_FOR_FULL_READER);
      return (plain ?? parseFully(section, file)).map((document) => shifted(document, start, position, inFile));
    } catch (error) {
      throw error instanceof InputError && typeof error.place === "object"
        ? new InputError(file, inFile(error.place), error.reason)
        : error;
    }
  });
}

const TOO_MUCH_FOR_FULL_READER = `there is an anchor, a tag, a mistake or other unusual YAML here, and a file's documents with those may have only ${LIMITS.fullyRead / 2 ** 20} MiB in all; write it out, or split the file`;

/** Parts that read by themselves. A marker at the start of a line is never content, and directives belong to what follows. */
function sectionsOf(text: string): Span[] {
  const sections: Span[] = [];
  let [start, hasDirective] = [0, false];
  for (const { 0: mark, index } of text.matchAll(/(?<=^|\n)(?:---(?=[ \t\n])|\.\.\.(?:[ \t][^\n]*)?\n|%)/g)) {
    const end = mark === "---" ? index : index + mark.length;
    if (mark !== "%" && !hasDirective && end > start) {
      sections.push([start, end]);
      start = end;
    }
    hasDirective = mark === "%";
  }
  return [...sections, [start, text.length]];
}

/** A document of a section, with the offsets and the positions of the whole text. */
function shifted(
  document: SourceDocument,
  start: number,
  position: SourceDocument["position"],
  inFile: (position: Position) => Position,
): SourceDocument {
  const { span, locate, literalAt, ambiguousIn, pieceAt } = document;
  const moved = <T extends { offset: number }>(part: T): T => ({ ...part, offset: part.offset + start });
  return {
    ...document,
    span: [span[0] + start, span[1] + start],
    position,
    locate: (path) => inFile(locate(path)),
    literalAt(path) {
      const offset = literalAt(path);
      return offset === undefined ? undefined : offset + start;
    },
    ambiguousIn: (path) => ambiguousIn(path).map(moved),
    ...(pieceAt && { pieceAt: (path) => moved(pieceAt(path)) }),
  };
}

/** The only document of a text. */
export function parseOneDocument(text: string, file: string): SourceDocument {
  const [first, second] = parseDocuments(text, file);
  if (!first) throw new InputError(file, undefined, "the file is empty");
  if (second) throw new InputError(file, second.locate([]), "expected one document, but a second starts here");
  return first;
}
