/** Changes to a TOML text that keep all else as it is: comments, order, quoting, indentation and line ends. */
import { applyEdits, emptySpan, lineAround, lineEnding, type Span, wholeLines } from "../base/text";
import {
  type EntryNode,
  findEntry,
  findSection,
  type Layout,
  samePath,
  type SectionNode,
  startsWith,
  stringsOf,
} from "./layout";
import { locate } from "./locate";

export type TomlChange = (text: string) => string;
export type Keys = readonly string[];

/** Sorts the keys of a table, and the sections of a file. */
export type KeyOrder = (a: string, b: string) => number;

export const byCodePoint: KeyOrder = (a, b) => (a < b ? -1 : a > b ? 1 : 0);

export const tomlString = (value: string): string => JSON.stringify(value).replaceAll("\x7f", "\\u007f");
export const tomlKey = (name: string): string => (/^[\w-]+$/.test(name) ? name : tomlString(name));
export const tomlArray = (items: Keys): string => `[${items.map(tomlString).join(", ")}]`;

const dotted = (keys: Keys): string => keys.map(tomlKey).join(".");
const replace = (text: string, span: Span, by: string): string => applyEdits(text, [{ span, text: by }]);
const indentAt = (text: string, at: number): string =>
  /^[ \t]*/.exec(text.slice(lineAround(text, at).start, at))?.[0] ?? "";

/** Starting from the end of a line means that a text without a final line end stays without one. */
const insertAfterLine = (text: string, at: number, lines: Keys): string =>
  replace(text, emptySpan(lineAround(text, at).end), lines.map((line) => lineEnding(text) + line).join(""));

/** Sets `path` to `value`, which is TOML. A new entry or section goes where `order` puts it. */
export const setValue =
  (path: Keys, value: string, order: KeyOrder = byCodePoint): TomlChange =>
  (text) => {
    const layout = locate(text);
    const entry = findEntry(layout, path);
    if (!entry) return insertEntry(text, layout, path, value, order);
    if (entry.value) return replace(text, entry.value.span, value);
    return replace(text, { start: entry.keySpan.end, end: entry.span.end }, ` = ${value}`);
  };

/** Like `setValue`, but a string that is there keeps its kind of quotes. */
export const setString =
  (path: Keys, value: string, order?: KeyOrder): TomlChange =>
  (text) => {
    const old = findEntry(locate(text), path)?.value;
    if (old?.kind === "string" && tomlString(value) === `"${value}"` && !value.includes("'"))
      return replace(text, old.content, value);
    return setValue(path, tomlString(value), order)(text);
  };

function insertEntry(text: string, layout: Layout, path: Keys, value: string, order: KeyOrder): string {
  const table = path.slice(0, -1);
  const name = path.at(-1) ?? "";
  const siblings = layout.entries.filter(
    (entry) =>
      startsWith(entry.path, table) &&
      entry.path.length > table.length &&
      entry.path.length - entry.key.length <= table.length,
  );
  const next = siblings.findIndex((entry) => order(String(entry.path[table.length]), name) > 0);
  const previous = next < 0 ? siblings.at(-1) : siblings[next - 1];
  const neighbour = previous ?? siblings[0];
  if (neighbour) {
    // Written as its neighbour is: under a header, with a dotted key, or in an inline table.
    const line = `${dotted(path.slice(neighbour.path.length - neighbour.key.length))} = ${value}`;
    if (neighbour.parent) {
      return previous
        ? replace(text, emptySpan(previous.span.end), `, ${line}`)
        : replace(text, emptySpan(neighbour.span.start), `${line}, `);
    }
    const indented = indentAt(text, neighbour.span.start) + line;
    if (previous) return insertAfterLine(text, previous.span.end, [indented]);
    const header = table.length > 0 ? findSection(layout, table)?.header : undefined;
    if (header) return insertAfterLine(text, header.end, [indented]);
    return replace(text, emptySpan(lineAround(text, neighbour.span.start).start), indented + lineEnding(text));
  }
  const line = `${tomlKey(name)} = ${value}`;
  const inline = findEntry(layout, table)?.value;
  if (inline) return replace(text, inline.span, `{${line}}`);
  if (table.length === 0) return line + lineEnding(text).repeat(text.trim() ? 2 : 1) + text;
  const section = findSection(layout, table);
  if (section) return insertAfterLine(text, section.header.end, [line]);
  return insertSection(text, layout, table, line, order);
}

function insertSection(text: string, { sections }: Layout, table: Keys, line: string, order: KeyOrder): string {
  const eol = lineEnding(text);
  const lines = [`[${dotted(table)}]`, line];
  const previous = sections.findLast(({ path }) => path.length === 0 || order(String(path[0]), table[0] ?? "") <= 0);
  const end = previous ? endOf(previous) : 0;
  if (end > 0) return insertAfterLine(text, end, ["", ...lines]);
  const first = sections[1];
  if (first) return replace(text, emptySpan(lineAround(text, first.header.start).start), lines.join(eol) + eol + eol);
  return (text.trim() ? text.replace(/(\r?\n)*$/, eol + eol) : "") + lines.join(eol) + eol;
}

const endOf = (section: SectionNode): number => section.entries.at(-1)?.span.end ?? section.header.end;

/** Cuts one of the comma-separated `items`, with a comma, or with its line if it has one to itself. */
function cutItem(text: string, items: readonly { readonly span: Span }[], index: number): string {
  const [before, item, after] = [items[index - 1], items[index], items[index + 1]];
  if (!item) return text;
  const lines = wholeLines(text, item.span);
  const around = text.slice(lines.start, item.span.start) + text.slice(item.span.end, lines.end);
  if (/^\s*,?\s*(#.*\s*)?$/.test(around)) return replace(text, lines, "");
  const comma = /^[ \t]*,[ \t]*/.exec(text.slice(item.span.end, lines.end))?.[0].length ?? 0;
  if (before && before.span.end >= lines.start && (!after || after.span.start >= lines.end)) {
    return replace(text, { start: before.span.end, end: item.span.end }, "");
  }
  return replace(text, { start: item.span.start, end: item.span.end + comma }, "");
}

function cutLines(text: string, span: Span): string {
  const lines = wholeLines(text, span);
  const lacksLineEnd = text[lines.end - 1] !== "\n" && lines.start > 0;
  return replace(text, lacksLineEnd ? { start: lineAround(text, lines.start - 1).end, end: lines.end } : lines, "");
}

const cutEntry = (text: string, entry: EntryNode): string =>
  entry.parent ? cutItem(text, entry.parent.entries, entry.parent.entries.indexOf(entry)) : cutLines(text, entry.span);

/** Removes `path` and all below it. A header that this leaves without entries goes too, as Pkg would drop it. */
export const remove =
  (path: Keys): TomlChange =>
  (text) => {
    const find = (): EntryNode | undefined => locate(text).entries.find((entry) => startsWith(entry.path, path));
    for (let entry = find(); entry; entry = find()) text = cutEntry(text, entry);
    for (const { path: keys, entries, header } of locate(text).sections.slice(1).reverse()) {
      if (entries.length > 0 || !(startsWith(keys, path) || samePath(keys, path.slice(0, -1)))) continue;
      const blankBefore = /\n[ \t]*\r?\n$/.test(text.slice(0, header.start));
      const blankAfter = /^[ \t]*\r?\n/.test(text.slice(wholeLines(text, header).end));
      if (blankBefore) text = cutLines(text, { start: header.start - 1, end: header.end });
      else
        text = cutLines(
          text,
          blankAfter && header.start === 0 ? { start: 0, end: wholeLines(text, header).end } : header,
        );
    }
    return text;
  };

/** Adds a string to the array at `path`: in order if the array is sorted, else last. One string becomes an array. */
export const addItem =
  (path: Keys, item: string, order?: KeyOrder): TomlChange =>
  (text) => {
    const value = findEntry(locate(text), path)?.value;
    const items = stringsOf(value);
    if (items.some((other) => other.value === item)) return text;
    const last = items.at(-1);
    if (!value || !last) return setValue(path, tomlArray([item]), order)(text);
    if (value.kind !== "array")
      return replace(text, value.span, `[${text.slice(value.span.start, value.span.end)}, ${tomlString(item)}]`);
    const isSorted = items.length > 1 && items.every((other, index) => (items[index - 1]?.value ?? "") <= other.value);
    const next = isSorted ? items.find((other) => other.value > item) : undefined;
    const beside = next ?? last;
    const indent = indentAt(text, beside.span.start);
    const startsLine = lineAround(text, beside.span.start).start + indent.length === beside.span.start;
    if (next)
      return replace(
        text,
        emptySpan(next.span.start),
        `${tomlString(item)},${startsLine ? lineEnding(text) + indent : " "}`,
      );
    if (!startsLine || lineAround(text, last.span.end).end >= value.span.end)
      return replace(text, emptySpan(last.span.end), `, ${tomlString(item)}`);
    const hasComma = /^\s*,/.test(text.slice(last.span.end, value.span.end));
    const added = insertAfterLine(text, last.span.end, [indent + tomlString(item) + (hasComma ? "," : "")]);
    return hasComma ? added : replace(added, emptySpan(last.span.end), ",");
  };

/** Removes the last occurrence of a string from the array at `path`. */
export const removeItem =
  (path: Keys, item: string): TomlChange =>
  (text) => {
    const value = findEntry(locate(text), path)?.value;
    if (value?.kind !== "array") return text;
    return cutItem(
      text,
      value.items,
      value.items.findLastIndex((other) => other.kind === "string" && other.value === item),
    );
  };

/** Replaces a string in the array, or the one string, at `path`. */
export const replaceItem =
  (path: Keys, item: string, by: string): TomlChange =>
  (text) => {
    const old = stringsOf(findEntry(locate(text), path)?.value).find((other) => other.value === item);
    return old ? replace(text, old.span, tomlString(by)) : text;
  };

/** Renames the last key of `path` wherever it is written. */
export const renameKey =
  (path: Keys, name: string): TomlChange =>
  (text) => {
    const { sections, entries } = locate(text);
    const parts = [...sections, ...entries]
      .filter((node) => startsWith(node.path, path))
      .flatMap((node) => node.key[path.length - 1 - (node.path.length - node.key.length)] ?? []);
    return applyEdits(
      text,
      parts.map(({ span }) => ({ span, text: tomlKey(name) })),
    );
  };
