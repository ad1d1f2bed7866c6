import type { Db } from "../../base/memo";
import { placeOf, type Report } from "./report";

export function formatJson(db: Db, { diagnostics, projects, sourceFiles }: Report): string {
  const items = diagnostics.map((diagnostic) => ({
    code: diagnostic.code,
    severity: diagnostic.severity,
    ...placeOf(db, diagnostic),
    message: diagnostic.message,
    related: (diagnostic.related ?? []).map((related) => ({ ...placeOf(db, related), message: related.message })),
  }));
  return JSON.stringify({ version: 1, diagnostics: items, summary: { projects, sourceFiles } }, undefined, 2);
}
