import { Uri, window } from "vscode";
import type { BumpParams, ProjectSummary } from "../shared/protocol";
import { chooseProject } from "./choose-project";
import { plainText } from "./escape";
import type { Server } from "./server";

const LEVELS: readonly BumpParams["level"][] = ["patch", "minor", "major"];

export async function bump(server: Server, clicked?: ProjectSummary): Promise<void> {
  const target = clicked ?? (await chooseProject(server, "package", "Which package gets a new version?"));
  if (!target) return;
  const { project, label, version } = target;

  const items = await Promise.all(
    LEVELS.map(async (level) => {
      const { version: next } = await server.bump({ project, level });
      return { label: level, description: plainText(`${version} → ${next}`) };
    }),
  );
  const level = (await window.showQuickPick(items, { title: plainText(`Bump ${label}`) }))?.label;
  if (!level) return;

  // Asked again, since the files may have changed while the picker was open.
  const result = await server.bump({ project, level });
  await server.apply(result.edit);
  await window.showTextDocument(Uri.parse(project));
  const order = result.order.length > 1 ? ` Register in this order: ${result.order.join(", ")}.` : "";
  void window.showInformationMessage(plainText(`${label} is now ${result.version}.${order}`));
}
