/** Adds registries and manifests to fixtures, in a shorter form than their TOML. */
import { uuidOf } from "./fixture";
import { registryFiles } from "./registries";

/** The fixture with more files, each given as `{ path: text }`. */
export function plus(fixture: string, ...more: Record<string, string>[]) {
  const indent = /^ *(?=#>)/m.exec(fixture)[0];
  const added = more.flatMap(Object.entries).map(([path, text]) => `#> ${path}\n${text}`);
  return `${fixture.trimEnd()}\n${added.join("").replace(/^(?=.)/gm, indent)}`;
}

/** See `registryFiles`. */
export const registry = (packages) =>
  Object.fromEntries(
    Object.entries(registryFiles(packages, uuidOf)).map(([path, text]) => [`~/.julia/registries/Local/${path}`, text]),
  );

export const TREE = "a".repeat(40);

/** `packages` maps a name to a registered version, or to the fields of its entry. */
export function manifest(path: string, packages, header = 'julia_version = "1.12.0"') {
  const entries = Object.entries(packages).map(([name, given]) => {
    const fields = typeof given === "string" ? { version: given } : given;
    const all = { uuid: uuidOf(name), "git-tree-sha1": fields.path ? undefined : TREE, ...fields };
    const lines = Object.entries(all).flatMap(([key, value]) =>
      value === undefined ? [] : `${key} = ${JSON.stringify(value)}\n`,
    );
    return `[[deps.${name}]]\n${lines.join("")}`;
  });
  return { [path]: `${header}\nmanifest_format = "2.0"\n${entries.join("")}` };
}
