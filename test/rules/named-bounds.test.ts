import { describe, expect, test } from "vitest";
import { applyFix, check } from "../support/fixture";

describe("stdlib-compat", () => {
  const bounded = (...lines) =>
    `\n#> Project.toml\n@package App 1.0.0\n[deps]\n@dep LinearAlgebra\n@dep SHA\n@dep Statistics\n[compat]\n${lines.join("\n")}\n`;
  const ADDED = bounded('«stdlib-compat:LinearAlgebra = "1.11.0"»', 'Statistics = "1"', 'julia = "1.10"');

  test("a bound that Pkg.add wrote shuts out an older Julia", () =>
    expect(check(ADDED)[0].message).toMatch(
      /^Julia 1.10 ships `LinearAlgebra` 1.10.0, but this allows only 1.11 to 1.x, so Pkg cannot resolve/,
    ));

  test.each([
    ['the bound to "1.10"', 'LinearAlgebra = "1.10"'],
    ["on julia", 'julia = "1.11"'],
  ])("the fix of %s", (title, line) => {
    const { changed, alarms } = applyFix(ADDED, title);
    expect([changed["Project.toml"].includes(line), alarms]).toEqual([true, []]);
  });

  test("a library with versions of its own", () => {
    check(bounded('«stdlib-compat:SHA = "1"»', 'julia = "1.6"'));
    check(bounded('SHA = "0.7, 1"', 'julia = "1.6"'));
  });

  test("patch releases count", () => {
    check(bounded('LinearAlgebra = "1.10.5"', 'julia = "1.10.5"'));
    const [early] = check(bounded('«stdlib-compat/information:LinearAlgebra = "1.10.5"»', 'julia = "1.10"'));
    expect(early.message).toContain("Julia 1.10.0 ships");
  });

  test("an upgradable library is free", () => void check(bounded('Statistics = "=1.11.1"', 'julia = "1.11"')));

  test("tests run on every Julia of their package, and docs need not", () =>
    void check(`
      #> Project.toml
      @package App 1.0.0
      compat.julia = "1.10"
      #> test/Project.toml
      deps.@dep Test
      «stdlib-compat:compat.Test = "1.11"»
      #> docs/Project.toml
      deps.@dep App
      deps.@dep Test
      compat.Test = "1.11"
    `));

  test("without a bound on julia, only the target matters", () => {
    check(bounded('LinearAlgebra = "1.11"'));
    check(bounded('«stdlib-compat:LinearAlgebra = "1.11"»'), { julia: "1.10" });
  });
});

describe("api-compat", () => {
  const using = (...lines) => `
#> Dicts/Project.toml
@package Dicts 0.18.14
Internals.version = "4.0.0"
#> Project.toml
[deps]
@dep Dicts
@dep Remote
[sources]
Dicts = {path = "Dicts"}
${lines.join("\n")}
`;

  test("a bound that excludes the API's version", () => {
    const fixture = using("[api-compat]", '«api-compat/error:"Dicts.Internals" = "2.0.6, 3"»');
    expect(check(fixture)[0].related[0].file).toBe("/repo/Dicts/Project.toml");
    const { changed, alarms } = applyFix(fixture, "Allow");
    expect([changed["Project.toml"].includes('"2.0.6, 3, 4"'), alarms]).toEqual([true, []]);
  });

  test.each([
    'Dicts.Internals = "4"',
    '"Remote.Internals" = "1"',
    '«api-compat/error:Dicts.Internals = "3"»',
    '«api-compat/error:"Dicts.Internals" = "3-4"»',
    '«api-compat/information:"Dicts.Other" = "1"»',
    '«api-compat/warning:"Unlisted.Internals" = "1"»',
  ])("%s", (line) => void check(using("[api-compat]", line), { also: ["api-compat"] }));

  test.each([
    ["dotted", '«api-compat:Dicts.Internals = "4"»'],
    ["quoted", '«api-compat:"Dicts.Internals" = "4"»'],
    ["in an inline table", 'Dicts = {«api-compat:Internals = "4"»}'],
    ["beside the package's own bound", 'Dicts = "0.18"\n«api-compat:Dicts.Internals = "4"»'],
  ])("the proposed spelling, %s, moves out of [compat]", (_, lines) => {
    const { changed, alarms } = applyFix(using("[compat]", 'Remote = "1"', lines), "Move");
    expect(changed["Project.toml"]).toMatch(
      /\[compat\]\nRemote = "1"\n(Dicts = "0.18"\n)?\n\[api-compat\]\n"Dicts.Internals" = "4"\n$/,
    );
    expect(alarms).toEqual([]);
  });
});
