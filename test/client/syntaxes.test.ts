import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { describe, expect, test } from "vitest";
import { contributes } from "../../package.json";

const require = createRequire(import.meta.url);
const onigLib = oniguruma
  .loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")))
  .then(() => oniguruma);
const ours = () => contributes.grammars.map(({ path }) => structuredClone(require(`../../${path}`)));

/** A TOML extension's grammar in miniature. */
const installed = () => ({
  scopeName: "source.toml",
  patterns: [
    { match: "^\\s*\\[.*\\]", name: "theirs.table" },
    { match: "#.*", name: "comment.theirs" },
    {
      begin: "\\s*(\\w+) =",
      end: "$",
      captures: { 1: { name: "theirs.key" } },
      patterns: [{ match: '".*?"', name: "string.theirs" }],
    },
  ],
});

/** Each token that is not blank, as `text: innermost scope`. */
async function highlight(text, scope, grammars) {
  const registry = new textmate.Registry({
    onigLib,
    loadGrammar: async (name) => grammars.find(({ scopeName }) => scopeName === name) ?? null,
    // As in VS Code, an injection into a scope also reaches the scopes that extend its name.
    getInjections: (name) =>
      contributes.grammars
        .filter(({ injectTo }) => injectTo?.some((to) => `${name}.`.startsWith(`${to}.`)))
        .map(({ scopeName }) => scopeName),
  });
  const grammar = await registry.loadGrammar(scope);
  let stack = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    stack = ruleStack;
    return tokens.flatMap(({ startIndex, endIndex, scopes }) => {
      const word = line.slice(startIndex, endIndex).trim();
      return word ? [`${word}: ${scopes.at(-1)}`] : [];
    });
  });
}

const UUID = "91a5bcdd-55d7-5caf-9e0b-520d859cae80";
const PROJECT = `uuid = "${UUID}"
[weakdeps]
Plots = "${UUID.toUpperCase()}"
[compat] # why
Plots = "~1.38, 2 - 3.1" # because
[tool]
other = "4.5"
`;

const SETUPS = [
  ["no TOML extension", "source.toml.jlproj", ours],
  ["a TOML extension registered before ours", "source.toml.jlproj", () => [...ours(), installed()]],
  ["a TOML extension registered after ours", "source.toml", () => [...ours(), installed()]],
];

describe.each(SETUPS)("with %s", (_, scope, grammars) => {
  test("UUIDs and bounds stand out, in Julia's sections only", async () => {
    const tokens = await highlight(PROJECT, scope, grammars());
    expect(tokens.filter((token) => /: (constant|keyword).*\.jlproj$/.test(token))).toEqual([
      `${UUID}: constant.numeric.uuid.jlproj`,
      `${UUID.toUpperCase()}: constant.numeric.uuid.jlproj`,
      "~: keyword.operator.compat.jlproj",
      "1.38: constant.numeric.version.jlproj",
      "2: constant.numeric.version.jlproj",
      "-: keyword.operator.compat.jlproj",
      "3.1: constant.numeric.version.jlproj",
    ]);
    expect(tokens.filter((token) => token.includes(": comment"))).toHaveLength(2);
  });
});

test("an installed grammar colours other TOML just as it does alone", async () => {
  const cargo = '# crate\n[package]\n  name = "a"\n[dependencies]\nserde = "1.0"\n';
  const alone = await highlight(cargo, "source.toml", [installed()]);
  expect(alone).toContain("serde: theirs.key");
  const beside = await highlight(cargo, "source.toml.jlproj", [...ours(), installed()]);
  expect(beside.map((token) => token.replace("source.toml.jlproj", "source.toml"))).toEqual(alone);
});

test.each([
  ["[[deps.Plots]]", "deps.Plots: entity.name.type.table.toml"],
  ['A = {path = "a"}', "path: support.type.property-name.toml"],
  ['"A.B" = 1', '"A.B": support.type.property-name.toml'],
  ["readonly = true", "true: constant.language.boolean.toml"],
  ['a = "b # c"', "b # c: string.quoted.double.toml"],
  ['test = ["Test"]', "Test: string.quoted.double.toml"],
  ['a = """\n[compat]\n"""', "[compat]: string.quoted.triple.basic.toml"],
  ['a = "open\nb = 2', "2: constant.numeric.toml"],
  ['a = ["open",\n[deps]', "deps: entity.name.type.table.toml"],
])("with no TOML extension, %j is coloured", async (text, token) => {
  expect(await highlight(text, "source.toml.jlproj", ours())).toContain(token);
});
