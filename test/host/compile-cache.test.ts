import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { loadWithCache } from "../../server/host/compile-cache";
import { scratch } from "../support/scratch";

test("bytecode is reused only while it is whole and of the same source", async ({ onTestFinished }) => {
  const space = scratch("#> bundle.js\nmodule.exports = 1;\n");
  vi.stubEnv("XDG_CACHE_HOME", space.path("~/cache"));
  onTestFinished(() => void vi.unstubAllEnvs());
  const load = () => loadWithCache(space.path("bundle.js"));

  load().save!();
  await expect.poll(load).toEqual({ exports: 1, save: undefined });
  const [name] = readdirSync(space.path("~/cache/jlproj"));
  const file = space.path(`~/cache/jlproj/${name}`);
  const whole = readFileSync(file);

  writeFileSync(file, whole.subarray(0, -8));
  expect(load()).toEqual({ exports: 1, save: expect.any(Function) });
  writeFileSync(file, whole);
  space.write("bundle.js", "module.exports = 2;\n");
  expect(load()).toEqual({ exports: 2, save: expect.any(Function) });
});
