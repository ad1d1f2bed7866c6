/** The command. The server and the command line are bundled apart, so that neither waits for the other's code to load. */
import { setFlagsFromString } from "node:v8";

async function main(args: readonly string[]): Promise<void> {
  const isServer = args[0] === "lsp" && args.slice(1).every((flag) => /^--(stdio|clientProcessId=\d+)$/.test(flag));
  const start = isServer ? (await import("./lsp/server")).serve : (await import("./cli/program")).run;
  // With inlining, V8 spends longer compiling than a whole check takes. It is turned off only now, because a changed
  // flag makes Node compile its own modules afresh.
  setFlagsFromString("--no-turbo-inlining");
  await start(args);
}

void main(process.argv.slice(2));
