/** The commands in `pkg"..."`, as the calls of Pkg that they stand for. */
import type { Node } from "../syntax";
import type { Reader } from "./reader";

/** The commands that change what can be loaded, by each of their spellings. */
const FUNCTIONS = new Map([
  ["add", "add"],
  ["dev", "develop"],
  ["develop", "develop"],
  ["activate", "activate"],
]);

const asArgument = (word: string): string =>
  word.startsWith("--") ? `${word.slice(2)} = true` : /^[^"'\\$~]+$/.test(word) ? `"${word}"` : "computed";

export function pkgCommands(r: Reader, node: Node): void {
  for (const command of node.text.split(/[;\n]/)) {
    const [word = "", ...words] = command.trim().split(/\s+/);
    const name = FUNCTIONS.get(word);
    if (name === undefined) continue;
    r.add({
      kind: "call",
      name: ["Pkg", name],
      code: `${name}(${words.map(asArgument).join(", ")})`,
      place: r.place(node),
    });
  }
}
