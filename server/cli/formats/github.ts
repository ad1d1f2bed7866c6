/** Workflow commands, which GitHub Actions shows as annotations. */
import type { Db } from "../../base/memo";
import { printable } from "../terminal";
import { addressOf, placeOf, type Report } from "./report";

const COMMANDS = { error: "error", warning: "warning", information: "notice", hint: "notice" };

const escapeData = (text: string): string => printable(text.replace(/[%\r\n]/g, encodeURIComponent));
const escapeProperty = (text: string): string => escapeData(text).replace(/[:,]/g, encodeURIComponent);

export function formatGithub(db: Db, { diagnostics }: Report): string {
  const lines = diagnostics.map((diagnostic) => {
    const { file, range } = placeOf(db, diagnostic);
    const { start, end } = range;
    // GitHub rejects columns on an annotation of several lines.
    const columns = start.line === end.line ? { col: start.column, endColumn: end.column } : {};
    const properties = Object.entries({
      file,
      line: start.line,
      endLine: end.line,
      ...columns,
      title: `jlproj ${diagnostic.code}`,
    });
    const message = [
      diagnostic.message,
      ...(diagnostic.related ?? []).map((related) => `${addressOf(db, related)}: ${related.message}`),
    ];
    return `::${COMMANDS[diagnostic.severity]} ${properties.map(([key, value]) => `${key}=${escapeProperty(String(value))}`).join(",")}::${escapeData(message.join("\n"))}`;
  });
  return lines.join("\n");
}
