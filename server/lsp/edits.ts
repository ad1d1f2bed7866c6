import type * as lsp from "vscode-languageserver";
import type { FileEdit } from "../base/text";
import type { Session } from "./session";

/** Nothing, if the client cannot create a file that the edits need. */
export function toWorkspaceEdit(
  { documents, capabilities }: Session,
  edits: readonly FileEdit[],
): lsp.WorkspaceEdit | undefined {
  const support = capabilities.workspace?.workspaceEdit;
  if (edits.some(({ create }) => create) && !support?.resourceOperations?.includes("create")) return undefined;
  const textEdits = ({ file, edits: parts }: FileEdit): lsp.TextEdit[] =>
    parts.map(({ span, text }) => ({ range: documents.range(file, span), newText: text }));
  const changed = edits.filter((edit) => edit.create || edit.edits.length > 0);
  if (!support?.documentChanges && !edits.some(({ create }) => create)) {
    return { changes: Object.fromEntries(changed.map((edit) => [documents.uri(edit.file), textEdits(edit)])) };
  }
  return {
    documentChanges: changed.flatMap((edit) => {
      // With its version, the client refuses an edit to text that has changed since.
      const textDocument = { uri: documents.uri(edit.file), version: documents.version(edit.file) ?? null };
      return [
        ...(edit.create ? [{ kind: "create" as const, uri: textDocument.uri }] : []),
        { textDocument, edits: textEdits(edit) },
      ];
    }),
  };
}
