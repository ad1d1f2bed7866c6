/** Evaluates the little of Julia that decides what gets loaded. Anything else has no value, never a guessed one. */
import { dirname } from "../../base/paths";
import { parseExpression } from "../../julia/parser";
import { dottedName, type Node } from "../../julia/syntax";
import { parseVersion } from "../../pkg/version";
import { applyFunction, compare, isSame } from "./functions";
import { and, type Condition, or } from "./guards";
import {
  bind,
  codeOfValue,
  conditionValue,
  findVariable,
  itemsOf,
  listValue,
  makeNode,
  MAX_UNROLLED,
  type Maybe,
  stringValue,
  type Variables,
} from "./values";

export interface Surroundings {
  /** Of the code, for `@__DIR__`. */
  readonly file: string;
  readonly variables: Variables | undefined;
  /** The value of a global: absent if it has one that is not known, and a reference if it is simply a name. */
  global(name: Node): Maybe;
  /** The key of a condition that cannot be evaluated. */
  unknownKey(node: Node): string;
}

/** Bounds the work on one expression, as comprehensions and doubled strings can multiply it. */
const MAX_STEPS = 200_000;

/** `end` in an index is a literal too, but has no value of its own. */
const literalValue = (node: Node): Maybe =>
  /^(?:begin|end)$/.test(node.text) ? undefined : { kind: "reference", node };

/** Evaluates one expression. */
export class Evaluator {
  private variables: Variables | undefined;
  private isInterpolated = false;
  private steps = 0;

  constructor(private readonly surroundings: Surroundings) {
    this.variables = surroundings.variables;
  }

  code(code: string): Maybe {
    return this.value(parseExpression(code));
  }

  value(node: Node | undefined): Maybe {
    if (!node || ++this.steps > MAX_STEPS) return undefined;
    const [first, second, third] = node.args;
    switch (node.kind) {
      case "identifier": {
        const local = findVariable(this.variables, node.text, this.isInterpolated);
        return local ? local.value : this.surroundings.global(node);
      }
      case "literal":
        if (node.text === "true" || node.text === "false") return conditionValue(node.text === "true");
        return /^\d{1,15}$/.test(node.text) ? { kind: "integer", value: Number(node.text) } : literalValue(node);
      case "string":
        return first ? this.joined(node.args) : stringValue(node.text);
      case "macro-string":
        return this.macroString(node);
      case "parens":
        return this.value(first);
      case "block":
        return second ? undefined : this.value(first);
      case "tuple":
      case "array":
        return this.collection(node, node.args);
      case "generator":
        return listValue(this.generated(node, 1));
      case "index":
        return this.index(node);
      case "quote":
        return first && this.quoted(first);
      case "interpolation":
        return node.text === "reference" && first ? { kind: "reference", node: first } : this.unquoted(first);
      case "dot":
        return this.field(node);
      case "curly":
      case "where":
        return this.reference(node);
      case "call":
        return this.call(node);
      case "macro-call":
        return this.macro(node);
      case "and":
      case "or":
        return conditionValue((node.kind === "and" ? and : or)(this.condition(first), this.condition(second)));
      case "comparison":
        return this.chain(node.args);
      case "if": {
        const test = this.condition(first);
        return typeof test === "boolean" ? this.value(test ? second : third) : undefined;
      }
      default:
        return undefined;
    }
  }

  condition(node: Node | undefined): Condition {
    const value = this.value(node);
    if (value?.kind === "condition") return value.condition;
    return { kind: "unknown", key: this.surroundings.unknownKey(node ?? makeNode("error", "")) };
  }

  /** The value that `$(node)` inserts. */
  interpolated(node: Node | undefined): Maybe {
    const { isInterpolated } = this;
    this.isInterpolated = true;
    const value = this.value(node);
    this.isInterpolated = isInterpolated;
    return value;
  }

  /** Quoted code with its `$` filled in. What cannot be evaluated becomes an `error` node. */
  substitute(node: Node): Node {
    if (node.kind === "interpolation" && node.text === "") {
      return codeOfValue(this.interpolated(node.args[0])) ?? makeNode("error", "");
    }
    return node.args.length === 0 ? node : { ...node, args: node.args.flatMap((item) => this.spliced(item)) };
  }

  private spliced(node: Node): Node[] {
    const splat = node.kind === "interpolation" ? node.args[0]?.args[0] : undefined;
    if (splat?.kind !== "splat") return [this.substitute(node)];
    const items = itemsOf(this.interpolated(splat.args[0])) ?? [undefined];
    return items.map((item) => codeOfValue(item) ?? makeNode("splat", "", [makeNode("error", "")]));
  }

  /** The value of the code that `$(node)` inserts. */
  private unquoted(node: Node | undefined): Maybe {
    const value = this.interpolated(node);
    if (value?.kind !== "quoted") return value;
    return value.node.kind === "identifier" ? this.surroundings.global(value.node) : this.reference(value.node);
  }

  private quoted(node: Node): Maybe {
    const code = this.substitute((node.kind === "parens" && node.args[0]) || node);
    this.steps += sizeOf(code, MAX_STEPS);
    return code.kind === "literal" ? this.value(code) : { kind: "quoted", node: code };
  }

  /** Like the types `Int` and `UInt`, the word size is that of a 64-bit system. */
  private field(node: Node): Maybe {
    const [owner, field] = node.args;
    if (field?.text === "WORD_SIZE" && dottedName(node)?.at(-2) === "Sys") return { kind: "integer", value: 64 };
    const tuple = owner?.kind === "identifier" ? this.value(owner) : undefined;
    return tuple?.kind === "list" ? tuple.items[tuple.names?.indexOf(field?.text ?? "") ?? -1] : this.reference(node);
  }

  /** A type such as `Complex{T}`, with the values of local variables written in. */
  private reference(node: Node): Maybe {
    const filled = this.withLocals(this.substitute(node));
    this.steps += sizeOf(filled, MAX_STEPS);
    return { kind: "reference", node: filled };
  }

  /** Code with each local variable replaced by its value. */
  withLocals(node: Node): Node {
    if (node.kind === "identifier") {
      const local = findVariable(this.variables, node.text, this.isInterpolated);
      if (!local) return node;
      const code = codeOfValue(local.value) ?? makeNode("error", "");
      return local.value?.kind === "quoted" ? makeNode("quote", "", [code]) : code;
    }
    if (node.args.length === 0 || node.kind === "quote" || node.kind === "interpolation") return node;
    const isField = (index: number): boolean => node.kind === "dot" && index === 1;
    return { ...node, args: node.args.map((item, index) => (isField(index) ? item : this.withLocals(item))) };
  }

  private joined(parts: readonly Node[]): Maybe {
    return applyFunction(
      "string",
      parts.map((part) => this.value(part)),
    );
  }

  private macroString({ args: [macro], text }: Node): Maybe {
    if (macro?.text === "@raw_str") return stringValue(text);
    const version = macro?.text === "@v_str" ? parseVersion(text) : undefined;
    return version && { kind: "version", version };
  }

  private macro({ args }: Node): Maybe {
    const name = args[0] && dottedName(args[0])?.at(-1);
    if (name === "@__DIR__") return stringValue(dirname(this.surroundings.file));
    if (name === "@__FILE__") return stringValue(this.surroundings.file);
    return name === "@static" ? this.value(args[1]) : undefined;
  }

  /** The values of arguments, with splats spread. Absent if their number is unknown. */
  arguments(nodes: readonly Node[]): Maybe[] | undefined {
    const values: Maybe[] = [];
    for (const node of nodes) {
      if (node.kind === "keyword" || node.kind === "parameters") continue;
      const items = node.kind === "splat" ? itemsOf(this.value(node.args[0])) : [this.value(node)];
      if (!items || values.length > MAX_UNROLLED) return undefined;
      values.push(...items);
    }
    return values;
  }

  private collection(node: Node, items: readonly Node[]): Maybe {
    if (items.some(({ kind }) => kind === "keyword" || kind === "parameters")) return this.namedTuple(items);
    if (items[0]?.kind === "generator" && items.length === 1) return this.value(items[0]);
    const values = this.arguments(items);
    return values && node.text === "cat" ? applyFunction("vcat", values) : listValue(values);
  }

  private namedTuple(items: readonly Node[]): Maybe {
    const fields = items.flatMap((item) => (item.kind === "parameters" ? item.args : [item]));
    if (!fields.every(({ kind, args }) => kind === "keyword" && args[0]?.kind === "identifier")) return undefined;
    const names = fields.map(({ args }) => args[0]?.text ?? "");
    return { kind: "list", items: fields.map(({ args }) => this.value(args[1])), names };
  }

  private generated(node: Node, at: number): Maybe[] | undefined {
    const clause = node.args[at];
    if (!clause) return [this.value(node.args[0])];
    if (clause.kind !== "iteration") {
      const test = this.condition(clause);
      return test === true ? this.generated(node, at + 1) : test === false ? [] : undefined;
    }
    const [pattern, collection] = clause.args;
    const items = itemsOf(this.value(collection));
    if (!items || !pattern || at > 8) return undefined;
    const { variables } = this;
    let results: Maybe[] | undefined = [];
    for (const item of items) {
      this.variables = bind(variables, pattern, item);
      const more = this.generated(node, at + 1);
      if (!more || results.push(...more) > MAX_UNROLLED || this.steps > MAX_STEPS) {
        results = undefined;
        break;
      }
    }
    this.variables = variables;
    return results;
  }

  private index(node: Node): Maybe {
    const [target, ...indices] = node.args;
    if (target?.kind === "identifier" && /^(?:Any|Symbol|String|DataType|Type)$/.test(target.text)) {
      return this.collection(node, indices);
    }
    const collection = this.value(target);
    const key = indices.length === 1 ? this.value(indices[0]) : undefined;
    if (collection?.kind !== "dictionary")
      return key?.kind === "integer" ? itemsOf(collection)?.[key.value - 1] : undefined;
    return collection.items.map(itemsOf).findLast((pair) => isSame(pair?.[0], key))?.[1];
  }

  private chain(parts: readonly Node[]): Maybe {
    let all: Condition = true;
    for (let at = 1; at < parts.length; at += 2) {
      const step = compare(parts[at]?.text ?? "", this.value(parts[at - 1]), this.value(parts[at + 1]));
      if (step === undefined) return undefined;
      all = and(all, step);
    }
    return conditionValue(all);
  }

  private call({ args: [callee, ...args], text }: Node): Maybe {
    const path = callee && dottedName((callee.kind === "curly" && callee.args[0]) || callee);
    const name = path?.at(-1);
    if (!path || name === undefined || !path.slice(0, -1).every((part) => /^(?:Base|Sys|Iterators|Meta)$/.test(part)))
      return undefined;
    if (name === "!") return applyFunction(name, [conditionValue(this.condition(args[0]))]);
    const values = this.arguments(args);
    if (!values || text !== ".") return values && applyFunction(name, values);
    const items = values.length === 1 ? itemsOf(values[0]) : undefined;
    return listValue(items?.map((item) => applyFunction(name, [item])));
  }
}

/** Code from under `@eval`, with each `$` replaced by what it inserts. */
export const fillIn = (node: Node, variables: Variables | undefined): Node =>
  new Evaluator({
    file: "",
    variables,
    global: (name) => ({ kind: "reference", node: name }),
    unknownKey: () => "",
  }).substitute(node);

/** The number of nodes in a tree, counted no further than `most`. Subtrees may be shared, so it can be vast. */
function sizeOf(node: Node, most: number): number {
  let size = 0;
  for (const pending = [node]; size <= most && pending.length > 0; size++) pending.push(...(pending.pop()?.args ?? []));
  return size;
}
