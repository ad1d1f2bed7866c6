/** Slips that people make, each of which causes several findings. The preferred fix of any of them must end them all. */
import { describe, expect, test } from "vitest";
import { fixesFor } from "../../server/rules/fixes";
import { isAlarm, text, uuidOf, workspace } from "../support/fixture";

const HEALTHY = `
  #> Project.toml
  @package Orbits 1.0.0

  [workspace]
  projects = ["docs", "lib/Frames"]

  [deps]
  @dep Dates
  @dep Frames

  [weakdeps]
  @dep Plots

  [extensions]
  OrbitsPlotsExt = "Plots"

  [compat]
  Dates = "1"
  Frames = "0.2"
  Plots = "1"

  [extras]
  @dep Test

  [targets]
  test = ["Test"]
  #> src/Orbits.jl
  module Orbits
  using Dates, Frames
  end
  #> ext/OrbitsPlotsExt.jl
  module OrbitsPlotsExt
  using Orbits, Plots
  end
  #> lib/Frames/Project.toml
  @package Frames 0.2.0
  #> docs/Project.toml
  [deps]
  @dep Orbits
  @dep Plots

  [sources]
  Orbits = {path = ".."}
  #> docs/make.jl
  using Orbits, Plots
  #> ~/.julia/registries/Main/Registry.toml
  name = "Main"
  [packages]
  <uuid Plots> = { name = "Plots", path = "P" }
`;

function broken(file: string, from: string, to: string) {
  const space = workspace(HEALTHY);
  const healthy = space.read(file)!;
  space.write(file, healthy.replace(text(from), text(to)));
  return { space, healthy, alarms: () => space.diagnostics().filter(isAlarm) };
}

describe.each([
  ["Project.toml", "Dates =", "Dtaes ="],
  ["Project.toml", "Frames =", "frames ="],
  ["Project.toml", "Plots =", '"Plots.jl" ='],
  ["Project.toml", 'Plots = "1"', '"Plots.jl" = "1"'],
  ["Project.toml", "@dep Dates\n", ""],
  ["Project.toml", "@dep Test\n", ""],
  ["Project.toml", "[weakdeps]\n@dep Plots\n\n", ""],
  ["Project.toml", "OrbitsPlotsExt", "PlotsExt"],
  ["Project.toml", "lib/Frames", "Frames"],
  ["Project.toml", "lib/Frames", "lib/Axes"],
  ["Project.toml", "projects", "members"],
  ["Project.toml", "[compat]", "[compat"],
  ["Project.toml", '"0.2"', '"0.2'],
  ["Project.toml", '"0.2"', '["0.2"]'],
  ["Project.toml", uuidOf("Dates"), uuidOf("Dates").slice(0, -1)],
  ["docs/Project.toml", "@dep Orbits\n", ""],
  ["docs/Project.toml", '{path = ".."}', '".."'],
])("in %s, %j becomes %j", (file, from, to) => {
  test("and the preferred fix of each finding brings back the text", () => {
    const { length } = broken(file, from, to).alarms();
    expect(length).toBeGreaterThan(0);
    for (let index = 0; index < length; index++) {
      const { space, healthy, alarms } = broken(file, from, to);
      const alarm = alarms()[index];
      // An extension that lacks a package gets it as a trigger, which is an answer too, but another one.
      if (alarm.file.includes("/ext/") && to === "") continue;
      space.apply(fixesFor(space.db, alarm).find(({ preferred }) => preferred)?.edits ?? []);
      expect(space.read(file), alarm.message).toBe(healthy);
    }
  });
});

test("a renamed package is renamed in each project that lists it", () => {
  const { space, alarms } = broken("Project.toml", '"Orbits"', '"Paths"');
  const [fix] = fixesFor(
    space.db,
    alarms().find(({ file }) => file === "/repo/docs/Project.toml")!,
  );
  expect(space.apply(fix.edits)).toEqual({
    "docs/Project.toml": text('[deps]\nPaths = "<uuid Orbits>"\n@dep Plots\n\n[sources]\nPaths = {path = ".."}\n'),
  });
});

test.each([
  ["Stat", "`Stat` has no value yet"],
  ["Stat = ", "`Stat` has no value yet"],
  ['Stat = "', 'This string lacks its closing `"`'],
])("the half-typed line %j is called that", (line, message) => {
  const { alarms } = broken("docs/Project.toml", "[deps]\n", `[deps]\n${line}\n`);
  expect(alarms()).toMatchObject([{ message: expect.stringContaining(message) }]);
});
