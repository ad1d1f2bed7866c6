/** Compares the methods of a package or an extension with each other, and with those that are loaded beside them. */
import { type Db, query } from "../../base/memo";
import { parseExpression } from "../../julia/parser";
import type { Node } from "../../julia/syntax";
import { formatVersion, type Version } from "../../pkg/version";
import type { Binding, SourceModule } from "../bindings/binding";
import { packageLoadedFrom } from "../bindings/loading";
import { targetJulia } from "../julia-target";
import type { Package } from "../projects";
import { holds, runTogether } from "../source/guards";
import { moduleTree } from "../source/module-tree";
import type { PrecompileCall } from "../source/tree";
import { areSameMethod, type Family, type Method, MethodReader, methodsIn } from "./method-table";
import { dependenciesAmong, relativesOf, type Rival } from "./rivals";
import type { Maker, Signature } from "./signatures";
import { somePart } from "./types";

export interface Overwrite {
  readonly later: Method;
  readonly earlier: Method;
  /** The tree that holds the earlier method, if it is another. */
  readonly rival: Rival | undefined;
}

export interface Piracy {
  readonly method: Method;
  /** The module that owns the function, if that is known. */
  readonly owner: string | undefined;
}

export interface Review {
  readonly overwrites: readonly Overwrite[];
  readonly piracies: readonly Piracy[];
}

const picksMethod = (node: Node): boolean => /^(?:methods|@?which)$/.test(node.text) || node.args.some(picksMethod);

/** Whether a call of `delete_method` may remove a method of that function: it names it, or names none. */
const mayDelete = ({ code }: PrecompileCall, name: string): boolean =>
  code.includes(name) || !picksMethod(parseExpression(code));

class Reviewer {
  readonly overwrites: Overwrite[] = [];
  readonly piracies: Piracy[] = [];
  private readonly reader: MethodReader;
  private readonly version: string;
  private readonly relatives: readonly Rival[];
  private readonly deletions: readonly PrecompileCall[];

  constructor(
    private readonly db: Db,
    private readonly root: string,
    private readonly own: Package,
    private readonly julia: Version,
  ) {
    this.reader = new MethodReader(db, { root, manifest: undefined }, julia);
    this.version = formatVersion(julia);
    this.relatives = relativesOf(own, root);
    this.deletions = moduleTree(db, root).precompileCalls.filter(
      ({ kind, context }) => kind === "delete-method" && holds(context.guard, julia) !== false,
    );
    for (const [id, family] of this.reader.families()) this.review(id, family);
  }

  private review(id: string, { subject, makers }: Family): void {
    const isPrivate = subject.isKnown && this.isHere(subject);
    if (isPrivate && makers.length === 1) return;
    const seen = new Map<string, { maker: Maker; signature: Signature }[]>();
    for (const maker of makers) {
      const { length } = this.overwrites;
      const signatures = this.reader.signatures(maker);
      for (const signature of signatures) {
        const alike = seen.get(signature.key) ?? [];
        seen.set(signature.key, alike);
        const isRepeat = alike.findLast((earlier) =>
          this.note(
            this.reader.method(maker, signature),
            this.reader.method(earlier.maker, earlier.signature),
            undefined,
          ),
        );
        alike.push({ maker, signature });
        if (!isRepeat && !isPrivate) this.compareAbroad(id, maker, signature);
      }
      const pirated =
        isPrivate || this.overwrites.length > length ? undefined : signatures.find((each) => this.isPiracy(each));
      if (!pirated) continue;
      const owner = subject.isKnown || subject.home.kind === "opaque" ? subject.home.label : undefined;
      this.piracies.push({ method: this.reader.method(maker, pirated), owner });
    }
  }

  /** Records an overwrite, if that is what the two methods come to. */
  private note(later: Method, earlier: Method, rival: Rival | undefined): boolean {
    const { context, order, name } = later.maker;
    const since = rival ? -1 : earlier.maker.order;
    const isOverwrite =
      areSameMethod(later, earlier) &&
      !context.inTry &&
      !earlier.maker.context.inTry &&
      runTogether(context.guard, earlier.maker.context.guard, this.julia) &&
      !this.deletions.some((call) => call.order > since && call.order < order && mayDelete(call, name));
    if (isOverwrite) this.overwrites.push({ later, earlier, rival });
    return isOverwrite;
  }

  private compareAbroad(family: string, maker: Maker, signature: Signature): void {
    const owners: SourceModule[] = [];
    let namesOwnPackage = false;
    const isOursAlone = somePart(signature.type, (part) => {
      if (part.kind !== "named" || part.binding.home.kind !== "source") return false;
      const { binding } = part;
      if (binding.isKnown && this.isHere(binding)) return true;
      if (!this.isOwned(binding)) owners.push(part.binding.home);
      else namesOwnPackage ||= binding.isKnown;
      return false;
    });
    if (isOursAlone) return;
    for (const rival of [...this.relatives, ...dependenciesAmong(this.db, this.root, owners, namesOwnPackage)]) {
      const alike = methodsIn(this.db, rival.root, rival.manifest, this.version, family).get(signature.key);
      if (alike?.some((earlier) => this.note(this.reader.method(maker, signature), earlier, rival))) return;
    }
  }

  /** As for Aqua.jl, a symbol such as the `:mine` in `Val{:mine}` counts as the package's own. */
  private isPiracy({ type }: Signature): boolean {
    return !somePart(type, (part) => {
      if (part.kind === "value") return part.text.startsWith(":");
      if (part.kind !== "named" || !this.isOwned(part.binding)) return false;
      return part.binding.isKnown || !this.reader.provenances.isForeign(part.binding);
    });
  }

  private isHere({ home }: Binding): boolean {
    return home.kind === "source" && home.root === this.root;
  }

  /** Whether it belongs to the package or to one of its extensions, or was followed no further than one. */
  private isOwned({ home }: Binding): boolean {
    return home.key.startsWith(`${this.own.uuid}:`);
  }
}

/** Before this, Julia never loads an extension by itself. */
const FIRST_WITH_EXTENSIONS = 9;

/** `root` is the entry file of a package or of an extension. */
export const reviewOf = query((db, root: string): Review => {
  const own = packageLoadedFrom(db, root);
  const julia = targetJulia(db, own?.project);
  if (!own || (root !== own.entry && julia.minor < FIRST_WITH_EXTENSIONS)) return { overwrites: [], piracies: [] };
  const { overwrites, piracies } = new Reviewer(db, root, own, julia);
  return { overwrites, piracies };
});
