import { expect, test } from "vitest";
import { relative } from "../../server/base/paths";
import { definitionAt, linksIn } from "../../server/features/definition";
import { referencesAt } from "../../server/features/references";
import { outlineOf } from "../../server/features/symbols";
import { slugsOf } from "../../server/pkg/slug";
import { ROOT, text, uuidOf, workspace } from "../support/fixture";

const TREE = "1".repeat(40);
const INSTALLED = `~/.julia/packages/Plots/${slugsOf(uuidOf("Plots"), TREE)[0]}`;
const REPOSITORY = `
#> Project.toml
@package Orbits 1.0.0
[workspace]
projects = ["docs"]
[deps]
@dep Frames
@dep Plots
@dep Units
[weakdeps]
@dep Makie
[extensions]
OrbitsMakieExt = "Makie"
[sources]
Frames = {path = "lib/Frames"}
Units = {url = "https://example.org/Units.jl.git"}
[compat]
Plots = "1"
#> Manifest.toml
[[Plots]]
deps = ["Units"]
git-tree-sha1 = "${TREE}"
uuid = "<uuid Plots>"
version = "1.2.0"
[[Units]]
git-tree-sha1 = "${TREE}"
uuid = "<uuid Units>"
#> ${INSTALLED}/Project.toml
@package Plots 1.2.0
#> ext/OrbitsMakieExt.jl
#> lib/Frames/Project.toml
@package Frames 1.0.0
#> docs/Project.toml
deps.@dep Plots
sources.Plots.url = "javascript:alert(1)"
#> docs/make.jl
import Plots: plot # Plots
#> other/Project.toml
deps.Plots = "<uuid Another>"
`;

const { db, read } = workspace(REPOSITORY);
const show = ({ file, span }) =>
  `${relative(ROOT, file).replace("../home/user", "~")} ${read(file)!.slice(span.start, span.end)}`.trim();
const place = (file: string, needle: string) => [db, `${ROOT}/${file}`, read(file)!.indexOf(needle) + 1] as const;

test.each([
  ["Project.toml", "Frames", 'lib/Frames/Project.toml name = "Frames"'],
  ["Project.toml", "Plots", `${INSTALLED}/src/Plots.jl`],
  ["Project.toml", "Units", "Manifest.toml [[Units]]"],
  ["Project.toml", 'Makie"', "Project.toml Makie"],
  ["Project.toml", "docs", "docs/Project.toml"],
  ["Project.toml", "lib/Frames", "lib/Frames/Project.toml"],
  ["Project.toml", "OrbitsMakieExt", "ext/OrbitsMakieExt.jl"],
  ["Manifest.toml", "Units", "Manifest.toml Units"],
])("from %s at %s", (file, needle, target) => expect(show(definitionAt(...place(file, needle))!)).toBe(target));

test("references span project files and code, and leave out another package of the name", () => {
  expect(referencesAt(...place("docs/make.jl", "Plots")).map(show)).toEqual([
    "Project.toml Plots",
    "Project.toml Plots",
    "docs/Project.toml Plots",
    "docs/Project.toml Plots",
    "docs/make.jl Plots",
  ]);
});

test("links lead to files and to https only", () => {
  expect(linksIn(db, `${ROOT}/Project.toml`).at(-1)?.target).toEqual({ url: "https://example.org/Units.jl" });
  expect(linksIn(db, `${ROOT}/docs/Project.toml`)).toEqual([]);
});

test("symbols", () => {
  const names = (file: string) =>
    outlineOf(db, `${ROOT}/${file}`).map(({ name, detail, children }) => `${name} ${detail ?? children?.length}`);
  expect(names("Project.toml").slice(2, 5)).toEqual(["version 1.0.0", "workspace 1", "deps 3"]);
  expect(names("Manifest.toml")).toEqual(["Plots 1.2.0", "Units "]);
  expect(outlineOf(workspace(text('#> Project.toml\n[]\n"" = 1')).db, `${ROOT}/Project.toml`)).toEqual([]);
});
