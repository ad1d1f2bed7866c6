import type { WorkDoneProgressServerReporter } from "vscode-languageserver";
import type { Session } from "./session";

export interface Progress {
  report(percent: number): void;
  done(): void;
}

/** Shows nothing until the first report, so that quick work does not flicker. */
export function progress({ connection, capabilities }: Session, title: string): Progress {
  let reporter: Promise<WorkDoneProgressServerReporter | undefined> | undefined;
  let shown = -1;
  const begin = async (): Promise<WorkDoneProgressServerReporter> => {
    const created = await connection.window.createWorkDoneProgress();
    created.begin(title, 0);
    return created;
  };
  return {
    report(percent) {
      if (!capabilities.window?.workDoneProgress || percent === shown) return;
      shown = percent;
      reporter ??= begin().catch(() => undefined);
      void reporter.then((created) => created?.report(percent));
    },
    done() {
      void reporter?.then((created) => created?.done());
      reporter = undefined;
    },
  };
}
