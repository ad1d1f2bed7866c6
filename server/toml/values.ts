import { parse, TomlError } from "smol-toml";

export type TomlTable = Readonly<Record<string, unknown>>;

export type TomlResult =
  | { readonly table: TomlTable; readonly error?: undefined }
  | {
      readonly table?: undefined;
      readonly error: { readonly reason: string; readonly line: number; readonly column: number };
    };

export const isTable = (value: unknown): value is TomlTable =>
  typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);

/** The values of a TOML text, or its first error, with line and column from 0. */
export function parseToml(text: string): TomlResult {
  try {
    return { table: parse(text, { integersAsBigInt: "asNeeded", maxDepth: 500 }) };
  } catch (error) {
    if (!(error instanceof TomlError)) return { error: { reason: String(error), line: 0, column: 0 } };
    const reason = error.message.replace(/^Invalid TOML document: /, "").replace(/\n[^]*/, "");
    return { error: { reason, line: error.line - 1, column: error.column - 1 } };
  }
}

export const isStrings = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((item) => typeof item === "string");

/** These three take a value of any type, and give what there is of the type that they are named for. */
export const entriesIn = (value: unknown): [string, unknown][] => (isTable(value) ? Object.entries(value) : []);
export const stringIn = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);
export const stringsIn = (value: unknown): string[] => [value].flat().filter((item) => typeof item === "string");
