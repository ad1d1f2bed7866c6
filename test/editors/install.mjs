// Installs the editors that the tests drive. Whatever is already there is reused.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, dirname, join } from "node:path";

/** VS Code 1.100.3 with a real extension host; the last release that runs on Node 20. */
const CODE_SERVER_VERSION = "4.100.3";

/** From a program to the Debian packages that provide it. The last three build code-server's native modules. */
const PROGRAMS = {
  chromium: ["chromium", "fonts-dejavu-core"],
  nvim: ["neovim"],
  rg: ["ripgrep"],
  ip: ["iproute2"],
  "g++": ["g++"],
  make: ["make"],
  python3: ["python3"],
};

export const findProgram = (name) =>
  [...process.env.PATH.split(delimiter), "/usr/sbin"].map((folder) => join(folder, name)).find(existsSync);

function run(command, args, { cwd, env } = {}) {
  console.error(`$ ${command} ${args.join(" ")}`);
  execFileSync(command, args, { cwd, env: { ...process.env, ...env }, stdio: ["ignore", 2, 2] });
}

export function installPrograms() {
  const packages = Object.entries(PROGRAMS).flatMap(([name, packages]) => (findProgram(name) ? [] : packages));
  if (packages.length === 0) return;
  const install = ["install", "-y", "--no-install-recommends", ...packages];
  if (process.getuid() !== 0 || !findProgram("apt-get")) {
    throw new Error(`The editor tests need more programs. On Debian, run: sudo apt-get ${install.join(" ")}`);
  }
  run("apt-get", ["update"]);
  run("apt-get", install, { env: { DEBIAN_FRONTEND: "noninteractive" } });
}

/** Returns code-server's entry script. It takes 760 MB, so all clones share one copy in the user's cache. */
export function installCodeServer() {
  const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "jlproj-editor-tests");
  const folder = join(cache, `code-server-${CODE_SERVER_VERSION}-abi${process.versions.modules}`);
  if (!existsSync(folder)) {
    mkdirSync(cache, { recursive: true });
    // It gets its name last, so an interrupted installation is never reused.
    const partial = mkdtempSync(join(cache, "partial-"));
    try {
      installCodeServerIn(partial);
      if (!existsSync(folder)) renameSync(partial, folder);
    } finally {
      rmSync(partial, { recursive: true, force: true });
    }
  }
  return join(folder, "node_modules/code-server/out/node/entry.js");
}

/** code-server's own install script downloads from outside npm, so these are its steps without the downloads. */
function installCodeServerIn(folder) {
  const vscode = join(folder, "node_modules/code-server/lib/vscode");
  const env = { npm_config_build_from_source: "true" };
  const nodePrefix = dirname(dirname(process.execPath));
  if (existsSync(join(nodePrefix, "include/node/node.h"))) env.npm_config_nodedir = nodePrefix;
  const npm = (cwd, ...args) => run("npm", [...args, "--no-audit", "--no-fund", "--loglevel=error"], { cwd, env });

  writeFileSync(join(folder, "package.json"), '{ "private": true }\n');
  npm(folder, "install", "--ignore-scripts", "--save-exact", `code-server@${CODE_SERVER_VERSION}`);
  npm(folder, "rebuild", "argon2");
  npm(vscode, "install", "--ignore-scripts", "--omit=dev");
  npm(vscode, "rebuild", "@vscode/spdlog", "native-watchdog");
  // Tasks need the terminal. Its install script wants a second node-gyp, for a file that only its developers use.
  run("npm", ["explore", "node-pty", "--", "node-gyp", "rebuild", "--loglevel=error"], { cwd: vscode, env });
  npm(join(vscode, "extensions"), "install", "--ignore-scripts", "--omit=dev");

  symlinkSync("node_modules", join(vscode, "node_modules.asar"));
  const ripgrep = join(vscode, "node_modules/@vscode/ripgrep/bin/rg");
  mkdirSync(dirname(ripgrep), { recursive: true });
  symlinkSync(findProgram("rg"), ripgrep);
}
