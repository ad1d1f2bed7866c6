import { cpSync, mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** A new folder with these files. run.mjs removes them all. */
export function newFolder(files = {}, name = "folder") {
  const folder = join(mkdtempSync(join(tmpdir(), "t")), name);
  mkdirSync(folder);
  writeFiles(folder, files);
  return folder;
}

export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), typeof content === "string" ? content : JSON.stringify(content));
  }
}

export function copyOfExample(files = {}) {
  const folder = newFolder({}, "Orrery.jl");
  cpSync(inRepository("example"), folder, { recursive: true });
  writeFiles(folder, files);
  return folder;
}

/** Nothing of the user's: no editor configuration, no depot, no `JULIA_` variable. */
export const cleanEnvironment = () => ({
  PATH: process.env.PATH,
  TMPDIR: tmpdir(),
  HOME: newFolder(),
  LANG: "C.UTF-8",
});
