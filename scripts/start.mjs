// `npm start` checks example/; `npm start -- PATH` checks PATH, relative to where npm was called.
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";

const args = process.argv.slice(2);
// The example has faults on purpose, so showing them is a success.
const [cwd, checkArgs] = args.length > 0 ? [process.env.INIT_CWD, args] : [".", ["example", "--fail-on", "never"]];
const { status } = spawnSync(process.execPath, [resolve("dist/jlproj.js"), "check", ...checkArgs], {
  cwd,
  stdio: "inherit",
});
process.exit(status ?? 2);
