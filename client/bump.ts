import { env, Uri, window } from "vscode";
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
  void announce(`${label} is now ${result.version}.`, result.order);
}

async function announce(news: string, order: readonly string[]): Promise<void> {
  if (order.length < 2) return void window.showInformationMessage(plainText(news));
  // A notification without a button is cut off after one line.
  const message = plainText(`${news} Register in this order: ${order.join(", ")}.`);
  if (await window.showInformationMessage(message, "Copy Order")) await env.clipboard.writeText(order.join("\n"));
}
