// Installs and builds whatever is missing or older than its source. It runs before anything is installed.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const newestIn = (folder) =>
  modified(folder) &&
  Math.max(modified(folder), ...readdirSync(folder, { recursive: true }).map((name) => modified(join(folder, name))));

function run(command) {
  // Progress goes to standard error, so that `npm start -- --format json` can be piped.
  const { status } = spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

const readJson = (file) => (existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : {});
const { packages } = readJson("package-lock.json");
const isInstalled = (name) =>
  readJson(`node_modules/${name}/package.json`).version === packages[`node_modules/${name}`].version;
if (!Object.keys(packages[""].devDependencies).every(isInstalled)) run("npm ci --ignore-scripts --include=dev");

const sources = Math.max(modified("package-lock.json"), ...["client", "server", "shared", "scripts"].map(newestIn));
if (Math.min(modified("dist/jlproj.js"), modified("dist/extension.js")) < sources) run("node scripts/build.mjs");
