/** The reader for all of YAML 1.2, which is also the one that explains mistakes. */

import { Composer, type CST, Lexer, Parser, type YAMLError } from "yaml";
import type { Path } from "../data/data.js";
import { InputError } from "../errors/errors.js";
import { LIMITS, TOO_DEEP } from "../limits/limits.js";
import { descend, type Found, lookUps, positionsIn, type SourceDocument } from "./document.js";
import { lenientLexemes } from "./lexemes.js";
import { YamlTree } from "./tree.js";

export const UNRENDERED_TEMPLATE = "this looks like an unrendered Helm template; run helm template first";

const OPTIONS = { intAsBigInt: true, resolveKnownTags: false, uniqueKeys: false };

export function parseFully(text: string, file: string): SourceDocument[] {
  try {
    return compose(text, file, new Lexer().lex(text));
  } catch (error) {
    if (!(error instanceof InputError) || !/['"]/.test(text)) throw error;
    try {
      return compose(text, file, lenientLexemes(text));
    } catch {
      // A quote that is really left open is best named where it is, and not where the next one closes it.
      throw error;
    }
  }
}

function compose(text: string, file: string, lexemes: Iterable<string>): SourceDocument[] {
  const position = positionsIn(text);
  const fail = (offset: number, reason: string): never => {
    const line = text.slice(text.lastIndexOf("\n", offset - 1) + 1, offset + 200).split("\n")[0] ?? "";
    throw new InputError(file, position(offset), /\{\{-?\s*[.$a-z/]/.test(line) ? UNRENDERED_TEMPLATE : reason);
  };

  const documents: SourceDocument[] = [];
  for (const document of new Composer(OPTIONS).compose(tokens(lexemes, fail), true, text.length)) {
    const [error] = document.errors;
    if (error) fail(error.pos[0], explain(error, text));
    const tree = new YamlTree(document.contents, (node, reason) => fail(node.range[0], reason));
    const syntax = { contents: document.contents, tree, position };
    const value = tree.read();
    const find = (path: Path): Found => ({ ...descend(syntax, path), shift: 0 });
    if (value !== null)
      documents.push({
        file,
        value,
        span: [0, text.length],
        ...lookUps(find, tree.ambiguous, position),
        syntax: () => syntax,
      });
  }
  return documents;
}

/** The parser's tokens. Runaway nesting is refused here, before anything recurses over it. */
function tokens(lexemes: Iterable<string>, fail: (offset: number, reason: string) => never): CST.Token[] {
  const parser = new Parser();
  const found: CST.Token[] = [];
  for (const lexeme of lexemes) {
    for (const token of parser.next(lexeme)) found.push(token);
    if (parser.stack.length > LIMITS.nesting + 2) {
      fail(parser.offset, TOO_DEEP);
    }
  }
  return [...found, ...parser.end()];
}

function explain(error: YAMLError, text: string): string {
  if (error.code === "TAB_AS_INDENT") return "a tab is used for indentation; YAML allows only spaces";
  const space = /[\u00a0\u2007\u202f]/.test(text.slice(Math.max(error.pos[0] - 80, 0), error.pos[1] + 80));
  return space ? `${error.message} (there is a non-breaking space nearby)` : error.message;
}
