/** Fixtures on the real disk, and the built command. */
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { HOME, type Options, parseFixture, ROOT } from "./fixture";

export const BINARY = join(import.meta.dirname, "../../dist/jlproj.js");

/** Writes a fixture into a folder that goes away with the test. */
export function scratch(fixture: string, transform?: Options["transform"]) {
  const top = realpathSync(mkdtempSync(join(tmpdir(), "jlproj-test-")));
  onTestFinished(() => rmSync(top, { recursive: true, force: true, maxRetries: 3 }));
  const [root, home] = [join(top, ROOT), join(top, HOME)];
  const path = (name: string) => (name.startsWith("~/") ? join(home, name.slice(2)) : join(root, name));
  const put = (file: string, content: string | Buffer) => {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, content);
  };
  for (const dir of [root, home]) mkdirSync(dir, { recursive: true });
  for (const [file, content] of parseFixture(fixture, transform).files) put(join(top, file), content);
  const env = { HOME: home, USERPROFILE: home, PATH: "" };

  const run = (args: string[], { cwd = ".", variables = {}, node = [] as string[] } = {}) => {
    const options = {
      cwd: path(cwd),
      env: { ...env, ...variables },
      encoding: "utf8",
      timeout: 50_000,
      maxBuffer: 2 ** 28,
    } as const;
    const { status, stdout, stderr } = spawnSync(process.execPath, [...node, BINARY, ...args], options);
    return { status, stdout, stderr };
  };
  return {
    root,
    env,
    path,
    run,
    json: (args: string[], options?: Parameters<typeof run>[1]) =>
      JSON.parse(run([...args, "--format", "json"], options).stdout),
    write: (name: string, content: string | Buffer) => put(path(name), content),
    read: (name: string) => readFileSync(path(name), "utf8"),
  };
}

export type Scratch = ReturnType<typeof scratch>;
