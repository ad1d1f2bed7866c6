/** What the rules about names have in common. */
import type { Severity } from "../../shared/settings";
import type { SourceKind } from "../analysis/source/code-kinds";
import { listOf } from "../base/prose";
import { formatMinor, type Version } from "../pkg/version";

export const onJulias = (julias: readonly Version[]): string => `on Julia ${listOf(julias.map(formatMinor))}`;

export function atMostFor({ kind }: SourceKind, severity: "error" | "warning"): Severity {
  return kind === "unreached" ? "hint" : kind === "script" ? "warning" : severity;
}
