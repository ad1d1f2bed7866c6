/** The facts of a proof as a chain of plain sentences. */
import { listOf, quote } from "../../base/prose";
import { type Project, sectionOf } from "../../pkg/project";
import { formatMinor, formatVersion, type Version } from "../../pkg/version";
import { bit, highestBit, type Mask, newestIn, versionsIn } from "../../pkg/version-mask";
import { ANY_VERSION, describeJulias, describeVersions, isBelow, isSubset, union, type VersionSet } from "../../pkg/version-set";
import type { Fact, Package } from "./pubgrub";

/** What one package asks of another, over all its versions in the proof. */
export interface Link extends Fact {
  /** It is on the way that the newest allowed versions take. The others rule out older ones. */
  readonly isPrimary: boolean;
}

const isBounded = (allowed: VersionSet): boolean => !isSubset(ANY_VERSION, allowed);

const meeting = ({ target, need, allowed }: Fact): Mask => target.matching({ ...need, allowed });

/** The versions of a package that the projects' own bounds leave. */
const withinBounds = (facts: readonly Fact[], pkg: Package): Mask =>
  facts
    .filter(({ target, need }) => target === pkg && need.file !== undefined)
    .reduce((mask, fact) => mask & meeting(fact), pkg.available);

function merged(facts: readonly Fact[]): Fact[] {
  const byPair = new Map<string, Fact>();
  for (const fact of facts) {
    const key = `${fact.dependent.uuid} ${fact.target.uuid} ${fact.need.weak}`;
    const other = byPair.get(key);
    const of = (fact.of & withinBounds(facts, fact.dependent)) | (other?.of ?? 0n);
    if (of) byPair.set(key, { ...fact, of, allowed: other ? union(other.allowed, fact.allowed) : fact.allowed });
  }
  return [...byPair.values()];
}

/** Depth first from the projects, so that each sentence goes on from the one before. */
export function chainOf(facts: readonly Fact[]): Link[] {
  const pending = new Set(merged(facts));
  const chain: Link[] = [];

  function follow(pkg: Package, within: Mask, isPrimary: boolean): void {
    const own = [...pending].filter(({ dependent }) => dependent === pkg);
    for (const fact of own) pending.delete(fact);
    const spoken = own.reduce((mask, { of }) => mask | (of & within), 0n);
    const newest = spoken ? bit(highestBit(spoken)) : 0n;
    const rank = ({ of }: Fact): number => highestBit(of);
    for (const fact of own.sort((a, b) => rank(b) - rank(a) || a.target.name.localeCompare(b.target.name))) {
      const link = { ...fact, isPrimary: isPrimary && (fact.of & newest) !== 0n };
      chain.push(link);
      // A bound on a project's direct dependency is told with that dependency, not on the way.
      const isDirect = fact.need.file === undefined && isListed(fact.target);
      if (!fact.need.weak && !isDirect) follow(fact.target, meeting(fact), link.isPrimary);
    }
  }

  const isListed = (pkg: Package): boolean => facts.some(({ target, need }) => target === pkg && need.file !== undefined && !need.weak);
  const isTop = ({ dependent }: Fact): boolean => dependent.kind === "project" && !isListed(dependent);
  for (const { dependent } of [...[...pending].filter(isTop), ...pending]) follow(dependent, -1n, true);
  return chain;
}

/** A build number says nothing that a bound could. */
const plain = (version: Version): string => formatVersion({ ...version, build: [] });

/** "1.2.0 to 1.4.3 and 2.0.0": runs of neighbours among the versions that can be chosen. */
function describeRuns({ versions, available }: Package, mask: Mask): string {
  const runs: Version[][] = [];
  let isInRun = false;
  for (const [index, version] of versions.entries()) {
    if (!(available & bit(index))) continue;
    const isMember = (mask & bit(index)) !== 0n;
    if (isMember && !isInRun) runs.push([]);
    if (isMember) runs.at(-1)?.push(version);
    isInRun = isMember;
  }
  const words = runs.map((run) => [...new Set([...run.slice(0, 1), ...run.slice(-1)].map(plain))].join(" to "));
  return words.length > 2 ? `in ${versionsIn(versions, mask & available).length} of its versions` : listOf(words);
}

/** "`Plots` 1.38 to 1.x", or the name alone where any version will do. */
export function describeTarget({ target, allowed }: Fact): string {
  const name = target.kind === "julia" ? "Julia" : quote(target.name);
  if (!isBounded(allowed)) return name;
  return `${name} ${target.kind === "julia" ? describeJulias(allowed) : describeVersions(allowed)}`;
}

/** Why nothing meets a fact, if nothing does. */
export function deadEnd(fact: Fact, julia: Version): string | undefined {
  const { target } = fact;
  const met = meeting(fact);
  if (met & target.available || target.kind === "julia") return undefined;
  const newest = newestIn(target.versions, target.available);
  if (met || !newest) return met ? "which is yanked" : "which has no registered version";
  if (target.kind === "stdlib") return `but Julia ${formatMinor(julia)} ships ${plain(newest)}`;
  if (target.kind === "project") return `but the local one is ${plain(newest)}`;
  return isBelow(newest, fact.allowed) ? `but the newest registered is ${plain(newest)}` : "which is not registered";
}

/** "`L` 1.0.0 to 1.1.0 needs `C` 0.1.x" */
export function describeLink(link: Fact, facts: readonly Fact[], julia: Version): string {
  const { dependent, of, need } = link;
  const isEveryVersion = dependent.kind !== "registered" || (withinBounds(facts, dependent) & ~of) === 0n;
  const bound = facts.find(({ target, need: { file }, allowed }) => target === dependent && file !== undefined && isBounded(allowed));
  const subject = !isEveryVersion
    ? `${quote(dependent.name)} ${describeRuns(dependent, of)}`
    : bound && dependent.kind === "registered"
      ? describeTarget(bound)
      : quote(dependent.name);
  const end = deadEnd(link, julia);
  return `${subject} ${need.weak ? "works only with" : "needs"} ${describeTarget(link)}${end ? `, ${end}` : ""}`;
}

/** Where a project states a need: its bound, else its listing. */
export const entryFor = (project: Project, name: string): [section: string, name: string] => [
  project.compat.has(name) ? "compat" : (sectionOf(project, name) ?? "deps"),
  name,
];
