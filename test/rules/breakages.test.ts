/** Slips that people make, each of which causes several findings. The preferred fix of any of them must end them all. */
import { describe, expect, test } from "vitest";
import { fixesFor } from "../../server/rules/fixes";
import { plus, registry } from "../support/depot";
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
`;

function broken(file: string, from: string, to: string) {
  const space = workspace(plus(HEALTHY, registry({ Plots: { "1.0.0": {} } })));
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

describe("no fix is offered that cannot help", () => {
  const titles = ({ space, alarms }: ReturnType<typeof broken>, code: string) =>
    alarms()
      .filter((alarm) => alarm.code === code)
      .flatMap((alarm) => fixesFor(space.db, alarm).map(({ title }) => title));

  test("a package's own code is not served by another project", () => {
    expect(titles(broken("lib/Frames/src/Frames.jl", "end", "using Dates\nend"), "missing-dependency")).toEqual([
      "Add Dates to Frames",
    ]);
  });

  test("a trigger that the extension loads stays", () => {
    const breakage = broken("Project.toml", '"Plots"', '["Dates", "Printf"]');
    breakage.space.write("ext/OrbitsPlotsExt.jl", "module OrbitsPlotsExt\nusing Printf\nend\n");
    expect(titles(breakage, "unlisted-package")).toEqual(["Add Printf to [weakdeps]"]);
  });

  test("a bound that excludes the local package is not spread", () => {
    const breakage = broken("docs/Project.toml", "[deps]\n", 'compat.Frames = "7"\n[deps]\n@dep Frames\n');
    expect(titles(breakage, "compat-conflict")).toEqual([
      'Change the bound in docs to "0.2"',
      'Change this bound to "0.2", as in Orbits',
    ]);
  });

  test("nor is one that no registered version meets", () => {
    const breakage = broken("docs/Project.toml", "[deps]\n", 'compat.Plots = "0.1"\n[deps]\n');
    expect(titles(breakage, "compat-conflict")).toEqual([
      'Change the bound in docs to "1"',
      'Change this bound to "1", as in Orbits',
    ]);
  });
});
