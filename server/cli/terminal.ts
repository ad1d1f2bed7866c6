import { isatty } from "node:tty";
import picocolors from "picocolors";

const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
const isForced = FORCE_COLOR !== undefined && FORCE_COLOR !== "0";

export const colors = picocolors.createColors(!NO_COLOR && (isForced || (isatty(1) && TERM !== "dumb")));

/** Shows control and direction-changing characters as escapes, so that text from a file cannot drive the terminal. */
export const printable = (text: string): string =>
  text.replace(
    /[^\P{Cc}\t]|[\u2028-\u202e\u2066-\u2069]/gu,
    (character) => `\\u{${character.charCodeAt(0).toString(16)}}`,
  );

export function print(lines: string | readonly string[]): void {
  const text = typeof lines === "string" ? lines : lines.join("\n");
  if (text !== "") process.stdout.write(`${text}\n`);
}

export const printJson = (value: unknown): void => print(JSON.stringify(value, undefined, 2));

/** A remark on standard error, which leaves standard output to the result. */
export function remark(message: string): void {
  process.stderr.write(`jlproj: ${printable(message)}\n`);
}
