// Usage: npm run bench -- FOLDER [--depot DEPOT] [--only cold,parser,server,depot]
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { bundle } from "../../scripts/run.mjs";
import { benchCold, filesIn } from "./cold.mjs";
import { benchDepot } from "./depot.mjs";
import { benchServer } from "./server.mjs";
import { median } from "./statistics.mjs";

function benchParser({ folder }) {
  const input = JSON.stringify(filesIn(folder).flatMap((file) => (file.endsWith(".jl") ? join(folder, file) : [])));
  const speeds = JSON.parse(execFileSync(process.execPath, [bundle("test/bench/parser-probe.ts")], { input }));
  return [
    { measure: "Declaration parser", value: median(speeds), unit: "MB/s", target: 40, isFloor: true },
    { measure: "Declaration parser, first pass of a new process", value: speeds[0], unit: "MB/s" },
  ];
}

function print({ measure, value, unit, target, isFloor }) {
  const shown = Number.isNaN(value)
    ? "not measured"
    : `${value.toFixed(value >= 20 ? 0 : unit === "×" ? 2 : 1)} ${unit}`;
  const verdict =
    target === undefined ? "" : `${target} ${unit}${(isFloor ? value < target : value > target) ? ", missed" : ""}`;
  console.log(`| ${measure} | ${shown} | ${verdict} |`);
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { depot: { type: "string" }, only: { type: "string" } },
});
const fromCaller = (path) => resolve(process.env.INIT_CWD ?? ".", path);
const folder = fromCaller(positionals[0] ?? "");
if (positionals.length !== 1 || !existsSync(join(folder, "Project.toml"))) {
  console.error(
    "Usage: npm run bench -- FOLDER [--depot DEPOT] [--only PARTS]\nFOLDER is a Julia package, with a Project.toml at its top.",
  );
  process.exit(2);
}

// An empty home folder, so that no depot is read.
const scratch = mkdtempSync(join(tmpdir(), "jlproj-bench-"));
const setup = {
  folder,
  scratch,
  binary: resolve("dist/jlproj.js"),
  env: { HOME: join(scratch, "home"), USERPROFILE: join(scratch, "home"), PATH: "" },
};
const parts = {
  cold: benchCold,
  parser: benchParser,
  server: benchServer,
  depot: () => (values.depot ? benchDepot(fromCaller(values.depot), folder) : []),
};
try {
  console.log(
    `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}. Medians, unless a row says p95.\n`,
  );
  console.log("| Measure | Result | Target |\n| --- | --- | --- |");
  for (const [name, part] of Object.entries(parts))
    if (values.only?.split(",").includes(name) ?? true) (await part(setup)).forEach(print);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
