import type { Command } from "commander";
import { quote } from "../base/prose";
import { didYouMean } from "../base/spelling";
import { UserError } from "../base/user-error";
import { manualOf, rulesPage } from "../features/manual";
import { RULES } from "../rules/index";
import { formatOption } from "./session";
import { colors, print } from "./terminal";

export function explainCommand(program: Command): void {
  program
    .command("explain")
    .description("describe a rule, or list them all")
    .argument("[code]", "a rule's code, such as compat-conflict")
    .addOption(formatOption("text", "markdown"))
    .action(explain);
}

/** Turns the manual's headings and fences into bold and indented text. */
const asText = (markdown: string): string =>
  markdown.replace(
    /^```\w*\n([^]*?)\n```$|^## (.*)|\*\*(.+?)\*\*/gm,
    (_, code?: string, heading?: string, strong?: string) =>
      code === undefined ? colors.bold(heading ?? strong) : code.replace(/^(?=.)/gm, "    "),
  );

function explain(code: string | undefined, { format }: { readonly format: string }): void {
  if (code === undefined) {
    const width = Math.max(...RULES.map((rule) => rule.code.length));
    const row = (rule: (typeof RULES)[number]): string =>
      `${colors.bold(rule.code.padEnd(width))}  ${rule.severity.padEnd(11)}  ${rule.manual.summary}`;
    return print(format === "markdown" ? rulesPage() : RULES.map(row));
  }
  const rule = RULES.find((each) => each.code === code);
  if (!rule) {
    const advice =
      didYouMean(
        code,
        RULES.map((each) => each.code),
      ) || " `jlproj explain` lists them.";
    throw new UserError(`there is no rule ${quote(code)}.${advice}`);
  }
  print(format === "markdown" ? manualOf(rule) : asText(manualOf(rule)));
}
