/** A manifest's `project_hash`. It hashes bounds as Pkg prints them, so their ends keep the number of parts that Pkg's do. */
import { createHash } from "node:crypto";
import { type CompatRange, compatRanges } from "./compat";
import { isStrongDependency, type Project } from "./project";
import type { Version } from "./version";
import type { Bound } from "./version-set";

const ANY: CompatRange = { lower: [], upper: [] };

/** Compares the parts that both have. */
function compareShared(a: Bound, b: Bound): number {
  const index = a.findIndex((part, at) => at < b.length && part !== b[at]);
  return index < 0 ? 0 : (a[index] ?? 0) - (b[index] ?? 0);
}

const compareLower = (a: Bound, b: Bound): number => compareShared(a, b) || a.length - b.length;
const compareUpper = (a: Bound, b: Bound): number => compareShared(a, b) || b.length - a.length;
const padded = (bound: Bound): string => [...bound, 0, 0, 0].slice(0, 3).join(".");

/** `1.2.0 - 1.2` is just `1.2`. */
const rangeOf = (lower: Bound, upper: Bound): CompatRange => ({
  lower: padded(lower) === padded(upper) ? upper : lower,
  upper,
});

/** Neighbours join only where their ends have as many parts. */
function isJoinable(upper: Bound, lower: Bound): boolean {
  const reach =
    upper.length === lower.length ? upper.map((part, at) => (at === upper.length - 1 ? part + 1 : part)) : upper;
  return compareShared(reach, lower) >= 0;
}

function joined(ranges: readonly CompatRange[]): CompatRange[] {
  const sorted = ranges
    .map(({ lower, upper }) => rangeOf(lower, upper))
    .filter(({ lower, upper }) => compareShared(lower, upper) <= 0)
    .sort((a, b) => compareLower(a.lower, b.lower) || compareUpper(a.upper, b.upper));
  const result: CompatRange[] = [];
  for (const range of sorted) {
    const last = result.at(-1);
    if (!last || !isJoinable(last.upper, range.lower)) result.push(range);
    else if (compareUpper(last.upper, range.upper) < 0)
      result[result.length - 1] = { lower: last.lower, upper: range.upper };
  }
  return result.map(({ lower, upper }) => rangeOf(lower, upper));
}

const intersection = (a: readonly CompatRange[], b: readonly CompatRange[]): CompatRange[] =>
  joined(
    a.flatMap((left) =>
      b.map((right) => ({
        lower: compareLower(left.lower, right.lower) < 0 ? right.lower : left.lower,
        upper: compareUpper(left.upper, right.upper) < 0 ? left.upper : right.upper,
      })),
    ),
  );

function printed(ranges: readonly CompatRange[], hyphen: string): string {
  const items = ranges.map(({ lower, upper }) => {
    if (lower.length === 0) return upper.length === 0 ? "*" : `0${hyphen.trimEnd()}${padded(upper)}`;
    if (upper.length === 0) return `${padded(lower)}${hyphen}*`;
    return [...new Set([lower.join("."), upper.join(".")])].join(hyphen);
  });
  return items.length > 1 ? `[${items.join(", ")}]` : (items[0] ?? "∅");
}

const boundIn = (project: Project, name: string): CompatRange[] =>
  joined(compatRanges(project.compat.get(name) ?? "") ?? [ANY]);

type Entry = readonly [name: string, value: string | undefined];

const lines = (entries: Iterable<Entry>): string =>
  [...new Map(entries)]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, value]) => `${name}=${value}\n`)
    .join("");

const strongDeps = (project: Project): Entry[] =>
  [...project.deps].filter(([name]) => isStrongDependency(project, name));

function projectText(project: Project, minor: number): string {
  const bounds = [...project.compat.keys()].map((name): Entry => [
    name,
    printed(boundIn(project, name), minor < 11 ? "-" : " - "),
  ]);
  return lines(minor < 9 ? project.deps : strongDeps(project)) + lines(bounds);
}

function workspaceText(projects: readonly Project[]): string {
  const own = ({ name, uuid }: Project): Entry[] => (name !== undefined && uuid !== undefined ? [[name, uuid]] : []);
  const deps = projects.flatMap((project) => [...own(project), ...strongDeps(project)]);
  const weakdeps = projects.flatMap((project) => [...project.weakdeps]);
  const bounds = [...new Set([...deps, ...weakdeps].map(([name]) => name))].map((name): Entry => {
    const ranges = projects.map((project) => boundIn(project, name)).reduce(intersection);
    return [name, printed(ranges, " - ")];
  });
  return [deps, weakdeps, bounds].map(lines).join("\n");
}

/** What the Pkg of `julia` records for a project, with the other members of its workspace from Julia 1.12. */
export function projectHash(root: Project, members: readonly Project[], julia: Version): string {
  const text = julia.minor < 12 ? projectText(root, julia.minor) : workspaceText([root, ...members]);
  return createHash("sha1").update(text).digest("hex");
}
