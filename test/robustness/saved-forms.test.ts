/** Files as people and their tools save them. */
import { describe, expect, test } from "vitest";
import { applyFix, check, text, uuidOf } from "../support/fixture";
import { scratch } from "../support/scratch";

const CLEAN = `
  #> Project.toml
  @package Orbits 1.0.0
  [deps]
  @dep Plots
  [compat]
  «compat-conflict:Plots = "1"»
  #> src/Orbits.jl
  module Orbits
  f(x) = 1
  «method-overwrite:f»(y) = 2
  end
  #> test/Project.toml
  [deps]
  @dep Plots
  [compat]
  «compat-conflict:Plots = "2"»
  #> test/runtests.jl
  using «missing-dependency:Test»
`;

const inToml = (change: (content: string) => string) => (content: string, file: string) =>
  file.endsWith(".toml") ? change(content) : content;

describe.each([
  ["CRLF", (content) => content.replaceAll("\n", "\r\n"), `"\r\nTest = "${uuidOf("Test")}"\r\n[compat]`],
  ["no final line end", (content) => content.trimEnd(), `Test = "${uuidOf("Test")}"\n[compat]\nPlots = "2"`],
  ["tabs", inToml((content) => content.replace(/^(?=[«\w])/gm, "\t").replaceAll(" = ", "\t=\t")), '\n\tTest = "'],
  [
    "quoted keys",
    inToml((content) => content.replaceAll("Plots =", "'Plots' =").replace("[deps]", '[ "deps" ]')),
    '"\nTest = "',
  ],
  ["dotted keys", inToml((content) => content.replace(/\[(\w+)\]\n(«[\w-]+:)?/g, "$2$1.")), '\ndeps.Test = "'],
  [
    "inline tables",
    inToml((content) => content.replace(/\[(\w+)\]\n(.*)/g, "$1 = { $2 }")),
    `, Test = "${uuidOf("Test")}" }\n`,
  ],
  [
    "upper-case UUIDs",
    (content, file) => (file.includes("test/") ? content.replace(/[0-9a-f-]{36}/, (id) => id.toUpperCase()) : content),
    uuidOf("Plots").toUpperCase(),
  ],
])("%s", (_, transform, afterFix) => {
  test("gives the same findings", () => void check(CLEAN, { transform }));
  test("is kept by a fix", () =>
    expect(applyFix(CLEAN, "Add Test to test", { transform }).changed["test/Project.toml"]).toContain(afterFix));
});

test("a byte-order mark moves no column", () => {
  const marked = scratch(CLEAN, (content) => `\ufeff${content}`).json(["check"]);
  expect(marked).toEqual(scratch(CLEAN).json(["check"]));
  expect(marked.diagnostics.at(-1).range.start).toEqual({ line: 1, column: 7 });
});

test("names and paths need not be ASCII", () => {
  const space = scratch(
    '#> Project.toml\n#> données 語/Project.toml\ndeps."Größe" = "<uuid G>"\n#> données 語/é.jl\n𝑥 = 1; using Größe, Maß\n',
  );
  expect(space.json(["check"]).diagnostics).toMatchObject([
    { file: "données 語/é.jl", range: { start: { column: 21 }, end: { column: 24 } } },
  ]);
});

test.each([
  ["UTF-16", Buffer.from("\ufeff[deps]\n", "utf16le")],
  ["UTF-16", Buffer.from("[deps]\n", "utf16le").swap16()],
  ["line 2 is not UTF-8, probably from a legacy code page", Buffer.from('[deps]\nauthors = ["Zoë"]\n', "latin1")],
])("the message says %s, and nothing follows from it", (cause, bytes) => {
  const space = scratch("#> run.jl\nusing Plots\n");
  space.write("Project.toml", bytes);
  expect(space.json(["check"]).diagnostics).toMatchObject([
    { code: "unreadable-file", message: expect.stringContaining(cause) },
  ]);
});

test("the two sides of a merge conflict in Julia code do not overwrite each other", () => {
  const sides = "<<<<<<< HEAD\nf(x) = 1\n=======\nf(x) = 2\n>>>>>>> main";
  const inPackage = (code: string) =>
    `#> Project.toml\n@package Orbits 1.0.0\n#> src/Orbits.jl\nmodule Orbits\n${code}\nend\n`;
  check(inPackage(sides.replace(/.*/, "«unreadable-file:$&»")));
  check(inPackage(`const SAMPLE = """\n${sides}\n"""`));
});

test("a repository on a Windows drive", () => {
  const fixture = text(CLEAN).replaceAll("#> ", "#> C:\\My Repo\\");
  check(fixture, { open: ["c:\\My Repo"] });
});
