// Usage: node scripts/run.mjs FILE.ts [ARGUMENT...]
// Runs a TypeScript script that imports the server's code, which Node 20 cannot do by itself.
import { spawnSync } from "node:child_process";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

/** Returns the path of the bundle. */
export function bundle(script) {
  const outfile = join(fileURLToPath(new URL("../.cache/scripts", import.meta.url)), `${basename(script, ".ts")}.cjs`);
  buildSync({ entryPoints: [script], outfile, bundle: true, platform: "node", mainFields: ["module", "main"] });
  return outfile;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [script, ...args] = process.argv.slice(2);
  process.exitCode = spawnSync(process.execPath, [bundle(script), ...args], { stdio: "inherit" }).status ?? 2;
}
