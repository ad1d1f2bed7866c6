import { Uri, window } from "vscode";
import type { ProjectSummary } from "../shared/protocol";
import { chooseProject } from "./choose-project";
import { plainText } from "./escape";
import type { Server } from "./server";

export async function createSubproject(server: Server, clicked?: ProjectSummary): Promise<void> {
  const main = clicked ?? (await chooseProject(server, "project", "Which project gets a subproject?"));
  if (!main) return;
  const answer = await window.showInputBox({
    title: plainText(`New subproject of ${main.label}`),
    prompt: "Its folder, relative to the main project's",
    placeHolder: "benchmark",
  });
  const path = answer?.trim();
  if (!path) return;
  await server.apply(await server.createSubproject({ project: main.project, path }));
  await window.showTextDocument(Uri.joinPath(Uri.parse(main.project), "..", path, "Project.toml"));
}
