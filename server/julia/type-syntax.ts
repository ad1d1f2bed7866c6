/** The syntax of type variables: `where`, bounds, and the parameters in a type's header. */
import { type Node, signatureCall, unwrap } from "./syntax";

/** `T`, `T<:U`, `T>:L` or `L<:T<:U`. */
export interface Declared {
  readonly name: string;
  readonly lower?: Node;
  readonly upper?: Node;
}

export function declared(written: Node): Declared | undefined {
  const node = unwrap(written);
  const [first, second, third, , fifth] = node.args;
  if (node.kind === "identifier") return { name: node.text };
  if (node.kind === "comparison" && third?.kind === "identifier" && second?.text === "<:") {
    return { name: third.text, lower: first, upper: fifth };
  }
  if (node.kind !== "call" || second?.kind !== "identifier" || !third) return undefined;
  if (first?.text === "<:") return { name: second.text, upper: third };
  return first?.text === ">:" ? { name: second.text, lower: third } : undefined;
}

/** Whether `name` is used in the bounds of `variables` or in `body`, before one of them takes the name over. */
function isFreeIn(name: string, variables: readonly Node[], body: Node): boolean {
  for (const variable of variables.map(declared)) {
    if ([variable?.lower, variable?.upper].some((limit) => limit && isFreeIn(name, [], limit))) return true;
    if (variable?.name === name) return false;
  }
  const [first, ...rest] = body.args;
  if (body.kind === "where" && first) return isFreeIn(name, rest, first);
  return body.kind === "identifier" ? body.text === name : body.args.some((part) => isFreeIn(name, [], part));
}

/** Whether the first of `variables` is used by the others or by `body`. */
export const isUsed = ([first, ...inner]: readonly Node[], body: Node): boolean =>
  isFreeIn((first && declared(first)?.name) ?? "", inner, body);

/** The two sides of `Name{A, B<:C} <: Super`, which need not have the second. */
export const splitHeader = (header: Node): [name: Node, supertype: Node | undefined] =>
  header.kind === "call" && header.args[1] ? [header.args[1], header.args[2]] : [header, undefined];

/** The parameters in `Name{A, B<:C} <: Super`. */
export function headerParameters(header: Node): readonly Node[] {
  const [name] = splitHeader(header);
  return name.kind === "curly" ? name.args.slice(1) : [];
}

/** What lies under every `where`, and their variables, the outermost first. */
export function splitWheres(node: Node): [Node, Node[]] {
  const variables: Node[] = [];
  for (node = unwrap(node); node.kind === "where" && node.args[0]; node = unwrap(node.args[0])) {
    variables.push(...node.args.slice(1));
  }
  return [node, variables];
}

/** The type variables of a method, the outermost first. */
export function signatureVariables(signature: Node): Node[] {
  const call = signatureCall(signature);
  const variables: Node[] = [];
  for (let node: Node | undefined = signature; node && node !== call; node = node.args[0]) {
    if (node.kind === "where") variables.push(...node.args.slice(1));
    // By itself, `f(x)::R where T` parses with the `where` on `R`. After `function`, it is on the whole.
    const result = node.kind === "typed" ? node.args[1] : undefined;
    if (result?.kind === "where") variables.push(...splitWheres(result)[1]);
  }
  return variables;
}
