import { expect, test } from "vitest";
import { slugsOf } from "../../server/pkg/slug";
import { manifest, plus, registry, TREE } from "../support/depot";
import { applyFix, check, uuidOf } from "../support/fixture";

const DEFAULT = "~/.julia/environments/v1.12";
const REGISTRY = registry({
  Lib: { "1.9.0": {}, "2.0.0": {} },
  Tool: { "1.0.0": { Lib: "2" } },
  Suite: { "1.0.0": { Tool: "1" } },
  Tolerant: { "1.0.0": { Lib: "1-2" } },
});
const onLib = { version: "1.0.0", deps: ["Lib"] };

const stacked = (script, bounds = REGISTRY) =>
  plus(
    `\n#> Project.toml\n[deps]\n@dep Lib\n#> ${DEFAULT}/Project.toml\n[deps]\n@dep Tool\n@dep Suite\n@dep Tolerant\n#> run.jl\n${script}`,
    manifest("Manifest.toml", { Lib: "1.9.0" }),
    manifest(`${DEFAULT}/Manifest.toml`, {
      Lib: "2.0.0",
      Tool: onLib,
      Tolerant: onLib,
      Suite: { version: "1.0.0", deps: ["Tool"] },
    }),
    bounds,
  );

test("a tool from the default environment gets the project's version", () => {
  const found = check(
    stacked("using Lib, Tolerant, «stacked-version-conflict:Tool»\nimport «stacked-version-conflict:Suite»"),
  );
  expect(found[0].message).toMatch(
    /^`Tool` comes from `@v1.12` and needs `Lib` 2.x, but `repo` is earlier in the load path, so Julia loads it with 1.9.0\./,
  );
  expect(found[1].message).toMatch(/^`Suite` loads `Tool`, which comes from/);
});

test("the bound comes from the installed source, and without that or a registry nothing is known", () => {
  const dir = `~/.julia/packages/Tool/${slugsOf(uuidOf("Tool"), TREE)[0]}`;
  const source = { [`${dir}/Project.toml`]: '@package Tool 1.0.0\n[deps]\n@dep Lib\n[compat]\nLib = "2"\n' };
  expect(check(stacked("using «stacked-version-conflict:Tool»", source))[0].related).toHaveLength(2);
  check(stacked("using Tool", {}));
});

test("the order of the load path decides", () =>
  void check(stacked("using Tool"), { variables: { JULIA_LOAD_PATH: "@v#.#:@:@stdlib" } }));

test("silent once the script changes its environment", () => {
  check(stacked("using Pkg\nPkg.activate(temp = true)\nusing Tool"));
  check(stacked('using Pkg\nPkg.add("Tool")\nusing Tool'));
});

test("the fix lists the package in the project", () =>
  expect(applyFix(stacked("using «stacked-version-conflict:Tool»"), "Add Tool").changed["Project.toml"]).toContain(
    `Tool = "${uuidOf("Tool")}"`,
  ));
