/**
 * Finds where a file means the global of a given name. Where Julia's scoping cannot be followed, as in the arguments of
 * an unknown macro, it errs towards finding nothing.
 */
import type { Span } from "../base/text";
import { macroEffect } from "./macro-effects";
import { type Node, signatureCall, unwrap } from "./syntax";
import { headerParameters, signatureVariables, splitHeader } from "./type-syntax";

export interface Occurrence {
  /**
   * A `use` reads the global. An `unsure` one may: it is guarded against, or given to a macro. A `binding` may define
   * the global, and so may a `quoted` name if it is evaluated.
   */
  readonly role: "use" | "unsure" | "binding" | "quoted";
  readonly span: Span;
  /** It runs only when a function is called. */
  readonly inFunction: boolean;
  /** The innermost `module` around it in this file, or a macro call that makes one. */
  readonly module: Span | undefined;
  /** A `using` in the innermost top-level branch around it that has one. The two are under the same conditions. */
  readonly companion: Span | undefined;
  /** It is written as an operator or a string prefix, so no module can be put before it. */
  readonly isSugar: boolean;
}

interface Place {
  readonly isGlobal: boolean;
  readonly inFunction: boolean;
  readonly isSure: boolean;
  readonly module: Span | undefined;
  readonly companion: Span | undefined;
}

const SCOPES = new Set(["function", "macro", "arrow", "do", "let", "for", "try", "generator", "struct"]);

/** A condition such as `VERSION < v"1.9"` or `isdefined(Base, :stack)` may be there to avoid the name. */
const GUARD_WORDS = /^(?:[A-Z][A-Z_\d]{2,}|@?isdefined|pkgversion)$/;

/** Macros that bind names which they do not spell: Parameters' `@unpack_T`, and MacroTools' `@capture` with `name_`. */
const HIDDEN_BINDERS = /@(?:unpack_|capture\b)/g;

const spanOf = (node: Span | undefined): Span | undefined => node && { start: node.start, end: node.end };

const inModule = (place: Place, module: Node): Place => ({ ...place, isGlobal: true, module, companion: undefined });

const isGuard = (node: Node): boolean =>
  node.kind === "identifier" ? GUARD_WORDS.test(node.text) : node.args.some(isGuard);

const isMethod = ({ kind, text, args: [left] }: Node): boolean =>
  kind === "assignment" && text === "=" && left !== undefined && signatureCall(left) !== undefined;

const macroName = ({ args: [macro] }: Node): string => (macro?.kind === "dot" ? macro.args[1] : macro)?.text ?? "";

const captures = ({ kind, text, args }: Node, name: string): boolean =>
  kind === "identifier" ? text.startsWith(`${name}_`) : args.some((arg) => captures(arg, name));

/** A docstring may be for a bare name or signature, which is not run. */
const isDocstring = (node: Node | undefined): boolean =>
  node?.kind === "macro-call" ? macroName(node) === "@doc" && node.args.length === 2 : /string$/.test(node?.kind ?? "");

/** Where the text spells the name. A macro's `@` may stand apart from it, and a string macro is written as a prefix. */
export function spellings(text: string, name: string): number[] {
  const word = name.replace(/^@/, "").replace(/(?<=.)_(str|cmd)$/, (suffix) => (name.startsWith("@") ? "" : suffix));
  const isWord = /^\w/.test(word);
  const offsets: number[] = [];
  for (let at = word ? text.indexOf(word) : -1; at >= 0; at = text.indexOf(word, at + word.length)) {
    const neighbours = (text[at - 1] ?? "") + (text[at + word.length] ?? "");
    if (!isWord || !/[A-Za-z_]/.test(neighbours)) offsets.push(at);
  }
  return offsets;
}

class Scan {
  readonly found: Occurrence[] = [];

  constructor(
    private readonly name: string,
    private readonly offsets: readonly number[],
  ) {}

  visit(node: Node | undefined, place: Place, isSugar = false): void {
    if (!node || !this.spells(node)) return;
    const [first, second] = node.args;
    switch (node.kind) {
      case "identifier":
        // `.+` is `+`, broadcast.
        if (node.text !== this.name && node.text !== `.${this.name}`) return;
        this.note(place.isSure ? "use" : "unsure", node, place, isSugar);
        return;
      case "dot":
        return this.visit(first, place);
      case "keyword":
        return this.visit(second, place);
      case "macro-string":
        return this.visit(first, place, true);
      case "call":
      case "comparison":
        for (const [index, arg] of node.args.entries()) {
          this.visit(arg, place, node.kind === "call" ? index === 0 && node.text === "operator" : index % 2 === 1);
        }
        return;
      case "block":
        return this.block(node, place);
      case "assignment":
        if (isMethod(node)) return this.function(first, second, place);
        if (node.text.startsWith(".")) break;
        // An alias has its own type variables.
        if (first?.kind === "curly" && first.args.some((variable) => this.binds(variable))) return;
        this.target(first, place);
        return this.visit(second, place);
      case "global":
        if (this.declares(node)) this.note("binding", node, place);
        return this.declaration(node, place);
      case "local":
      case "const":
        return this.declaration(node, place);
      case "function":
      case "macro":
        return second && this.function(first, second, place);
      case "arrow":
        return this.closure(first, second, place);
      case "do":
        this.visit(first, first?.kind === "macro-call" ? { ...place, isSure: false } : place);
        return this.closure(second, node.args[2], first?.kind === "macro-call" ? { ...place, isSure: false } : place);
      case "where":
        if (node.args.slice(1).some((variable) => this.binds(variable))) return;
        break;
      case "for":
      case "let":
        return this.bindingsThen(node.args.slice(0, -1), node.args.at(-1), place);
      case "generator":
        return this.bindingsThen(node.args.slice(1), first, place);
      case "while":
        this.visit(first, place);
        return this.scope(second, place);
      case "try": {
        const tried = node.args.some(({ kind }) => kind === "catch") ? { ...place, isSure: false } : place;
        for (const part of node.args) this.scope(part, part === first ? tried : place);
        return;
      }
      case "catch":
        return second && this.binds(first) ? undefined : this.scope(second ?? first, place);
      case "if":
      case "and":
      case "or":
        return this.branches(node, place);
      case "struct":
      case "abstract":
      case "primitive":
        return this.type(node, place);
      case "module":
        return this.visit(second, inModule(place, node));
      case "quote":
        return this.quoted(node, place);
      case "macro-call":
        return this.macroCall(node, place);
      case "using":
      case "import":
      case "export":
      case "public":
        return;
    }
    this.all(node.args, place);
  }

  private all(nodes: readonly Node[], place: Place): void {
    for (const node of nodes) this.visit(node, place);
  }

  private note(role: Occurrence["role"], { start, end }: Span, place: Place, isSugar = false): void {
    const [module, companion] = [place.module, place.companion].map(spanOf);
    this.found.push({ role, span: { start, end }, inFunction: place.inFunction, module, companion, isSugar });
  }

  private spells({ start, end }: Span): boolean {
    let [low, high] = [0, this.offsets.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.offsets[middle] ?? 0) < start) low = middle + 1;
      else high = middle;
    }
    return (this.offsets[low] ?? Infinity) < end;
  }

  /** Whether the name stands anywhere in the node, other than as a field. */
  private mentions(node: Node): boolean {
    if (!this.spells(node)) return false;
    if (node.kind === "identifier") return node.text === this.name;
    return node.args.slice(0, node.kind === "dot" ? 1 : undefined).some((arg) => this.mentions(arg));
  }

  /** Whether the name stands where a macro could take it for one to define: not in a type, a value or a body. */
  private exposes(node: Node): boolean {
    if (!this.spells(node)) return false;
    const { kind, args } = node;
    if (kind === "identifier") return node.text === this.name;
    const isHeaded = ["dot", "curly", "assignment", "keyword", "where", "function", "struct", "arrow", "do"].includes(
      kind,
    );
    const parts = kind === "typed" ? args.slice(0, -1) : isHeaded ? args.slice(0, 1) : args;
    return parts.some((part) => this.exposes(part));
  }

  private branches({ args: [test, ...arms] }: Node, place: Place): void {
    this.visit(test, place);
    const inside = test && isGuard(test) ? { ...place, isSure: false } : place;
    for (const arm of arms) {
      // The module tree has the conditions of a `using`, so beside one there is no need to guess at them.
      const companion = place.isGlobal && arm.kind === "block" && arm.args.find(({ kind }) => kind === "using");
      this.visit(arm, companion ? { ...place, isSure: true, companion } : inside);
    }
  }

  private block({ args }: Node, place: Place): void {
    for (const [index, statement] of args.entries()) {
      const isDocumented =
        isDocstring(args[index - 1]) && (statement.kind === "identifier" || signatureCall(statement));
      this.visit(statement, isDocumented ? { ...place, isSure: false } : place);
    }
  }

  /** Whether an argument, a type variable or the left side of `=` binds the name. */
  private binds(pattern: Node | undefined): boolean {
    if (!pattern || !this.spells(pattern)) return false;
    const { kind, text, args } = pattern;
    if (kind === "identifier") return text === this.name;
    if (kind === "typed") return args.length === 2 && this.binds(args[0]);
    if (kind === "call") return /^[<>]:$/.test(args[0]?.text ?? "") && this.binds(args[1]);
    if (kind === "comparison") return this.binds(args[2]);
    if (["keyword", "assignment", "iteration", "curly"].includes(kind)) return this.binds(args[0]);
    if (kind === "macro-call") return args.slice(1).some((arg) => this.binds(arg));
    const isGroup = ["tuple", "parens", "parameters", "splat", "block", "const", "braces"].includes(kind);
    return isGroup && args.some((arg) => this.binds(arg));
  }

  /** Visits what is evaluated in a pattern: its types and default values, and the `a` of `a[i] = x`. */
  private target(pattern: Node | undefined, place: Place): void {
    if (!pattern || pattern.kind === "identifier" || pattern.kind === "curly" || !this.spells(pattern)) return;
    const { kind, args } = pattern;
    if (kind === "typed" || kind === "keyword" || kind === "assignment" || kind === "iteration") {
      if (args.length === 2) this.target(args[0], place);
      this.visit(args.at(-1), place);
    } else if (["tuple", "parens", "parameters", "splat", "block", "const"].includes(kind)) {
      for (const arg of args) this.target(arg, place);
    } else if (kind !== "macro-call") this.visit(pattern, place);
  }

  private declaration({ args }: Node, place: Place): void {
    for (const declared of args) {
      if (["identifier", "typed", "tuple"].includes(declared.kind)) this.target(declared, place);
      else this.visit(declared, place);
    }
  }

  /** Whether code makes the name a variable of the scope that it stands in. */
  private declares(node: Node): boolean {
    if (!this.spells(node)) return false;
    const { kind, args } = node;
    if ((kind === "function" || isMethod(node)) && args[0]) {
      const callee = signatureCall(args[0])?.args[0] ?? args[0];
      return callee.kind === "identifier" && callee.text === this.name;
    }
    if (kind === "while") return args[0] !== undefined && this.declares(args[0]);
    if (SCOPES.has(kind) || kind === "quote" || kind === "module") return false;
    if (kind === "assignment" && !node.text.startsWith(".") && this.binds(args[0])) return true;
    if ((kind === "local" || kind === "global") && args.some((arg) => this.binds(arg))) return true;
    if (kind === "macro-call") {
      if (macroName(node).startsWith("@unpack_") || (macroName(node) === "@capture" && captures(node, this.name)))
        return true;
      const effect = macroEffect(macroName(node));
      if (effect === "unknown") return args.slice(1).some((arg) => this.exposes(arg));
      if (effect !== "plain") return false;
    }
    return args.some((arg) => this.declares(arg));
  }

  /** A local scope. If the name is one of its variables, all that is left to find is a `global` declaration. */
  private scope(body: Node | undefined, place: Place): void {
    if (!body || !this.spells(body)) return;
    const from = this.found.length;
    this.visit(body, { ...place, isGlobal: false });
    if (this.declares(body)) this.found.push(...this.found.splice(from).filter(({ role }) => role === "binding"));
  }

  /** `for`, `let` or a generator: each clause sees the variables of those before it. */
  private bindingsThen(clauses: readonly Node[], body: Node | undefined, place: Place): void {
    const inside = { ...place, isGlobal: false };
    for (const clause of clauses) {
      const isBinding = clause.kind === "iteration" || (clause.kind === "assignment" && !isMethod(clause));
      if (isBinding) this.target(clause, inside);
      else if (clause.kind !== "identifier") this.scope(clause, inside);
      if (isBinding || clause.kind !== "call" ? this.binds(clause) || this.declares(clause) : false) return;
    }
    this.scope(body, inside);
  }

  private function(signature: Node | undefined, body: Node | undefined, place: Place): void {
    if (!signature || signatureVariables(signature).some((variable) => this.binds(variable))) return;
    const outside: Node[] = [];
    let head: Node | undefined = signature;
    for (; head?.kind === "where" || (head?.kind === "typed" && head.args[1]); head = head.args[0]) {
      outside.push(...head.args.slice(1));
    }
    if (!head) return;
    const call = head.kind === "parens" && signatureCall(head) ? unwrap(head) : head;
    if (call !== head) return this.function(call, body, place);
    const [callee, ...parameters] = call.kind === "call" ? call.args : [undefined, call];
    // The callee of `(f::F)(x) = ...` is an argument too.
    if (callee?.kind === "parens" && unwrap(callee).kind === "typed") parameters.push(callee);
    else if (callee && unwrap(callee).kind !== "identifier") this.visit(callee, place);
    if (parameters.some((parameter) => this.binds(parameter))) return;
    this.all(outside, place);
    for (const parameter of parameters) this.target(parameter, { ...place, isGlobal: false });
    this.scope(body, { ...place, inFunction: true });
  }

  private closure(parameters: Node | undefined, body: Node | undefined, place: Place): void {
    if (parameters?.kind === "where") return this.function(parameters, body, place);
    if (this.binds(parameters)) return;
    this.target(parameters, place);
    this.scope(body, { ...place, inFunction: true });
  }

  private type({ args: [header, body] }: Node, place: Place): void {
    if (!header) return;
    const [named, supertype] = splitHeader(header);
    const parameters = headerParameters(header);
    if (this.binds(named) || parameters.some((parameter) => this.binds(parameter))) return;
    this.all(parameters, place);
    this.visit(supertype, place);
    // A default of `@kwdef` may use the fields before it.
    const hasField = body?.args.some((member) => !isMethod(member) && this.binds(member));
    for (const member of body?.args ?? []) {
      const inside = { ...place, isGlobal: false };
      if (member.kind === "function" || isMethod(member)) this.visit(member, inside);
      else if (!hasField) this.target(member, inside);
    }
  }

  /** Only what is interpolated runs here. The rest may run anywhere, or never. */
  private quoted(node: Node, place: Place, depth = 0): void {
    if (!this.spells(node)) return;
    if (node.kind === "interpolation" && depth === 1) return this.all(node.args, place);
    if (node.kind === "identifier" && node.text === this.name) return this.note("quoted", node, place);
    const inner = depth + Number(node.kind === "quote") - Number(node.kind === "interpolation");
    for (const arg of node.args.slice(0, node.kind === "dot" ? 1 : undefined)) this.quoted(arg, place, inner);
  }

  private macroCall(node: Node, place: Place): void {
    const [macro, ...args] = node.args;
    this.visit(macro, place);
    const effect = macroEffect(macroName(node));
    // The description in `@testset "$x" for x in xs` is evaluated inside the loop.
    const loop = effect === "scope" && args.at(-1)?.kind === "for" ? args.at(-1) : undefined;
    if (loop?.args.slice(0, -1).some((iteration) => this.binds(iteration))) return this.visit(loop, place);
    for (const arg of args) {
      // `@test a ≈ b atol=1` and its kin take options in this form.
      const isOption = args.length > 1 && arg.kind === "assignment" && arg.args[0]?.kind === "identifier";
      if (effect === "plain") this.visit(arg, place);
      else if (effect === "scope") this.scope(isOption ? arg.args[1] : arg, place);
      else if (effect === "module") this.visit(arg, inModule(place, node));
      else if (effect === "quote") this.quoted(arg, place, 1);
      else if (effect === "lenient") this.scope(arg, { ...place, isSure: false });
      else if (this.mentions(arg)) this.note(place.isGlobal && this.exposes(arg) ? "binding" : "unsure", arg, place);
    }
  }
}

/** The occurrences of `name` in a file, given its text and its full syntax tree. */
export function occurrencesOf(text: string, root: Node, name: string): Occurrence[] {
  const binders = [...text.matchAll(HIDDEN_BINDERS)].map(({ index }) => index);
  const scan = new Scan(
    name,
    [...spellings(text, name), ...binders].sort((a, b) => a - b),
  );
  scan.visit(root, { isGlobal: true, inFunction: false, isSure: true, module: undefined, companion: undefined });
  return scan.found;
}
