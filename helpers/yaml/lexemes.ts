/** The lexer's output, with one allowance that kubectl makes: a quoted scalar's further lines need not be indented. */
import { CST, Lexer } from "yaml";

const MARKS: readonly string[] = [CST.DOCUMENT, CST.FLOW_END, CST.SCALAR];
const QUOTED = /'(?:[^']|'')*'(?!')|"(?:[^"\\]|\\[\s\S])*"/y;

/** Each try lexes the text anew, so there is a bound. */
const MAX_TRIES = 50;

export function lenientLexemes(text: string): string[] {
  // The lexer gets a copy in which such a scalar has spaces for its line breaks, and the lexemes are cut from the text.
  let masked = text;
  for (let tries = 1; ; tries++) {
    const lexemes: string[] = [];
    let [offset, isPlain, next] = [0, false, masked];
    for (const lexeme of new Lexer().lex(masked)) {
      const isMark = !isPlain && MARKS.includes(lexeme);
      QUOTED.lastIndex = offset;
      const whole = !isPlain && /^['"]/.test(lexeme) ? QUOTED.exec(masked)?.[0] : undefined;
      if (whole && whole.length > lexeme.length && !/^(?:---|\.\.\.)(?:\s|$)/m.test(whole) && tries < MAX_TRIES) {
        next = masked.slice(0, offset) + whole.replaceAll("\n", " ") + masked.slice(offset + whole.length);
        break;
      }
      lexemes.push(isMark ? lexeme : text.slice(offset, offset + lexeme.length));
      offset += isMark ? 0 : lexeme.length;
      isPlain = isMark && lexeme === CST.SCALAR;
    }
    if (next === masked) return lexemes;
    masked = next;
  }
}
