import { type Command, Option } from "commander";

export function lspCommand(program: Command): void {
  program
    .command("lsp")
    .description("run the language server")
    .option("--stdio", "talk over standard input and output, which is the only way")
    // VS Code passes this, and the protocol library reads it to end the server with the editor.
    .addOption(new Option("--clientProcessId <id>").hideHelp())
    .action(async () => (await import("../lsp/server")).serve());
}
