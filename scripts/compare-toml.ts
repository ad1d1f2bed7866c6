// Usage: node scripts/run.mjs scripts/compare-toml.ts FOLDER
// On each TOML file under FOLDER that smol-toml accepts, the locator must find the same keys with the same values.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { locate } from "../server/toml/locate";
import { isTable, parseToml } from "../server/toml/values";

/** Every leaf with its path. An empty table or array is a leaf. */
function leavesOf(value, path = []) {
  const below = Array.isArray(value) ? [...value.entries()] : isTable(value) ? Object.entries(value) : undefined;
  if (below?.length) return below.flatMap(([key, item]) => leavesOf(item, [...path, key]));
  return path.length > 0 ? [[JSON.stringify(path), below ? "empty" : { value }]] : [];
}

/** The same from the locator. What it does not decode, smol-toml reads again from the located span. */
function locatedLeaves(text) {
  const { sections, entries } = locate(text);
  const reread = ({ start, end }) => parseToml(`v = ${text.slice(start, end)}`).table?.v;
  function ofValue(node, path) {
    if (node?.kind === "array" && node.items.length > 0)
      return node.items.flatMap((item, index) => ofValue(item, [...path, index]));
    if (node?.kind === "table" && node.entries.length > 0) return [];
    const isEmpty = node?.kind === "array" || node?.kind === "table";
    const isMisread = node?.kind === "string" && node.value !== reread(node.span);
    return [[JSON.stringify(path), isEmpty ? "empty" : { value: isMisread ? undefined : node && reread(node.span) }]];
  }
  const hasContent = ({ path }) =>
    [...sections, ...entries].some(
      (other) => other.path.length > path.length && path.every((key, index) => other.path[index] === key),
    );
  const emptyTables = sections.slice(1).filter((section) => !hasContent(section));
  return [
    ...entries.flatMap(({ value, path }) => ofValue(value, path)),
    ...emptyTables.map(({ path }) => [JSON.stringify(path), "empty"]),
  ];
}

const [folder] = process.argv.slice(2);
if (!folder) throw new Error("Usage: node scripts/run.mjs scripts/compare-toml.ts FOLDER");
const counts = { agree: 0, differ: 0, rejected: 0 };
for (const name of readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".toml"))) {
  const text = readFileSync(join(folder, name), "utf8").replace(/^\ufeff/, "");
  const { table } = parseToml(text);
  const outcome = !table
    ? "rejected"
    : isDeepStrictEqual(new Map(leavesOf(table)), new Map(locatedLeaves(text)))
      ? "agree"
      : "differ";
  if (outcome !== "agree")
    console.log(`${name}: ${outcome === "differ" ? "the locator differs" : "smol-toml rejects it"}`);
  counts[outcome]++;
}
console.log(`${counts.agree} files agree, ${counts.differ} differ, and smol-toml rejects ${counts.rejected}`);
process.exitCode = counts.differ > 0 || counts.agree === 0 ? 1 : 0;
