// Installs and builds whatever is missing or older than its source. It runs before anything is installed.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join } from "node:path";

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
if (!Object.keys(packages[""].devDependencies).every(isInstalled)) {
  // npm prepares a git URL in a temporary clone. With --global it installs no tools there, and links to it by default.
  const { npm_config_global: global, npm_config_install_links: copies } = process.env;
  if (global === "true" && copies !== "true" && basename(process.cwd()).startsWith("git-clone")) {
    console.error("To install jlproj globally from a git URL, add --install-links.");
    process.exit(1);
  }
  run("npm ci --ignore-scripts --include=dev --global=false");
}

const sources = Math.max(
  ...["package.json", "package-lock.json"].map(modified),
  ...["client", "server", "shared", "scripts"].map(newestIn),
);
if (Math.min(modified("dist/jlproj.js"), modified("dist/extension.js")) < sources) run("node scripts/build.mjs");
