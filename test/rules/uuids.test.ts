import { describe, expect, test } from "vitest";
import { applyFix, check, text, uuidOf } from "../support/fixture";

describe("uuid-mismatch", () => {
  const wrong = `
    #> Project.toml
    @package Orbits 1.0.0
    #> docs/Project.toml
    [deps]
    «uuid-mismatch/error:Orbits = "<uuid Old>"»
    «uuid-mismatch/error:Test = "<uuid Other>"»
    Dates = "${uuidOf("Dates").toUpperCase()}"
  `;

  test("against a local package and a standard library", () => void check(wrong));

  test("the fix writes the right one", () => {
    expect(applyFix(wrong, uuidOf("Test")).changed["docs/Project.toml"]).toContain(text("@dep Test\n"));
  });

  const registry = `
    #> ~/.julia/registries/Main/Registry.toml
    name = "Main"
    [packages]
    <uuid Plots> = { name = "Plots", path = "P" }
    <uuid Makie> = { name = "Makie", path = "M" }
  `;

  test("against the registry, it is an error only if no private package could explain it", () => {
    check(`${registry}
    #> typo/Project.toml
    «uuid-mismatch/error:deps.Plots = "${uuidOf("Plots").slice(0, -2)}00"»
    #> swapped/Project.toml
    «uuid-mismatch/error:deps.Plots = "<uuid Makie>"»
    #> private/Project.toml
    «uuid-mismatch/warning:deps.Plots = "<uuid Mine>"»
    #> fork/Project.toml
    deps.Plots = "<uuid Mine>"
    sources.Plots.url = "https://example.org/Plots.jl"
    `);
  });

  test("a known UUID under another name, unless a source may hold a renamed fork", () => {
    check(`${registry}
    #> Project.toml
    @package Orbits 1.0.0
    #> docs/Project.toml
    «uuid-mismatch/warning:deps.Orbit = "<uuid Orbits>"»
    «uuid-mismatch/error:deps.Plot = "<uuid Plots>"»
    «uuid-mismatch/error:deps.Tests = "<uuid Test>"»
    deps.MyMakie = "<uuid Makie>"
    sources.MyMakie.url = "https://example.org/MyMakie.jl"
    `);
  });

  test("against the manifest", () => {
    const found = check(`
      #> Project.toml
      «uuid-mismatch:deps.Plots = "<uuid Old>"»
      #> Manifest.toml
      [[Plots]]
      uuid = "<uuid Plots>"
    `);
    expect(found[0].related).toMatchObject([{ file: "/repo/Manifest.toml" }]);
  });
});

describe("package-name-clash", () => {
  const workspace = (a: string, b: string) =>
    `#> Project.toml\nworkspace.projects = ["a", "b"]\n#> a/Project.toml\n${a}\n#> b/Project.toml\n${b}\n`;
  const twoUuids = workspace(
    "«package-name-clash/error:deps.@dep Grid»",
    '«package-name-clash/error:deps.Grid = "<uuid Other>"»',
  );

  test("one name with two UUIDs", () => void check(twoUuids));

  test("one UUID with two names", () => {
    const twoNames = workspace("«package-name-clash:deps.@dep Grid»", '«package-name-clash:deps.Mesh = "<uuid Grid>"»');
    check(twoNames);
    expect(applyFix(twoNames, "Rename Mesh").changed).toEqual({ "b/Project.toml": text("deps.@dep Grid\n") });
  });

  test.each([
    ["Mesh", "Grid", "has this UUID too"],
    ["Grid", "Other", "is another package named `Grid`"],
  ])("a member named %s with the UUID of %s, beside Grid", (name, uuid, problem) => {
    const member = (name: string, uuid: string) =>
      `name = "${name}"\n«package-name-clash/error:uuid = "<uuid ${uuid}>"»\nentryfile = "../main.jl"`;
    const [first] = check(`${workspace(member("Grid", "Grid"), member(name, uuid))}#> main.jl\n`);
    expect(first.message).toContain(problem);
  });

  test("where one is known to be wrong, only that one is reported", () => {
    check(workspace("deps.@dep Dates", '«uuid-mismatch:deps.Dates = "<uuid Other>"»'));
  });

  test("two packages of one name that a manifest holds are both meant, and have their own bounds", () => {
    check(`
      #> Project.toml
      deps = {@dep Grid, @dep Kit}
      compat.Grid = "1"
      #> Manifest.toml
      [[Grid]]
      uuid = "<uuid Grid>"
      [[Grid]]
      uuid = "<uuid Other>"
      [[Kit]]
      path = "Kit"
      uuid = "<uuid Kit>"
      #> Kit/Project.toml
      @package Kit 1.0.0
      deps.Grid = "<uuid Other>"
      compat.Grid = "2"
    `);
  });

  test("projects that are resolved apart may disagree", () => {
    check('#> a/Project.toml\ndeps.@dep Grid\n#> b/Project.toml\ndeps.Grid = "<uuid Other>"\n');
  });

  test("taking the other's UUID ends it", () => {
    expect(applyFix(twoUuids, "from a")).toMatchObject({
      changed: { "b/Project.toml": text("deps.@dep Grid\n") },
      alarms: [],
    });
  });
});
