/** The values that top-level code computes with: enough for paths, version tests and the collections of `@eval` loops. */
import type { Node } from "../../julia/syntax";
import type { Version } from "../../pkg/version";
import type { Condition } from "./guards";

export type Value =
  | { readonly kind: "string"; readonly text: string }
  | { readonly kind: "integer"; readonly value: number }
  | { readonly kind: "version"; readonly version: Version }
  | { readonly kind: "condition"; readonly condition: Condition }
  /** A tuple, vector, pair or range. An item that cannot be evaluated is absent. */
  | { readonly kind: "list"; readonly items: readonly (Value | undefined)[] }
  /** A symbol or quoted code. Interpolating it inserts the code. */
  | { readonly kind: "quoted"; readonly node: Node }
  /** What the code names, such as a type or a function. */
  | { readonly kind: "reference"; readonly node: Node };

/** Local variables, innermost first. An absent value hides outer variables of the name. */
export interface Variables {
  readonly name: string;
  readonly value: Value | undefined;
  readonly outer: Variables | undefined;
}
