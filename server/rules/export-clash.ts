import {
  type Ambiguity,
  ambiguityAt,
  ambiguityOf,
  clashKey,
  clashMentions,
  clashUsages,
} from "../analysis/bindings/clash-uses";
import { type Clash, clashesIn } from "../analysis/bindings/clashes";
import { forwardingTypes } from "../analysis/bindings/forwarding";
import type { Mention } from "../analysis/bindings/occurrences";
import { type Offer, Resolver } from "../analysis/bindings/resolver";
import { juliaVersionsFor } from "../analysis/julia-target";
import { type SourceKind, codeOf } from "../analysis/source/code-kinds";
import { moduleTree } from "../analysis/source/module-tree";
import { locationOf, nameSpan } from "../analysis/source/outlines";
import type { Import } from "../analysis/source/tree";
import type { Db } from "../base/memo";
import { listOf, quote } from "../base/prose";
import { isStandardName } from "../julia/base-names";
import { KNOWN_JULIAS } from "../pkg/stdlibs";
import { formatMinor } from "../pkg/version";
import { insertAfter, isQualifiable, pathText, qualify } from "./edits/names";
import { atMostFor, onJulias } from "./name-wording";
import type { Finding, Fix, Related, Rule } from "./rule";

/** What the using module calls the exporter. */
const qualifierOf = ({ using }: Offer): string => using?.names.at(-1) ?? "Base";

/** One offer of each binding. */
const sidesOf = ({ rivals }: Ambiguity): Offer[] =>
  rivals.filter((offer, index) => rivals.findIndex(({ binding }) => binding.key === offer.binding.key) === index);

function cause(db: Db, code: SourceKind, name: string, ambiguity: Ambiguity): string {
  const sides = sidesOf(ambiguity);
  const since = KNOWN_JULIAS.find(({ minor }) => isStandardName(name, minor));
  const isNewInBase = sides.some(({ using }) => !using) && since && since !== KNOWN_JULIAS[0];
  const label = (side: Offer): string =>
    quote(qualifierOf(side)) + (!side.using && isNewInBase ? ` (from Julia ${formatMinor(since)})` : "");
  const isAlways = ambiguity.julias.length === juliaVersionsFor(db, code.projectFile).length;
  const when = isAlways || isNewInBase ? "" : ` ${onJulias(ambiguity.julias)}`;
  return `${listOf(sides.map(label))} each export a different ${quote(name)}${when}`;
}

const relatedTo = (db: Db, name: string, ambiguity: Ambiguity): Related[] =>
  sidesOf(ambiguity).flatMap(({ using, binding }) =>
    using ? { ...locationOf(db, using), message: `brings in ${quote(`${binding.home.label}.${name}`)}` } : [],
  );

function forwardingFix(db: Db, root: string, name: string, ambiguity: Ambiguity, last: Import): Fix[] {
  const [sides, [julia]] = [sidesOf(ambiguity), ambiguity.julias];
  const types = julia && /^[\p{L}_]/u.test(name) && forwardingTypes(db, new Resolver(db, root, julia), sides);
  if (!types) return [];
  const methods = sides.map(
    (side, index) =>
      `${name}(x::${types[index]}, args...; kwargs...) = ${qualifierOf(side)}.${name}(x, args...; kwargs...)`,
  );
  const title = `Define a local ${quote(name)} that forwards to ${listOf(sides.map((side) => quote(qualifierOf(side))))}`;
  return [{ title, edits: [insertAfter(db, last, methods)] }];
}

function fixesFor(db: Db, root: string, name: string, ambiguity: Ambiguity, use?: Mention): Fix[] {
  // Most people mean the package that they loaded, so Base comes last.
  const sides = sidesOf(ambiguity).sort((a, b) => Number(!a.using) - Number(!b.using));
  const usings = sides.flatMap(({ using }) => using ?? []);
  const last = usings.at(-1);
  if (!last) return [];
  const picks = sides.map(({ using }) => {
    const statement = `using ${using ? pathText(using) : "Base"}: ${name}`;
    return { title: `Add ${quote(statement)}`, edits: [insertAfter(db, using ?? last, [statement])] };
  });
  const qualified = (use && !use.isSugar && isQualifiable(name) ? [use] : []).flatMap((at) =>
    sides.map(qualifierOf).map((module) => ({
      title: `Qualify this use as ${quote(`${module}.${name}`)}`,
      edits: qualify(db, module, [at]),
    })),
  );
  return [...picks, ...qualified, ...forwardingFix(db, root, name, ambiguity, last)];
}

function findingsAtUses(db: Db, code: SourceKind, file: string, clash: Clash): Finding[] {
  const { root, projectFile } = code;
  const { name } = clash;
  const usage = clashUsages(db, root, projectFile).get(clashKey(clash));
  return (clashMentions(db, root, projectFile, file).get(clashKey(clash)) ?? []).flatMap((use) => {
    const ambiguity = ambiguityOf(db, root, clash, usage, use);
    if (!ambiguity) return [];
    return {
      span: use.span,
      severity: atMostFor(code, "error"),
      message: `${cause(db, code, name, ambiguity)}, so this use throws an \`UndefVarError\`. Qualify it, or import one of them by name.`,
      related: relatedTo(db, name, ambiguity),
      fixes: () => fixesFor(db, root, name, ambiguity, use),
    };
  });
}

function findingsAtExports(db: Db, code: SourceKind, file: string, clash: Clash): Finding[] {
  const { root, projectFile } = code;
  const { name } = clash;
  const module = moduleTree(db, root).modules[clash.module];
  const usage = clashUsages(db, root, projectFile).get(clashKey(clash));
  return (module?.exports ?? []).flatMap((exported) => {
    if (exported.name !== name || exported.file !== file || exported.keyword !== "export") return [];
    const ambiguity = ambiguityAt(clash, usage, exported.context);
    if (!ambiguity) return [];
    return {
      span: nameSpan(db, exported),
      severity: atMostFor(code, "warning"),
      message: `${cause(db, code, name, ambiguity)}, so ${quote(module?.name ?? "")} exports a name that it does not have. Import one of them by name.`,
      related: relatedTo(db, name, ambiguity),
      fixes: () => fixesFor(db, root, name, ambiguity),
    };
  });
}

/** One hint on a `using` for all the unused names that it makes ambiguous. */
function hintsAtUsings(db: Db, code: SourceKind, file: string, clashes: readonly Clash[]): Finding[] {
  const { root, projectFile } = code;
  const byPlace = new Map<number, { using: Import; names: Map<string, Ambiguity> }>();
  for (const clash of clashes) {
    const { name, module, versions } = clash;
    const using = versions[0] && sidesOf({ julias: [], rivals: versions[0].offers }).at(-1)?.using;
    if (using?.file !== file || clashUsages(db, root, projectFile).has(clashKey(clash))) continue;
    if (moduleTree(db, root).modules[module]?.exports.some((exported) => exported.name === name)) continue;
    const ambiguity = ambiguityAt(clash, undefined, using.context);
    if (!ambiguity) continue;
    const group = byPlace.get(using.place) ?? { using, names: new Map<string, Ambiguity>() };
    byPlace.set(using.place, group);
    group.names.set(name, ambiguity);
  }
  return [...byPlace.values()].map(({ using, names }) => {
    const all = [...names];
    const others = new Set(all.flatMap(([, ambiguity]) => sidesOf(ambiguity).map(qualifierOf)));
    const own = using.names.at(-1) ?? "";
    others.delete(own);
    const [what, it] = names.size > 1 ? ["They are", "each"] : ["It is", "it"];
    return {
      span: nameSpan(db, using),
      severity: "hint",
      message: `${quote(own)} exports ${listOf([...names.keys()].sort().map(quote), "and", 5)} with another meaning than ${listOf([...others].map(quote), "or")}. ${what} not used here yet; a use must qualify ${it} or import it by name.`,
      fixes: () =>
        all.slice(0, MOST_NAMES_WITH_FIXES).flatMap(([name, ambiguity]) => fixesFor(db, root, name, ambiguity)),
    };
  });
}

const MOST_NAMES_WITH_FIXES = 3;

function check(db: Db, file: string): Finding[] {
  const code = codeOf(db, file);
  const clashes = clashesIn(db, code.root, code.projectFile);
  const findings = [
    ...clashes.flatMap((clash) => [
      ...findingsAtUses(db, code, file, clash),
      ...findingsAtExports(db, code, file, clash),
    ]),
    ...hintsAtUsings(db, code, file, clashes),
  ];
  // A file that is included twice meets each clash twice.
  return [...new Map(findings.map((finding) => [`${finding.span.start} ${finding.message}`, finding])).values()];
}

export const exportClash: Rule = {
  code: "export-clash",
  severity: "error",
  manual: {
    summary: "A name that two `using`s export as different bindings is used unqualified.",
    details: [
      "Julia binds such a name to neither, and a use of it throws an `UndefVarError`. Base takes part, so a new release of Julia can break working code, as 1.9 did with `stack`. One binding that arrives by two routes (an import, a `const` alias, `@reexport`) is no clash, and a definition, an explicit import or a local variable of that name removes one.",
      "Each use is an error, or a warning in a script. An `export` of the name is a warning. While the name is unused, the later `using` gets a hint.",
      "Both packages' source must be on this disk: in the repository, in the depot at the manifest's version, or among the standard libraries of an installed Julia. Uses are not reported in quoted code, in the arguments of an unknown macro, in `try`, or under a test of `VERSION`, `isdefined` or a constant in capitals. A module with a computed `include` or `import` is not checked.",
    ].join("\n\n"),
    example: "```julia\nusing Frames, Lists  # both export head\nhead(table)\n```",
    fix: "Pick one with `using Frames: head`, or qualify the use. If the two functions take different types first, a local function can forward to both.",
  },
  source: check,
};
