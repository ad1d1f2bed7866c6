import { commands, window, workspace, type ExtensionContext } from "vscode";
import { Commands, type Command } from "../shared/commands";
import type { ProjectSummary } from "../shared/protocol";
import { bump } from "./bump";
import { targetProject } from "./choose-project";
import { createSubproject } from "./create-subproject";
import { isOurs, PROJECT_FILES } from "./documents";
import { plainText } from "./escape";
import { trackFocus } from "./focus";
import { registerGraph, showGraph } from "./graph";
import { switchJuliaEnvironment, watchJuliaExtension } from "./julia-extension";
import { selectEnvironment } from "./picker";
import { registerProjectsView } from "./projects-view";
import { Server } from "./server";
import { registerStatusItem } from "./status-item";
import { runFile, runPkg } from "./tasks";

let running: Server | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const server = (running = new Server(context));
  const julia = watchJuliaExtension(server.logFailure);
  const focus = trackFocus(server, julia);
  context.subscriptions.push(
    julia,
    focus,
    registerStatusItem(focus),
    registerProjectsView(server, focus),
    registerGraph(server),
  );

  // The Projects view passes the project that was clicked.
  const handlers: Record<Command, (clicked?: ProjectSummary) => Promise<void>> = {
    [Commands.selectEnvironment]: () => selectEnvironment(server, julia),
    [Commands.switchJuliaEnvironment]: async (clicked) => {
      const project = await targetProject(server, clicked);
      if (project) await switchJuliaEnvironment(project);
    },
    [Commands.showGraph]: showGraph,
    [Commands.bump]: (clicked) => bump(server, clicked),
    [Commands.createSubproject]: (clicked) => createSubproject(server, clicked),
    [Commands.instantiate]: (clicked) => runPkg(server, "instantiate", clicked),
    [Commands.resolve]: (clicked) => runPkg(server, "resolve", clicked),
    [Commands.test]: (clicked) => runPkg(server, "test", clicked),
    [Commands.runFile]: () => runFile(server),
    [Commands.restart]: () => server.restart(),
  };
  for (const [id, handler] of Object.entries(handlers)) {
    const run = (clicked?: ProjectSummary): Promise<void> => handler(clicked).catch(showFailure);
    context.subscriptions.push(commands.registerCommand(id, run));
  }

  // Any TOML file activates the extension, and a Rust project should not pay for a server.
  context.subscriptions.push(
    workspace.onDidOpenTextDocument((document) => isOurs(document) && server.start()),
    workspace.onDidChangeWorkspaceFolders(() => startIfNeeded(server)),
  );
  await startIfNeeded(server);
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

async function startIfNeeded(server: Server): Promise<void> {
  if (workspace.textDocuments.some(isOurs) || (await workspace.findFiles(PROJECT_FILES, null, 1)).length > 0) {
    await server.start();
  }
}

function showFailure(error: unknown): void {
  void window.showErrorMessage(plainText(error instanceof Error ? error.message : String(error)));
}
