// The real server on a folder, until its resolver has gone quiet, with a hover asked all the while.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createProtocolConnection } from "vscode-languageserver/node";
import { percentile } from "./statistics.mjs";

const BINARY = fileURLToPath(new URL("../../dist/jlproj.js", import.meta.url));
const REPORT = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS/1024))';
const QUIET_MILLISECONDS = 4000;

export async function serve(folder, env) {
  const server = spawn(process.execPath, ["--import", REPORT, BINARY, "lsp"], { env });
  const report = text(server.stderr);
  const connection = createProtocolConnection(server.stdout, server.stdin);
  const start = performance.now();
  let lastNews = start;
  connection.onUnhandledNotification(() => (lastNews = performance.now()));
  connection.listen();
  const uri = pathToFileURL(folder).href;
  await connection.sendRequest("initialize", { capabilities: {}, workspaceFolders: [{ uri, name: "bench" }] });
  await connection.sendNotification("initialized", {});

  const textDocument = { uri: pathToFileURL(join(folder, "Project.toml")).href };
  const hovers = [];
  while (performance.now() - lastNews < QUIET_MILLISECONDS) {
    const asked = performance.now();
    await connection.sendRequest("textDocument/hover", { textDocument, position: { line: 1, character: 1 } });
    hovers.push({ asked, took: performance.now() - asked });
    await setTimeout(20);
  }
  await connection.sendRequest("shutdown");
  await Promise.all([once(server, "exit"), connection.sendNotification("exit")]);
  connection.dispose();
  const busy = hovers.filter(({ asked }) => asked <= lastNews).map(({ took }) => took);
  const megabytes = Number((await report).trim().split("\n").at(-1));
  return { milliseconds: lastNews - start, hover: percentile(busy, 0.95), megabytes };
}
