/** The rule reference, for `jlproj explain` and for docs/rules.md. */
import { RULES } from "../rules/index";
import type { Rule } from "../rules/rule";

export const manualOf = ({ code, severity, manual }: Rule): string =>
  [
    `## ${code}`,
    `**Severity:** ${severity}. ${manual.summary}`,
    manual.details,
    manual.example,
    `**Fix:** ${manual.fix}`,
  ]
    .map((paragraph) => paragraph.trim())
    .join("\n\n");

export const rulesPage = (): string =>
  [
    "# Rules",
    "<!-- Written by `npm run docs` from the `manual` of each rule in server/rules/. -->",
    "`jlproj explain CODE` prints the same text. To change a rule's severity or silence it, see [settings](settings.md).",
    [
      "| Code | Severity | What it reports |",
      "| --- | --- | --- |",
      ...RULES.map(({ code, severity, manual }) => `| [\`${code}\`](#${code}) | ${severity} | ${manual.summary} |`),
    ].join("\n"),
    ...RULES.map(manualOf),
  ].join("\n\n");
