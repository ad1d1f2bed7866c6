/** One registry: the list of packages in its `Registry.toml`, and a way to read its other files. */
import type { Work } from "../base/background";
import { entriesIn, isTable, parseToml } from "../toml/values";

/** The text of a file, by its path from the registry's root. */
export type RegistryFiles = (path: string) => string | undefined;

export interface RegistryEntry {
  readonly name: string;
  readonly uuid: string;
  /** The package's folder in the registry. */
  readonly path: string;
}

export interface Registry {
  readonly name: string;
  /** By UUID. */
  readonly entries: ReadonlyMap<string, RegistryEntry>;
  readonly read: RegistryFiles;
}

const ENTRIES_PER_SLICE = 2000;
const PACKAGES_HEADER = /^\[packages\]\r?\n/m;

/**
 * Reads the entries in the form that registry tools write, or gives up. The TOML parser cannot be paused, and on
 * General it would hold up the server.
 */
function* usualEntries(text: string, start: number): Work<Map<string, RegistryEntry> | undefined> {
  const line = /([0-9a-f-]{36}) = \{ name = "([^"\\\n]*)", path = "([^"\\\n]*)" \}(?:\s*\n|\s*$)/y;
  const entries = new Map<string, RegistryEntry>();
  for (line.lastIndex = start; line.lastIndex < text.length;) {
    const match = line.exec(text);
    if (!match) return undefined;
    const uuid = match[1] ?? "";
    entries.set(uuid, { uuid, name: match[2] ?? "", path: match[3] ?? "" });
    if (entries.size % ENTRIES_PER_SLICE === 0) yield;
  }
  return entries;
}

function anyEntries(packages: unknown): Map<string, RegistryEntry> {
  const entries = new Map<string, RegistryEntry>();
  for (const [key, entry] of entriesIn(packages)) {
    if (!isTable(entry) || typeof entry.name !== "string" || typeof entry.path !== "string") continue;
    const uuid = key.toLowerCase();
    entries.set(uuid, { uuid, name: entry.name, path: entry.path });
  }
  return entries;
}

/** Nothing, if `Registry.toml` is missing or damaged. */
export function* openRegistry(read: RegistryFiles): Work<Registry | undefined> {
  const text = read("Registry.toml") ?? "";
  yield;
  const header = PACKAGES_HEADER.exec(text);
  const usual = header ? yield* usualEntries(text, header.index + header[0].length) : undefined;
  const { table } = parseToml(usual ? text.slice(0, header?.index) : text);
  if (typeof table?.name !== "string") return undefined;
  return { name: table.name, entries: usual ?? anyEntries(table.packages), read };
}
