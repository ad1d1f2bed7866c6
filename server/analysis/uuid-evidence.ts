/** What says that a listed UUID is right or wrong. */
import { distance } from "fastest-levenshtein";
import type { Db } from "../base/memo";
import { quote } from "../base/prose";
import { stdlibName, stdlibUuid } from "../pkg/stdlibs";
import type { TomlPath } from "../toml/layout";
import { registries } from "./depot/registries";
import { localDependencies, siblingNamed } from "./local-packages";
import { manifestFileOf, manifestOf } from "./manifests";
import { packageOf, projectOf } from "./projects";
import { isIndependent } from "./settings";

export interface Authority {
  readonly uuid: string;
  /** Completes "… has the UUID". */
  readonly subject: string;
  /** Otherwise the entry may be of another package with the same name, which we cannot see. */
  readonly isCertain: boolean;
  readonly entry?: { readonly file: string; readonly path: TomlPath };
}

/** Random UUIDs differ in about thirty characters. */
const MOST_SLIPS = 6;

/** What contradicts the UUID that a project lists for `name`, if anything does. */
export function contradiction(db: Db, project: string, name: string, uuid: string): Authority | undefined {
  const localPackage = (file: string | undefined, isCertain: boolean): Authority | undefined => {
    const right = file && !projectOf(db, file).broken ? packageOf(db, file)?.uuid : undefined;
    return file && right && right !== uuid
      ? { uuid: right, subject: `the local package ${quote(name)}`, isCertain, entry: { file, path: ["uuid"] } }
      : undefined;
  };
  const local = localDependencies(db, project).get(name);
  if (local?.declared) return localPackage(local.project, true);
  if (stdlibUuid(name) === uuid || projectOf(db, project).sources.has(name)) return undefined;

  const locked = manifestOf(db, project)?.packages.get(name) ?? [];
  const registered = registries(db).named(name);
  if ([...locked, ...registered].some((entry) => entry.uuid === uuid)) return undefined;
  if (local) return localPackage(local.project, true);

  const standard = stdlibUuid(name);
  if (standard) return { uuid: standard, subject: `the standard library ${quote(name)}`, isCertain: true };
  const manifest = manifestFileOf(db, project);
  if (locked[0] && manifest) {
    return {
      uuid: locked[0].uuid,
      subject: `${quote(name)} in the manifest`,
      isCertain: true,
      entry: { file: manifest, path: [...locked[0].key, "uuid"] },
    };
  }
  const isSurelyWrong = (right: string): boolean =>
    distance(right, uuid) <= MOST_SLIPS || (stdlibName(uuid) ?? registries(db).nameOf(uuid)) !== undefined;
  const sibling = isIndependent(db, project) ? undefined : localPackage(siblingNamed(db, project, name), false);
  if (sibling) return { ...sibling, isCertain: isSurelyWrong(sibling.uuid) };
  const [entry] = registered;
  return (
    entry && {
      uuid: entry.uuid,
      subject: `the registered package ${quote(name)}`,
      isCertain: isSurelyWrong(entry.uuid),
    }
  );
}
