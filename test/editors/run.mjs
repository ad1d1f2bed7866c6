// `npm run test:editors`: installs the editors, packages the extension, and runs the tests with no network.
// Arguments go to vitest, as in `npm run test:editors -- neovim`.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findProgram, installCodeServer, installPrograms } from "./install.mjs";

/** Chromium probes outside addresses whatever its flags say, so the tests get a network with only loopback. */
function loopbackOnly() {
  const flags = process.getuid() === 0 ? ["--net"] : ["--net", "--map-root-user"];
  const prefix = [...flags, "sh", "-c", '"$0" link set lo up && exec "$@"', findProgram("ip")];
  if (spawnSync("unshare", [...prefix, "true"]).status === 0) return ["unshare", ...prefix];
  throw new Error("The editor tests need a network namespace, and `unshare` could not make one. Run them as root.");
}

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "jlproj-")));
try {
  installPrograms();
  const [command, ...prefix] = loopbackOnly();
  const env = { ...process.env, TMPDIR: scratch, CODE_SERVER: installCodeServer(), VSIX: join(scratch, "jlproj.vsix") };
  execFileSync("npm", ["run", "package", "--", "--out", env.VSIX], { stdio: "inherit" });
  const vitest = ["node_modules/vitest/vitest.mjs", "run", "--config", "test/editors/vitest.config.mjs"];
  const args = [...prefix, process.execPath, ...vitest, ...process.argv.slice(2)];
  process.exitCode = spawnSync(command, args, { env, stdio: "inherit" }).status ?? 1;
} catch (error) {
  console.error(error.message);
  process.exitCode = 2;
} finally {
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}
