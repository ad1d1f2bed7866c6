/** The methods that one definition makes, as syntax: one for each number of arguments, or a struct's constructors. */
import { parseExpression } from "../../julia/parser";
import { dottedName, type Node, signatureCall, unwrap } from "../../julia/syntax";
import { headerParameters, isUsed, signatureVariables } from "../../julia/type-syntax";
import { fillIn } from "../source/evaluate";
import type { MethodDefinition, TypeDefinition } from "../source/tree";
import { makeNode, type Variables } from "../source/values";

export interface Argument {
  /** Absent for `Any`. */
  readonly type: Node | undefined;
  readonly isSplat: boolean;
}

/** Where a method comes from, if it is not simply written out. */
export type Origin =
  | { readonly kind: "written" | "default-constructor" | "kwdef" }
  /** `argument` is the first one that is left to its default. */
  | { readonly kind: "default-value"; readonly argument: string };

export interface Form {
  readonly callee: Node;
  readonly arguments: readonly Argument[];
  /** Type variables, the outermost first. */
  readonly variables: readonly Node[];
  readonly hasKeywords: boolean;
  readonly origin: Origin;
}

interface Parameter extends Argument {
  readonly name: string;
  readonly isOptional: boolean;
}

const treeOf = (code: string, variables: Variables | undefined): Node =>
  code.includes("$") ? fillIn(parseExpression(code), variables) : parseExpression(code);

function parameterOf(written: Node): Parameter | undefined {
  const node = unwrap(written);
  const first = node.args[0];
  const second = node.args[1];
  const third = node.args[2];
  switch (node.kind) {
    case "identifier":
    case "tuple":
      return { name: node.text, type: undefined, isSplat: false, isOptional: false };
    case "typed":
      return { name: second ? (first?.text ?? "") : "", type: second ?? first, isSplat: false, isOptional: false };
    case "splat":
    case "keyword":
    case "assignment": {
      const inner = first && parameterOf(first);
      return inner && (node.kind === "splat" ? { ...inner, isSplat: true } : { ...inner, isOptional: true });
    }
    case "macro-call": {
      const isHint = first && /^@(?:no)?specialize$/.test(dottedName(first)?.at(-1) ?? "");
      return isHint && second && !third ? parameterOf(second) : undefined;
    }
    default:
      return undefined;
  }
}

function methodForms({ signature, variables: locals }: MethodDefinition): Form[] {
  const root = treeOf(signature, locals);
  const call = signatureCall(root);
  const variables = signatureVariables(root);
  const [callee, ...written] = call?.args ?? [];
  const hasKeywords = written.some(({ kind, args }) => kind === "parameters" && args.length > 0);
  const parameters: Parameter[] = [];
  for (const node of written) {
    if (node.kind === "parameters") continue;
    const parameter = parameterOf(node);
    if (!parameter) return [];
    parameters.push(parameter);
  }
  if (!callee) return [];
  const forms: Form[] = [{ callee, arguments: parameters, variables, hasKeywords, origin: { kind: "written" } }];
  for (const [index, { isOptional, name }] of parameters.entries()) {
    const origin = { kind: "default-value", argument: name } as const;
    if (isOptional) forms.push({ callee, arguments: parameters.slice(0, index), variables, hasKeywords, origin });
  }
  return forms;
}

/** The `T` of `T`, `T<:U` or `L<:T<:U`. */
const variableName = (node: Node): Node => node.args[node.kind === "comparison" ? 2 : 1] ?? node;

/** Whether each parameter appears in a field's type, or in the bounds of a later parameter. */
function areDetermined(parameters: readonly Node[], fields: readonly Argument[]): boolean {
  const types = makeNode(
    "tuple",
    "",
    fields.flatMap(({ type }) => type ?? []),
  );
  return parameters.every((_, index) => isUsed(parameters.slice(index), types));
}

function constructorForms({ name, header, fields: written, isKwdef, variables: locals }: TypeDefinition): Form[] {
  const variables = headerParameters(treeOf(header, locals));
  const bare = makeNode("identifier", name);
  const full = variables.length > 0 ? makeNode("curly", "", [bare, ...variables.map(variableName)]) : bare;
  const forms: Form[] = [];
  const add = (kind: "default-constructor" | "kwdef", callee: Node, args: readonly Argument[]): void => {
    forms.push({ callee, arguments: args, variables, hasKeywords: kind === "kwdef", origin: { kind } });
  };
  if (written) {
    const fields = written.map((field) => ({ type: treeOf(field, locals).args[1], isSplat: false }));
    if (areDetermined(variables, fields)) add("default-constructor", bare, fields);
    add(
      "default-constructor",
      full,
      fields.map(() => ({ type: undefined, isSplat: false })),
    );
  }
  if (isKwdef && written?.length !== 0) for (const callee of new Set([bare, full])) add("kwdef", callee, []);
  return forms;
}

export const formsOf = (definition: MethodDefinition | TypeDefinition): Form[] =>
  definition.kind === "method" ? methodForms(definition) : constructorForms(definition);

/** For each definition, its methods that take as many arguments as another's. Only those need their types read. */
export function rivalForms(definitions: readonly (MethodDefinition | TypeDefinition)[]): Form[][] {
  const forms = definitions.map(formsOf);
  // `Vararg{T,2}` is two arguments.
  if (definitions.some((each) => each.kind === "method" && each.signature.includes("Vararg"))) return forms;
  const takers = new Map<number, number>();
  for (const own of forms) {
    for (const count of new Set(own.map((form) => form.arguments.length)))
      takers.set(count, (takers.get(count) ?? 0) + 1);
  }
  return forms.map((own) => own.filter((form) => takers.get(form.arguments.length) !== 1));
}
