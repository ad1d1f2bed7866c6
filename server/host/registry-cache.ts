/** Keeps the indexes of packed registries in the user's cache folder. Anything there can be deleted at any time. */
import { createHash, randomUUID } from "node:crypto";
import { mkdir, readdir, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import type { Machine } from "../analysis/inputs";
import { child, dirname, isAbsolute, normalize, resolve } from "../base/paths";
import { INDEX_FORMAT, isIntact } from "./registry-index";

/** Each update of a registry makes a new index, so only the most recently written stay. */
const MOST_KEPT = 8;

function cacheFolder({ home, variables, isWindows }: Machine): string {
  const chosen = variables.XDG_CACHE_HOME ?? (isWindows ? variables.LOCALAPPDATA : undefined);
  const usual = resolve(home, process.platform === "darwin" ? "Library/Caches" : ".cache");
  return child(chosen && isAbsolute(chosen) ? normalize(chosen) : usual, "jlproj");
}

/** The tree hash names the content. The size tells a whole archive from one that was cut short. */
export function cacheFile(machine: Machine, tree: string, archiveBytes: number): string {
  const key = createHash("sha1").update(`${tree} ${archiveBytes}`).digest("hex");
  return child(cacheFolder(machine), `registry-${INDEX_FORMAT}-${key}`);
}

/** Nothing, if the file is missing or damaged. */
export async function readCached(file: string): Promise<Buffer | undefined> {
  const isRegular = await stat(file).then(
    (status) => status.isFile(),
    () => false,
  );
  const index = isRegular ? await readFile(file).catch(() => undefined) : undefined;
  return index && (await isIntact(index)) ? index : undefined;
}

async function prune(folder: string): Promise<void> {
  const files = (await readdir(folder))
    .filter((name) => name.startsWith("registry-"))
    .map((name) => child(folder, name));
  const dated = await Promise.all(files.map(async (file) => ({ file, time: (await stat(file)).mtimeMs })));
  for (const { file } of dated.sort((a, b) => b.time - a.time).slice(MOST_KEPT)) await rm(file, { force: true });
}

/** Writes atomically, since another editor window may be reading. Rejects if the folder cannot be written. */
export async function writeCached(file: string, index: Buffer): Promise<void> {
  const draft = `${file}.${randomUUID()}`;
  await mkdir(dirname(file), { recursive: true });
  try {
    await writeFile(draft, index);
    await rename(draft, file);
  } finally {
    await rm(draft, { force: true });
  }
  // Another process may be pruning too, and what is left goes next time.
  await prune(dirname(file)).catch(() => undefined);
}
