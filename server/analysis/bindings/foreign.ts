/** What one tree asks of another. Each answer is a query, so an edit reaches only the trees that use what it changed. */
import equal from "fast-deep-equal/es6";
import { type Db, query } from "../../base/memo";
import { parseVersion, release } from "../../pkg/version";
import type { Binding, Namespace } from "./binding";
import { type Exports, UNKNOWN_EXPORTS } from "./exports";
import { Resolver } from "./resolver";
import { namesOf } from "./statements";

function resolverAt(
  db: Db,
  root: string,
  manifest: string | undefined,
  version: string,
  key: string,
): [Resolver, Namespace] {
  const resolver = new Resolver(db, root, parseVersion(version) ?? release(1), manifest);
  const index = namesOf(db, root).byKey.get(key)?.module.index;
  const label = key.slice(key.lastIndexOf(":") + 1);
  return [resolver, index === undefined ? { kind: "opaque", key, label } : resolver.module(index)];
}

export const foreignMember = query(
  (db, root: string, manifest: string | undefined, version: string, key: string, name: string): Binding | undefined => {
    const [resolver, module] = resolverAt(db, root, manifest, version, key);
    return resolver.resolve(module, [name]);
  },
  { equals: equal, onCycle: () => undefined },
);

export const foreignExports = query(
  (db, root: string, manifest: string | undefined, version: string, key: string): Exports => {
    const [resolver, module] = resolverAt(db, root, manifest, version, key);
    return resolver.exportsOf(module);
  },
  { equals: equal, onCycle: () => UNKNOWN_EXPORTS },
);

export const foreignBindings = query(
  (db, root: string, manifest: string | undefined, version: string, key: string): ReadonlyMap<string, Binding> => {
    const [resolver, module] = resolverAt(db, root, manifest, version, key);
    return resolver.exportedBindings(module);
  },
  { equals: equal, onCycle: () => new Map() },
);
