// Bundles the command line with the language server, and the VS Code client, into dist/.
import { existsSync } from "node:fs";
import { build } from "esbuild";

const common = {
  bundle: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  mainFields: ["module", "main"],
  logLevel: "warning",
};

await build({
  ...common,
  entryPoints: ["server/main.ts"],
  outfile: "dist/jlproj.js",
  banner: { js: "#!/usr/bin/env node" },
});
if (existsSync("client/extension.ts")) {
  await build({ ...common, entryPoints: ["client/extension.ts"], outfile: "dist/extension.js", external: ["vscode"] });
}
