/** Where things stand in a TOML text, and how to look them up. */
import type { Span } from "../base/text";
import type { TomlTable } from "./values";

/** Keys from the top of the document. A number is an index into an array, or an array of tables. */
export type TomlPath = readonly (string | number)[];

export interface KeyPart {
  readonly name: string;
  readonly span: Span;
}

export interface StringNode {
  readonly kind: "string";
  readonly span: Span;
  /** Between the quotes. */
  readonly content: Span;
  readonly value: string;
}

export interface ArrayNode {
  readonly kind: "array";
  readonly span: Span;
  readonly items: readonly ValueNode[];
}

export interface InlineTableNode {
  readonly kind: "table";
  readonly span: Span;
  readonly entries: readonly EntryNode[];
}

export type ValueNode = StringNode | ArrayNode | InlineTableNode | { readonly kind: "scalar"; readonly span: Span };

/** A key and its value. A half-typed one may lack the `=` and the value. */
export interface EntryNode {
  readonly path: TomlPath;
  readonly key: readonly KeyPart[];
  readonly keySpan: Span;
  readonly equalsAt: number | undefined;
  readonly value: ValueNode | undefined;
  readonly span: Span;
  /** The inline table that holds it. */
  readonly parent?: InlineTableNode;
}

/** A header and the entries under it. The first section has an empty path, and an empty header at offset 0. */
export interface SectionNode {
  readonly path: TomlPath;
  readonly key: readonly KeyPart[];
  readonly header: Span;
  readonly entries: readonly EntryNode[];
}

export interface Layout {
  readonly sections: readonly SectionNode[];
  /** In order, those of inline tables too. */
  readonly entries: readonly EntryNode[];
  /** What TOML 1.1 allows and 1.0 does not. */
  readonly newerSyntax: readonly { readonly span: Span; readonly what: string }[];
}

export const startsWith = (path: TomlPath, prefix: TomlPath): boolean =>
  prefix.length <= path.length && prefix.every((key, index) => path[index] === key);

export const samePath = (a: TomlPath, b: TomlPath): boolean => a.length === b.length && startsWith(a, b);

export const findEntry = (layout: Layout, path: TomlPath): EntryNode | undefined =>
  layout.entries.find((entry) => samePath(entry.path, path));

export const findSection = (layout: Layout, path: TomlPath): SectionNode | undefined =>
  layout.sections.find((section) => samePath(section.path, path));

/** The strings of a value that is one string or an array. */
export const stringsOf = (value: ValueNode | undefined): StringNode[] =>
  (value?.kind === "array" ? value.items : [value]).filter((item) => item?.kind === "string");

/** What defines `path`: its entry or header, else the first of those below it, else the nearest above it. */
export function spanOf(layout: Layout, path: TomlPath): Span {
  const span =
    findEntry(layout, path)?.span ??
    layout.sections.find((section) => startsWith(section.path, path))?.header ??
    layout.entries.find((entry) => startsWith(entry.path, path))?.span;
  return span ?? spanOf(layout, path.slice(0, -1));
}

/** The last key of `path`, wherever it is first written. */
export function keySpanOf(layout: Layout, path: TomlPath): Span {
  const depth = (keys: TomlPath): number => keys.filter((key) => typeof key === "string").length;
  for (const node of [...layout.sections, ...layout.entries]) {
    const part = startsWith(node.path, path) && node.key[node.key.length - 1 - depth(node.path.slice(path.length))];
    if (part) return part.span;
  }
  return spanOf(layout, path);
}

/** The strings, and arrays of strings, of a text that is not valid TOML. */
export function salvage(layout: Layout): TomlTable {
  type Table = Record<string | number, unknown>;
  const root = Object.create(null) as Table;
  for (const { path, value } of layout.entries) {
    const last = path.at(-1);
    if (last === undefined || (value?.kind !== "string" && value?.kind !== "array")) continue;
    let table = root;
    for (const key of path.slice(0, -1)) {
      if (typeof table[key] !== "object" || Array.isArray(table[key])) table[key] = Object.create(null);
      table = table[key] as Table;
    }
    table[last] ??= value.kind === "string" ? value.value : stringsOf(value).map((item) => item.value);
  }
  return root;
}
