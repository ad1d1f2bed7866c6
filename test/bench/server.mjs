// The running server, as an editor sees it: over standard input and output, with the debounce set to zero.
import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node";
import { filesIn } from "./cold.mjs";
import { median, percentile, repeat, timed } from "./statistics.mjs";

const CAPABILITIES = {
  workspace: { didChangeWatchedFiles: { dynamicRegistration: true } },
  textDocument: { publishDiagnostics: { relatedInformation: true, versionSupport: true } },
};

const HEAP_PROBE = ["--expose-gc", "--require", fileURLToPath(new URL("heap-probe.cjs", import.meta.url))];

async function start({ folder, binary, env }, preload = []) {
  const server = spawn(process.execPath, [...preload, binary, "lsp", "--stdio"], {
    env,
    stdio: ["pipe", "pipe", "inherit", "ipc"],
  });
  const connection = createMessageConnection(server.stdout, server.stdin);
  const events = new EventEmitter();
  connection.onNotification(
    "textDocument/publishDiagnostics",
    ({ uri, version }) => void events.emit(`${uri} ${version}`),
  );
  connection.onNotification("jlproj/checked", () => void events.emit("checked"));
  connection.onRequest(() => null);
  connection.listen();
  const rootUri = pathToFileURL(folder).href;
  await connection.sendRequest("initialize", {
    processId: null,
    rootUri,
    capabilities: CAPABILITIES,
    initializationOptions: { debounce: 0 },
  });
  await connection.sendNotification("initialized", {});

  function open(name) {
    const [uri, text] = [pathToFileURL(join(folder, name)).href, readFileSync(join(folder, name), "utf8")];
    let version = 1;
    void connection.sendNotification("textDocument/didOpen", { textDocument: { uri, languageId: "", version, text } });
    const at = (offset) => ({
      line: text.slice(0, offset).split("\n").length - 1,
      character: offset - text.lastIndexOf("\n", offset - 1) - 1,
    });
    /** The last insertion. */
    let last = { offset: 0, length: 0 };
    return {
      text,
      published: once(events, `${uri} 1`),
      ask: (method, offset) =>
        timed(() => connection.sendRequest(method, { textDocument: { uri }, position: at(offset) })),
      /** Puts `insertion` at `offset`, in place of the last. Gives the time to this file's diagnostics, and to all. */
      async edit(offset, insertion) {
        const undone = {
          start: at(last.offset),
          end: { ...at(last.offset), character: at(last.offset).character + last.length },
        };
        const contentChanges = [
          { range: undone, text: "" },
          { range: { start: at(offset), end: at(offset) }, text: insertion },
        ];
        last = { offset, length: insertion.length };
        const answers = [`${uri} ${++version}`, "checked"].map((event) => timed(() => once(events, event)));
        void connection.sendNotification("textDocument/didChange", { textDocument: { uri, version }, contentChanges });
        return Promise.all(answers);
      },
    };
  }
  return {
    open,
    checked: once(events, "checked"),
    /** In megabytes, once the last check has let go of its work. */
    async heap() {
      await setTimeout(200);
      server.send("heap");
      return (await once(server, "message"))[0] / 2 ** 20;
    },
    stop: () => (connection.dispose(), server.kill(), once(server, "exit")),
  };
}

/** The offsets at which a hover or a completion has most to do: in the names of `[deps]`. */
function questions(project) {
  const deps = /^\[deps\]\r?\n((?:.+\r?\n)*)/m.exec(project.text);
  const offsets = [...(deps?.[1] ?? "").matchAll(/^\w/gm)].map(
    ({ index }) => deps.index + deps[0].length - deps[1].length + index + 1,
  );
  return (index) =>
    project.ask(
      index % 2 ? "textDocument/completion" : "textDocument/hover",
      offsets[(index >> 1) % offsets.length] ?? 0,
    );
}

async function benchStart(setup) {
  // The very first start has no bytecode cached, and writes it after three seconds.
  const begun = performance.now();
  const first = await start(setup);
  await first.open("Project.toml").published;
  const uncached = performance.now() - begun;
  await setTimeout(4000);
  await first.stop();

  const whileIndexing = [];
  const starts = await repeat(7, async () => {
    const begun = performance.now();
    const server = await start(setup);
    const project = server.open("Project.toml");
    await project.published;
    const first = performance.now() - begun;
    let all;
    void server.checked.then(() => (all = performance.now() - begun));
    for (let index = 0; all === undefined; index++, await setTimeout(10))
      whileIndexing.push(await questions(project)(index));
    await server.stop();
    return { first, all };
  });
  return [
    {
      measure: "Server start to the open project file's diagnostics",
      value: median(starts.map(({ first }) => first)),
      unit: "ms",
      target: 300,
    },
    { measure: "The same at the first start ever, one run", value: uncached, unit: "ms" },
    { measure: "Server start to all diagnostics", value: median(starts.map(({ all }) => all)), unit: "ms" },
    {
      measure: "Hover and completion while indexing, p95",
      value: percentile(whileIndexing, 0.95),
      unit: "ms",
      target: 50,
    },
  ];
}

/** A file of package code of the size that nine in ten are below, with a function to edit. */
function sourceFile(folder) {
  const candidates = filesIn(folder).filter(
    (file) =>
      /(^|\/)src\/.*\.jl$/.test(file) &&
      !/docs\//.test(file) &&
      /^function .*\)\r?\n/m.test(readFileSync(join(folder, file), "utf8")),
  );
  return candidates.sort((a, b) => statSync(join(folder, a)).size - statSync(join(folder, b)).size)[
    Math.floor(candidates.length * 0.9)
  ];
}

export async function benchServer(setup) {
  const rows = await benchStart(setup);
  const server = await start(setup, HEAP_PROBE);
  const project = server.open("Project.toml");
  const source = server.open(sourceFile(setup.folder));
  await server.checked;
  await setTimeout(1000);

  const header = /^function .*\)(?=\r?\n)/m.exec(source.text);
  const bound = /^\[compat\][^]*?^\w+ = "[^"]*/m.exec(project.text);
  const edits = {
    "a function's body": (index) => source.edit(header.index + header[0].length, `; x${index} = 1`),
    "a function's name": (index) => source.edit(header.index + "function ".length, `x${index}`),
    "a bound of the root project": (index) =>
      project.edit(bound ? bound.index + bound[0].length : 0, bound ? `, ${900 + index}` : " ".repeat(index % 2)),
  };
  for (const [what, edit] of Object.entries(edits)) {
    const times = await repeat(200, edit);
    rows.push(
      {
        measure: `Edit to ${what}, to that file's diagnostics, p95`,
        value: percentile(
          times.map(([own]) => own),
          0.95,
        ),
        unit: "ms",
        target: 20,
      },
      {
        measure: `Edit to ${what}, to all diagnostics, p95`,
        value: percentile(
          times.map(([, all]) => all),
          0.95,
        ),
        unit: "ms",
      },
    );
  }
  rows.push({
    measure: "Hover and completion, p95",
    value: percentile(await repeat(400, questions(project)), 0.95),
    unit: "ms",
    target: 10,
  });

  const [, ...alternating] = Object.values(edits);
  const edit = (index) => alternating[index % 2](index);
  await repeat(500, edit);
  const heaps = [await server.heap()];
  for (const first of [500, 5500]) {
    await repeat(5000, (index) => edit(first + index));
    heaps.push(await server.heap());
  }
  rows.push(
    { measure: "Live heap", value: heaps[0], unit: "MB" },
    { measure: "Growth of the heap over 5,000 edits", value: heaps[1] - heaps[0], unit: "MB" },
    { measure: "Growth of the heap over the next 5,000", value: heaps[2] - heaps[1], unit: "MB" },
  );
  await server.stop();
  return rows;
}
