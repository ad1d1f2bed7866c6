import { relative } from "node:path";
import {
  commands,
  Disposable,
  EventEmitter,
  extensions,
  window,
  workspace,
  type Event,
  type Extension,
  type Uri,
} from "vscode";
import type { EnvironmentInfo } from "../shared/protocol";
import { folderOf, isJulia } from "./documents";
import { live } from "./live";

interface JuliaApi {
  getEnvironment?(): Promise<string>;
}

/** The Julia extension has one environment for the whole window, in which its REPL runs every file. */
export interface JuliaExtension extends Disposable {
  readonly onDidChange: Event<void>;
  /** The folder of its environment, unless that is the file's own. */
  differingFrom(file: Uri, environment: EnvironmentInfo): string | undefined;
}

const findExtension = (): Extension<JuliaApi | undefined> | undefined =>
  extensions.getExtension("julialang.language-julia");

/** Its answer can wait for Julia to start, so it is remembered here and nothing waits for it. */
export function watchJuliaExtension(logFailure: (error: unknown) => void): JuliaExtension {
  const changed = new EventEmitter<void>();
  let current: string | undefined;
  const refresh = live(
    readEnvironment,
    (folder) => {
      current = folder;
      changed.fire();
    },
    logFailure,
  );
  const subscriptions = Disposable.from(
    changed,
    extensions.onDidChange(refresh),
    window.onDidChangeActiveTextEditor(refresh),
    workspace.onDidChangeConfiguration((event) => event.affectsConfiguration("julia.environmentPath") && refresh()),
  );
  refresh();
  return {
    onDidChange: changed.event,
    differingFrom: (file, { project }) =>
      current && project && isJulia(file) && relative(current, folderOf(project)) !== "" ? current : undefined,
    dispose: () => void subscriptions.dispose(),
  };
}

async function readEnvironment(): Promise<string | undefined> {
  const extension = findExtension();
  // It starts Julia, so wait for its activation only when a Julia file has set that off already.
  const isStarting = window.activeTextEditor?.document.languageId === "julia";
  if (!extension || !(extension.isActive || isStarting)) return undefined;
  return (await extension.activate())?.getEnvironment?.();
}

export async function switchJuliaEnvironment(project: string): Promise<void> {
  if (!findExtension()) throw new Error("The Julia extension is not installed, or is disabled in this window.");
  // Writing `julia.environmentPath` instead would leave its own status item stale.
  await commands.executeCommand("language-julia.changeCurrentEnvironment", folderOf(project));
}
