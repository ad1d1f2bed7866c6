/** A name as messages show it. */
export const quote = (name: string): string => `\`${name}\``;

/** "a", "a and b", "a, b and c". Past `most` items, the rest are counted. */
export function listOf(items: readonly string[], conjunction = "and", most = Infinity): string {
  const shown = items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} more`] : items;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} ${conjunction} ${shown.at(-1)}`;
}

/** "1 project", "2 projects". */
export const countOf = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
