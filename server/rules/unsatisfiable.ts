import { type Group, ownGroups } from "../analysis/groups";
import { projectOf } from "../analysis/projects";
import { chainOf, deadEnd, describeLink, describeTarget, entryFor, type Link } from "../analysis/resolver/explanation";
import type { Fact } from "../analysis/resolver/pubgrub";
import { problemOf, verdictOf } from "../analysis/resolver/resolution";
import { dependsOnJulia, type Failure, type Remedy } from "../analysis/resolver/verdict";
import { settingsAt } from "../analysis/settings";
import { entryAt } from "../analysis/toml-files";
import type { Db } from "../base/memo";
import { dirname } from "../base/paths";
import { listOf, quote } from "../base/prose";
import type { Location } from "../base/text";
import { formatMinor, formatVersion } from "../pkg/version";
import { contains, isBelow } from "../pkg/version-set";
import { widenBounds } from "./edits/widen";
import type { Finding, Fix, Rule } from "./rule";

const MOST_SENTENCES = 5;

function failureOf(db: Db, group: Group): Failure | undefined {
  const verdict = verdictOf(db, group);
  return verdict?.kind === "unsatisfiable" ? verdict : undefined;
}

const isOfMember = ({ participants }: Group, { need }: Fact): boolean =>
  participants.some(({ project, role }) => role === "member" && project === need.file);

const placeOf = (db: Db, file: string, name: string): Location => entryAt(db, file, entryFor(projectOf(db, file), name));

/** A package that cannot resolve by itself takes down all that depend on it. That is said once, in the package. */
function isInherited(db: Db, group: Group, { facts }: Failure): boolean {
  const [only, other] = facts.filter((fact) => isOfMember(group, fact));
  const file = only && !other ? only.target.needs[0]?.file : undefined;
  const own = file === undefined ? undefined : ownGroups(db, file)[0];
  const failure = own && own !== group ? failureOf(db, own) : undefined;
  // With a cycle of local packages, each would otherwise leave it to the next.
  return !!own && !!failure && failure.facts.some((fact) => isOfMember(own, fact) && fact.target.kind !== "project");
}

/** Pkg updates the registries before it resolves, so a version newer than any that they have may yet turn up. */
const awaitsRelease = ({ target, allowed, need }: Fact): boolean =>
  need.file !== undefined && target.kind === "registered" && target.versions.every((version) => isBelow(version, allowed));

function isCertain(db: Db, { root, participants }: Group, { facts, resolvesOn }: Failure): boolean {
  const inferred = participants.filter(({ declared }) => !declared).map(({ project }) => projectOf(db, project).uuid);
  return (
    !facts.some((fact) => awaitsRelease(fact) || inferred.includes(fact.target.uuid)) &&
    (!resolvesOn || settingsAt(db, dirname(root)).juliaVersion !== undefined)
  );
}

const describeRemedy = (remedy: Remedy): string =>
  listOf(remedy.map(({ name, version }) => `${quote(name)} ${formatVersion({ ...version, build: [] })}`));

function wayOut({ facts, remedies, resolvesOn }: Failure): string {
  const ways = [
    ...remedies.slice(0, 2).map((remedy) => `if you allow ${describeRemedy(remedy)}`),
    ...(resolvesOn ? [`on Julia ${formatMinor(resolvesOn)}`] : []),
  ];
  const update = facts.some(awaitsRelease) ? " If that release is new, update the registry." : "";
  return (ways.length > 0 ? ` It resolves ${ways.join(", or ")}.` : "") + update;
}

function messageFor(group: Group, failure: Failure, chain: readonly Link[]): string {
  const { facts, julia } = failure;
  const direct = chain.filter((link) => isOfMember(group, link));
  const rest = chain.filter((link) => !direct.includes(link));
  const [first = "", ...others] = new Set(direct.map(describeTarget));
  const what = others.length > 0 ? `${first} with ${listOf(others)}` : first;
  const where = `${group.isTestTarget ? " for the tests" : ""}${dependsOnJulia(facts) ? ` on Julia ${formatMinor(julia)}` : ""}`;
  const head = `Pkg cannot resolve ${what}${where}`;
  if (rest.length === 0) {
    const end = direct.map((link) => deadEnd(link, julia)).find(Boolean);
    return `${head}${end ? `, ${end}` : ": no registered version is within all the bounds"}.${wayOut(failure)}`;
  }
  const told = (rest.length > MOST_SENTENCES ? rest.filter(({ isPrimary }) => isPrimary) : rest).slice(0, MOST_SENTENCES);
  const more = told.length < rest.length ? ` \`jlproj why ${direct[0]?.target.name}\` has the rest of the proof.` : "";
  return `${head}: ${told.map((link) => describeLink(link, facts, julia)).join("; ")}.${more}${wayOut(failure)}`;
}

function fixFor(db: Db, { root, isTestTarget }: Group, remedy: Remedy, index: number): Fix {
  const projects = problemOf(db, root, isTestTarget)?.problem.projects ?? [];
  const edits = projects.flatMap(({ needs }) => {
    const excluding = needs.flatMap(({ file, name, uuid, allowed }) =>
      remedy.filter((each) => each.uuid === uuid && allowed && !contains(allowed, each.version)).map(({ version }) => ({ file, name, version })),
    );
    return excluding[0] ? [widenBounds(db, excluding[0].file, excluding)] : [];
  });
  return { title: `Allow ${describeRemedy(remedy).replaceAll("`", "")}`, edits, preferred: index === 0 };
}

function findingsIn(db: Db, group: Group, failure: Failure, file: string): Finding[] {
  const chain = chainOf(failure.facts);
  const listed = chain.flatMap((link) => (link.need.file === undefined ? [] : [{ link, place: placeOf(db, link.need.file, link.need.name) }]));
  const message = messageFor(group, failure, chain);
  return listed
    .filter(({ place }) => place.file === file)
    .map((own) => ({
      span: own.place.span,
      message,
      severity: isCertain(db, group, failure) ? "error" : "warning",
      related: listed
        .filter((other) => other !== own)
        .map(({ link, place }) => ({ ...place, message: describeLink(link, failure.facts, failure.julia) })),
      fixes: () => failure.remedies.map((remedy, index) => fixFor(db, group, remedy, index)),
    }));
}

export const unsatisfiable: Rule = {
  code: "unsatisfiable",
  severity: "error",
  manual: {
    summary: "No set of registered versions satisfies the projects that are resolved together.",
    details:
      "Pkg would stop with \"Unsatisfiable requirements\". The finding is on each direct dependency that takes part, and needs a registry in the depot. It is a warning where Pkg might yet succeed: the proof uses a local package that is not declared as one, a bound asks for a release newer than the registry, or no Julia is set and another allowed one works. A package that no registry here has, or that comes from a URL, proves nothing.",
    example: '```toml\n[compat]\nLeft = "1"  # Left 1.x needs Core 0.1, but Right needs Core 0.2\n```',
    fix: "Widen a bound, or move one of the packages to an environment of its own. A quick fix is offered only where the resolver has confirmed that it is enough.",
  },
  project(db, { file }) {
    for (const group of ownGroups(db, file)) {
      const failure = failureOf(db, group);
      // The tests cannot resolve if the package cannot.
      if (failure) return isInherited(db, group, failure) ? [] : findingsIn(db, group, failure, file);
    }
    return [];
  },
};
