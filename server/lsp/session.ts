import type * as lsp from "vscode-languageserver";
import type { Host } from "../host/host";
import type { Documents } from "./documents";

/** What every part of the server works with, from `initialize` on. */
export interface Session extends Host {
  readonly connection: lsp.Connection;
  readonly capabilities: lsp.ClientCapabilities;
  readonly documents: Documents;
}
