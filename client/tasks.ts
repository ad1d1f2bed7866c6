import { basename } from "node:path";
import { ProcessExecution, Task, tasks, TaskScope, Uri, workspace } from "vscode";
import type { ProjectSummary } from "../shared/protocol";
import { chooseProject, targetProject } from "./choose-project";
import { displayPath, focusedFile, folderOf, isJulia } from "./documents";
import { plainText } from "./escape";
import { pkgCommand, scriptCommand, type JuliaCommand, type PkgAction } from "./julia-command";
import type { Server } from "./server";

export async function runPkg(server: Server, action: PkgAction, clicked?: ProjectSummary): Promise<void> {
  requireTrust();
  const project =
    action === "test"
      ? (clicked ?? (await chooseProject(server, "package", "Which package's tests?")))?.project
      : await targetProject(server, clicked);
  if (!project) return;
  await run(`${action} ${displayPath(project)}`, project, pkgCommand(juliaExecutable(), folderOf(project), action));
}

export async function runFile(server: Server): Promise<void> {
  requireTrust();
  const file = focusedFile();
  if (!file || !isJulia(file)) throw new Error("Open a Julia file to run it.");
  const { project } = await server.environment(file);
  if (!project) throw new Error(`${basename(file.fsPath)} has no environment. Pin one from the status bar first.`);
  const command = scriptCommand(juliaExecutable(), folderOf(project), file.fsPath);
  await run(`run ${displayPath(file.toString())}`, project, command);
}

/** Even `Pkg.instantiate` runs the packages' build scripts. Menus hide these commands, but a key can still call them. */
function requireTrust(): void {
  if (!workspace.isTrusted) throw new Error("Running Julia runs this folder's code. Trust the folder first.");
}

const juliaExecutable = (): string => workspace.getConfiguration("julia").get<string | null>("executablePath") ?? "";

async function run(name: string, project: string, { program, args, cwd }: JuliaCommand): Promise<void> {
  const scope = workspace.getWorkspaceFolder(Uri.parse(project)) ?? TaskScope.Workspace;
  const execution = new ProcessExecution(program, [...args], { cwd });
  await tasks.executeTask(new Task({ type: "process" }, scope, plainText(name), "jlproj", execution, []));
}
