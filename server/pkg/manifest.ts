/** A manifest as Pkg reads it, in format 1, 2.0 or 2.1. It holds no positions, and leaves out what is ill-typed. */
import { entriesIn, isTable, stringIn, stringsIn, type TomlTable } from "../toml/values";
import { isUuid, type Listing } from "./project";
import { parseVersion, type Version } from "./version";

export interface ManifestPackage {
  readonly name: string;
  /** In lower case. */
  readonly uuid: string;
  /** Absent for most standard libraries before Julia 1.11. */
  readonly version?: Version;
  /** As written: relative to the manifest's directory, or absolute. */
  readonly path?: string;
  /** `git-tree-sha1`. */
  readonly tree?: string;
  readonly repo?: { readonly url: string; readonly rev?: string; readonly subdir?: string };
  readonly deps: Listing;
  readonly weakdeps: Listing;
  /** From an extension's name to its triggers. */
  readonly extensions: ReadonlyMap<string, readonly string[]>;
  readonly pinned: boolean;
  /** The TOML path of its table, such as `["deps", "X", 0]`. */
  readonly key: readonly (string | number)[];
}

export interface Manifest {
  readonly juliaVersion?: Version;
  readonly projectHash?: string;
  /** By name. Packages with different UUIDs may share one. */
  readonly packages: ReadonlyMap<string, readonly ManifestPackage[]>;
}

const uuid = (value: unknown): string | undefined => (isUuid(value) ? value.toLowerCase() : undefined);
const version = (value: unknown): Version | undefined => (typeof value === "string" ? parseVersion(value) : undefined);
const items = (value: unknown): readonly unknown[] => (Array.isArray(value) ? value : []);

export function readManifest(table: TomlTable): Manifest {
  // Format 1 has the packages at the top level.
  const prefix = table.manifest_format === undefined ? [] : ["deps"];
  const listed = new Map(entriesIn(prefix.length > 0 ? table.deps : table));

  function uuidOf(name: string): string | undefined {
    const [only, other] = items(listed.get(name));
    return isTable(only) && other === undefined ? uuid(only.uuid) : undefined;
  }

  /** A list of names where each is unambiguous in this manifest, and otherwise a table of UUIDs. */
  const listing = (value: unknown): Listing =>
    isTable(value)
      ? new Map(entriesIn(value).map(([name, id]) => [name, uuid(id)]))
      : new Map(stringsIn(value).map((name) => [name, uuidOf(name)]));

  function readPackage(name: string, entry: unknown, index: number): ManifestPackage[] {
    if (!isTable(entry) || !isUuid(entry.uuid)) return [];
    const url = stringIn(entry["repo-url"]);
    const repo = { rev: stringIn(entry["repo-rev"]), subdir: stringIn(entry["repo-subdir"]) };
    return [
      {
        name,
        uuid: entry.uuid.toLowerCase(),
        version: version(entry.version),
        path: stringIn(entry.path),
        tree: stringIn(entry["git-tree-sha1"]),
        repo: url === undefined ? undefined : { url, ...repo },
        deps: listing(entry.deps),
        weakdeps: listing(entry.weakdeps),
        extensions: new Map(
          entriesIn(entry.extensions).map(([extension, triggers]) => [extension, stringsIn(triggers)]),
        ),
        pinned: entry.pinned === true,
        key: [...prefix, name, index],
      },
    ];
  }

  const packages = new Map<string, ManifestPackage[]>();
  for (const [name, value] of listed) {
    const found = items(value).flatMap((entry, index) => readPackage(name, entry, index));
    if (found.length > 0) packages.set(name, found);
  }
  return { juliaVersion: version(table.julia_version), projectHash: stringIn(table.project_hash), packages };
}

/** The entry for a dependency. Without a UUID, the name must be unambiguous. */
export function manifestPackage(manifest: Manifest, name: string, uuid?: string): ManifestPackage | undefined {
  const named = manifest.packages.get(name) ?? [];
  if (uuid !== undefined) return named.find((entry) => entry.uuid === uuid);
  return named.length === 1 ? named[0] : undefined;
}

export const manifestPackages = (manifest: Manifest): ManifestPackage[] => [...manifest.packages.values()].flat();
