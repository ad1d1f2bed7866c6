/** Imports and exports. */
import type { PathDeclaration } from "../declarations";
import type { Node } from "../syntax";
import type { Reader } from "./reader";

/** `$` alone is a name that nothing evaluates, as is right for `$(names...)` or a mistake. */
const nameOf = (r: Reader, node: Node): string => r.name(node) ?? "$()";

function pathOf(r: Reader, node: Node, statement: Node): PathDeclaration {
  const alias = node.kind === "as" ? node.args[1] : undefined;
  const path = (alias && node.args[0]) ?? node;
  return {
    dots: path.text.length,
    names: path.args.map((name) => nameOf(r, name)),
    alias: alias && nameOf(r, alias),
    place: r.place(path.args[0] ?? path, statement),
  };
}

export function importForm(r: Reader, node: Node): void {
  const kind = node.kind === "using" ? "using" : "import";
  const paths = node.args.map((item) => pathOf(r, item, node));
  const members = node.text === ":" ? paths.splice(1) : undefined;
  for (const path of paths) r.add({ kind, path, members, via: undefined });
}

export function exportForm(r: Reader, kind: "export" | "public", names: readonly Node[]): void {
  for (const node of names) r.add({ kind, name: nameOf(r, node), place: r.place(node) });
}

/** `@usingany A, B` or `@usingany A: f, g`, whose argument Julia parses as an ordinary expression. */
export function sharedImport(r: Reader, argument: Node): void {
  const items = argument.kind === "tuple" ? [...argument.args] : [argument];
  const [operator, module, member] = items[0]?.kind === "call" ? items[0].args : [];
  const hasMembers = operator?.text === ":" && module && member;
  if (hasMembers) items.splice(0, 1, module, member);
  const paths = items
    .map((item) => ({ dots: 0, names: r.path(item), alias: undefined, place: r.place(item) }))
    .filter(({ names }) => names.length > 0);
  const members = hasMembers ? paths.splice(1) : undefined;
  for (const path of paths) r.add({ kind: "using", path, members, via: "usingany" });
}
