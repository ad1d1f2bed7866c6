/**
 * Passes over code that changes nothing for a skip. A pattern does it, because V8 compiles one at once, while a loop
 * takes much of a cold check to come near its speed. What the pattern leaves, the skipper reads in full.
 */
import { WORD_PATTERN } from "./words";

// Each piece matches in one way only, and their number is bounded, so a match that fails costs little.
const MAX_PIECES = 64;
const INERT = "[^A-Za-z_()[\\]{}\"`'#\\x80-\\uffff]";
const PIECES = [
  `${INERT}+(?!${INERT})`,
  `(?!${WORD_PATTERN})[A-Za-z_]\\w*(?![\\w!"\`'\\x80-\\uffff])`,
  "#(?!=)[^\\n]*\\n",
].join("|");

const run = (pieces: string): string => `(?:${pieces}){0,${MAX_PIECES}}`;
const PLAIN = new RegExp(run(`${PIECES}|[([{]${run(PIECES)}[)\\]}]`), "y");

/** Past ASCII operators, numbers, line comments, names that are no known word, and one level of brackets around those. */
export function scanPlain(text: string, offset: number): number {
  PLAIN.lastIndex = offset;
  PLAIN.test(text);
  return PLAIN.lastIndex;
}
