import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cleanEnvironment, copyOfExample, inRepository, newFolder } from "./sandbox";

test("Neovim shows a diagnostic and a hover, and applies the fix", () => {
  // Before the name are characters whose length differs in UTF-8, UTF-16 and code points.
  const root = copyOfExample({ "docs/make.jl": 'using StaticArrays\ntitle = "🪐 μ"; using Unitful\n' });
  const read = (file) => readFileSync(file, "utf8");
  const original = read(join(root, "docs/Project.toml"));

  const [REPORT, JLPROJ] = [join(newFolder(), "report.json"), inRepository("dist/jlproj.js")];
  const args = ["--headless", "--clean", "-n", "docs/make.jl", "-S", inRepository("test/editors/neovim.lua")];
  const env = { ...cleanEnvironment(), REPORT, JLPROJ, NODE: process.execPath };
  execFileSync("nvim", args, { cwd: root, env, stdio: "pipe", timeout: 200_000 });

  expect(JSON.parse(read(REPORT))).toEqual({
    before: [{ code: "missing-dependency", text: "Unitful" }],
    hover: expect.stringMatching(/StaticArrays.*0\.12/s),
    action: expect.stringMatching(/^Add `?Unitful`? to `?docs/),
  });
  expect(read(join(root, "docs/Project.toml"))).toBe(
    original.replace("\n\n[sources]", '\nUnitful = "1986cc42-f94f-5a68-af5c-568840ba703d"$&'),
  );
});
