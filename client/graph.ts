import { Disposable, EventEmitter, Uri, window, workspace } from "vscode";
import { fenceFor } from "./escape";
import type { Server } from "./server";

const GRAPH = Uri.parse("jlproj:/Project graph.md");

/** A read-only Markdown document, ready to paste where Mermaid is drawn. It follows edits while it is open. */
export function registerGraph(server: Server): Disposable {
  const changed = new EventEmitter<Uri>();
  return Disposable.from(
    changed,
    server.onDidChange(() => server.isRunning && changed.fire(GRAPH)),
    workspace.registerTextDocumentContentProvider(GRAPH.scheme, {
      onDidChange: changed.event,
      async provideTextDocumentContent() {
        const mermaid = (await server.graph()).trimEnd();
        const fence = fenceFor(mermaid, 3);
        return `${fence}mermaid\n${mermaid}\n${fence}\n`;
      },
    }),
  );
}

export async function showGraph(): Promise<void> {
  await window.showTextDocument(GRAPH, { preview: false });
}
