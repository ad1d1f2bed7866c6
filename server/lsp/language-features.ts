/** The requests about one document. Each converts its parameters, calls a feature, and converts the answer. */
import * as lsp from "vscode-languageserver";
import { type Completion, completionsAt } from "../features/completion";
import { definitionAt, linksIn } from "../features/definition";
import { hoverAt } from "../features/hover";
import { inlayHintsIn } from "../features/inlay-hints";
import { markdown, plainText } from "../features/markup";
import { referencesAt } from "../features/references";
import { type Outline, outlineOf, projectsMatching } from "../features/symbols";
import type { Session } from "./session";
import { pathOfUri, uriOfPath } from "./uris";

const { CompletionItemKind: Item, SymbolKind } = lsp;
const ITEM_KINDS = { key: Item.Property, package: Item.Module, version: Item.Value, path: Item.Folder };

function toCompletionItem(
  { documents, capabilities }: Session,
  file: string,
  completion: Completion,
  index: number,
): lsp.CompletionItem {
  const { label, kind, detail, documentation, span, text, cursor, filter } = completion;
  const support = capabilities.textDocument?.completion?.completionItem;
  const isSnippet = cursor !== undefined && support?.snippetSupport;
  const escape = (part: string): string => part.replace(/[\\$}]/g, "\\$&");
  const takesMarkdown = support?.documentationFormat?.includes("markdown");
  return {
    label,
    kind: ITEM_KINDS[kind],
    detail,
    documentation: documentation && (takesMarkdown ? { kind: "markdown", value: documentation } : documentation),
    sortText: String(index).padStart(4, "0"),
    filterText: filter,
    insertTextFormat: isSnippet ? lsp.InsertTextFormat.Snippet : lsp.InsertTextFormat.PlainText,
    textEdit: {
      range: documents.range(file, span),
      newText: isSnippet ? `${escape(text.slice(0, cursor))}$0${escape(text.slice(cursor))}` : text,
    },
  };
}

function toSymbols(
  session: Session,
  file: string,
  outline: readonly Outline[],
): lsp.DocumentSymbol[] | lsp.SymbolInformation[] {
  const { documents, capabilities } = session;
  const kindOf = ({ children }: Outline): lsp.SymbolKind => (children ? SymbolKind.Namespace : SymbolKind.Property);
  const nested = (item: Outline): lsp.DocumentSymbol => ({
    name: item.name,
    detail: item.detail,
    kind: kindOf(item),
    range: documents.range(file, item.span),
    selectionRange: documents.range(file, item.nameSpan),
    children: item.children?.map(nested),
  });
  const flat = (item: Outline, containerName?: string): lsp.SymbolInformation[] => [
    { name: item.name, kind: kindOf(item), location: documents.location({ file, span: item.span }), containerName },
    ...(item.children ?? []).flatMap((below) => flat(below, item.name)),
  ];
  return capabilities.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport
    ? outline.map(nested)
    : outline.flatMap((item) => flat(item));
}

export function serveLanguageFeatures(session: Session): lsp.ServerCapabilities {
  const { db, connection, documents, capabilities } = session;
  const inFile =
    <P extends { textDocument: lsp.TextDocumentIdentifier }, R>(answer: (file: string, params: P) => R | undefined) =>
    (params: P): R | null => {
      const file = pathOfUri(params.textDocument.uri);
      return (file === undefined ? undefined : answer(file, params)) ?? null;
    };

  connection.onHover(
    inFile((file, { position }): lsp.Hover | undefined => {
      const hover = hoverAt(db, file, documents.offset(file, position));
      if (!hover) return undefined;
      const formats = capabilities.textDocument?.hover?.contentFormat;
      const contents: lsp.MarkupContent =
        !formats || formats.includes("markdown")
          ? { kind: "markdown", value: markdown(hover.content, uriOfPath) }
          : { kind: "plaintext", value: plainText(hover.content) };
      return { contents, range: documents.range(file, hover.span) };
    }),
  );
  connection.onCompletion(
    inFile((file, { position }) => {
      const { items, isPartial } = completionsAt(db, file, documents.offset(file, position));
      return {
        isIncomplete: isPartial,
        items: items.map((item, index) => toCompletionItem(session, file, item, index)),
      };
    }),
  );
  connection.onDefinition(
    inFile((file, { position }) => {
      const target = definitionAt(db, file, documents.offset(file, position));
      return target && documents.location(target);
    }),
  );
  connection.onReferences(
    inFile((file, { position }) =>
      referencesAt(db, file, documents.offset(file, position)).map((found) => documents.location(found)),
    ),
  );
  connection.onDocumentLinks(
    inFile((file) =>
      linksIn(db, file).map(({ span, target }) => ({
        range: documents.range(file, span),
        target: "url" in target ? target.url : documents.uri(target.file),
      })),
    ),
  );
  connection.onDocumentSymbol(inFile((file) => toSymbols(session, file, outlineOf(db, file))));
  connection.onWorkspaceSymbol(({ query }) =>
    projectsMatching(db, query).map(({ name, location }) => ({
      name,
      kind: SymbolKind.Package,
      location: documents.location(location),
    })),
  );
  connection.languages.inlayHint.on(
    inFile((file, { range }) =>
      inlayHintsIn(db, file, documents.span(file, range)).map(({ offset, label }) => ({
        position: documents.position(file, offset),
        label,
        paddingLeft: true,
      })),
    ),
  );
  return {
    hoverProvider: true,
    completionProvider: { triggerCharacters: ["[", '"', "/"] },
    definitionProvider: true,
    referencesProvider: true,
    documentLinkProvider: {},
    documentSymbolProvider: { label: "jlproj" },
    workspaceSymbolProvider: true,
    inlayHintProvider: true,
  };
}
