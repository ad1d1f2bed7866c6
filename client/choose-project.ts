import { window, type QuickPickItem } from "vscode";
import type { ProjectSummary } from "../shared/protocol";
import { displayPath, focusedFile, isSameFile } from "./documents";
import { plainText } from "./escape";
import type { Server } from "./server";

export const projectItem = (project: ProjectSummary): QuickPickItem => ({
  label: plainText(project.label),
  description: plainText(displayPath(project.project)),
});

/** The focused file's project and its main project. */
async function focusedProjects(server: Server): Promise<string[]> {
  const file = focusedFile();
  if (!file) return [];
  const { project, main } = await server.environment(file);
  return [project, main].filter((uri) => uri !== null);
}

/** Asks which project, with the focused file's on top, unless there is only one. `undefined` when cancelled. */
export async function chooseProject(
  server: Server,
  kind: "project" | "package",
  placeHolder: string,
): Promise<ProjectSummary | undefined> {
  const [all, focused] = await Promise.all([server.projects(), focusedProjects(server)]);
  const projects = all.filter(({ name }) => kind === "project" || name !== null);
  if (projects.length === 0) throw new Error(`The open folders hold no Julia ${kind}.`);
  if (projects.length === 1) return projects[0];
  const near = focused.flatMap((uri) => projects.filter(({ project }) => isSameFile(project, uri)));
  const items = [...new Set([...near, ...projects])].map((project) => ({ ...projectItem(project), project }));
  return (await window.showQuickPick(items, { placeHolder, matchOnDescription: true }))?.project;
}

/** The project file that a command acts on: the one clicked, else the focused file's, else the user's choice. */
export async function targetProject(server: Server, clicked?: ProjectSummary): Promise<string | undefined> {
  return (
    clicked?.project ??
    (await focusedProjects(server))[0] ??
    (await chooseProject(server, "project", "Which environment?"))?.project
  );
}
