import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { text, workspace } from "../support/fixture";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

function liveMegabytes() {
  collectGarbage();
  return process.memoryUsage().heapUsed / 2 ** 20;
}

// V8 keeps a substring of 13 characters or more as a view on the whole text, so whatever outlives an edit and holds a
// name or a bound of that length holds the old file too. The padding makes that plain to see.
const EDITS = 100;
const PADDING = `# ${"x".repeat(200_000)}\n`;
const ALL_OLD_TEXTS = (EDITS * PADDING.length) / 2 ** 20;

test.each([
  [
    "a bound",
    "Project.toml",
    (index) => `@package Orbits 1.0.0\n[deps]\n@dep Plots\n[compat]\nPlots = "1.2.3, 2.3.4, ${index}"`,
  ],
  ["a dependency", "Project.toml", (index) => `@package Orbits 1.0.0\n[deps]\n@dep LongPackageName${index}`],
  [
    "a method",
    "src/Orbits.jl",
    (index) => `module Orbits\nlong_function_name${index}(x::LongTypeName${index}) = 1\nend`,
  ],
  ["an import", "src/Orbits.jl", (index) => `module Orbits\nusing LongPackageName${index}\nend`],
])("edits of %s leave no old text in memory", (_, file, content) => {
  const space = workspace("#> Project.toml\n@package Orbits 1.0.0\n");
  const edit = (index) => {
    space.write(file, `${text(content(index))}\n${PADDING}`);
    space.diagnostics();
    space.db.sweep();
  };
  edit(0);
  const before = liveMegabytes();
  for (let index = 1; index <= EDITS; index++) edit(index);
  expect(liveMegabytes() - before).toBeLessThan(ALL_OLD_TEXTS / 4);
});
