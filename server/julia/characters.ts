/** Character classes, and the scans that the lexer and the skipper share. Each returns the offset after what it read. */
import { startsOperator } from "./operators";

export const enum Char {
  None = 0,
  LineFeed = 10,
  Space = 32,
  Bang = 33,
  Quote = 34,
  Hash = 35,
  Dollar = 36,
  Apostrophe = 39,
  OpenParen = 40,
  CloseParen = 41,
  Comma = 44,
  Dot = 46,
  Zero = 48,
  Nine = 57,
  Colon = 58,
  Semicolon = 59,
  Equals = 61,
  At = 64,
  OpenBracket = 91,
  Backslash = 92,
  CloseBracket = 93,
  Backtick = 96,
  OpenBrace = 123,
  CloseBrace = 125,
  Delete = 127,
}

export const enum Class {
  /** Not worked out yet. */
  Unseen,
  Letter,
  Digit,
  Space,
  Other,
}

const CLASSES = new Uint8Array(0x10000);

/** Whatever is not ASCII, an operator or a space counts as a letter: telling valid names from others is not our job. */
function classify(code: number): Class {
  const char = String.fromCharCode(code);
  if (/\d/.test(char)) return Class.Digit;
  if (/[^\S\n]|\x85/.test(char)) return Class.Space;
  return /\w/.test(char) || (code > 127 && !startsOperator(code)) ? Class.Letter : Class.Other;
}

/** Takes a code unit, so not the `NaN` past the end of a text. */
export function classOf(code: number): Class {
  return (CLASSES[code] as Class) || (CLASSES[code] = classify(code));
}

/** The code unit at `offset`, or 0 past the end. Reading past the end would make V8 drop its fast code. */
export const codeAt = (text: string, offset: number): Char =>
  offset < text.length ? text.charCodeAt(offset) : Char.None;

export const isDigit = (code: Char): boolean => code >= Char.Zero && code <= Char.Nine;

/** Whether an expression ends just before `offset`, which makes `'` an adjoint and `:` a range. */
export function followsValue(text: string, offset: number): boolean {
  if (offset === 0) return false;
  const code: Char = text.charCodeAt(offset - 1);
  return (
    classOf(code) <= Class.Digit ||
    code === Char.CloseParen ||
    code === Char.CloseBracket ||
    code === Char.CloseBrace ||
    code === Char.Apostrophe ||
    code === Char.Quote
  );
}

export function scanName(text: string, offset: number): number {
  for (; offset < text.length; offset++) {
    const code: Char = text.charCodeAt(offset);
    if (classOf(code) > Class.Digit && (code !== Char.Bang || codeAt(text, offset + 1) === Char.Equals)) break;
  }
  return offset;
}

/** From a `#`. A line comment ends before its line feed. Gives -1 for a `#=` that is never closed. */
export function scanComment(text: string, offset: number): number {
  if (codeAt(text, offset + 1) !== Char.Equals) {
    const feed = text.indexOf("\n", offset);
    return feed < 0 ? text.length : feed;
  }
  let depth = 1;
  for (let at = offset + 2; at + 1 < text.length; at++) {
    const code: Char = text.charCodeAt(at);
    if (code === Char.Hash && codeAt(text, at + 1) === Char.Equals) depth++;
    else if (code === Char.Equals && codeAt(text, at + 1) === Char.Hash) depth--;
    else continue;
    at++;
    if (depth === 0) return at + 1;
  }
  return -1;
}

const CHARACTER = /'(?:\\.[\w\\]*|[^\\][\udc00-\udfff]?)'/sy;

/** From a `'`. Gives -1 if no character literal starts there. */
export function scanCharacter(text: string, offset: number): number {
  CHARACTER.lastIndex = offset;
  return CHARACTER.test(text) ? CHARACTER.lastIndex : -1;
}

const NUMBER =
  /0x[\da-f_]*(?:\.[\da-f]*(?=p))?(?:p[+-]?\d+)?|0[bo][\d_]+|[\d_]*(?:\.(?!\.)[\d_]*)?(?:[ef][+−-]?\d+)?/iy;

export function scanNumber(text: string, offset: number): number {
  NUMBER.lastIndex = offset;
  NUMBER.test(text);
  return NUMBER.lastIndex;
}

/** Primes, combining marks, subscripts and superscripts, which make new operators such as `+ᵀ`. */
const SUFFIXES = /[\p{M}\p{Lm}′-‷⁗²³¹⁰-₎]*/uy;

export function scanOperatorSuffix(text: string, offset: number): number {
  if (codeAt(text, offset) <= Char.Delete) return offset;
  SUFFIXES.lastIndex = offset;
  SUFFIXES.test(text);
  return SUFFIXES.lastIndex;
}

/** The name that Julia gives to an identifier: it unifies Unicode's equivalent forms, and two pairs of look-alikes. */
export const normalizeName = (name: string): string =>
  /[^ -~]/.test(name) ? name.normalize("NFC").replaceAll("\u025b", "\u03b5").replaceAll("\u00b5", "\u03bc") : name;
