import { Disposable, MarkdownString, StatusBarAlignment, window } from "vscode";
import { Commands } from "../shared/commands";
import { displayPath } from "./documents";
import type { Focus } from "./focus";
import { statusText, statusTooltip } from "./wording";

export function registerStatusItem(focus: Focus): Disposable {
  const item = window.createStatusBarItem("environment", StatusBarAlignment.Left);
  item.name = "Active Julia Environment";
  item.command = Commands.selectEnvironment;
  return Disposable.from(
    item,
    focus.onDidChange((focused) => {
      if (!focused) return item.hide();
      item.text = statusText(focused.environment, focused.differing);
      item.tooltip = new MarkdownString(statusTooltip(focused.environment, displayPath, focused.differing));
      item.show();
    }),
  );
}
