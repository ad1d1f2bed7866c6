import { commands, EventEmitter, workspace, type ExtensionContext, type Uri } from "vscode";
import { LanguageClient, State, TransportKind, type WorkspaceEdit } from "vscode-languageclient/node";
import {
  Notifications,
  Requests,
  type BumpParams,
  type BumpResult,
  type CreateSubprojectParams,
  type DocumentParams,
  type EnvironmentInfo,
  type InitializationOptions,
  type PinParams,
  type ProjectSummary,
} from "../shared/protocol";
import { SETTINGS_SECTION } from "../shared/settings";
import { SELECTOR } from "./documents";
import { readPins, storePin } from "./pins";

/** The language server's process, and the requests that jlproj adds to LSP. */
export class Server {
  private readonly client: LanguageClient;
  private readonly changed = new EventEmitter<void>();
  private started = false;

  /** Fires when an answer may differ from the last one. */
  readonly onDidChange = this.changed.event;

  constructor(private readonly context: ExtensionContext) {
    this.client = new LanguageClient(
      SETTINGS_SECTION,
      "jlproj",
      { module: context.asAbsolutePath("dist/jlproj.js"), args: ["lsp"], transport: TransportKind.stdio },
      {
        documentSelector: SELECTOR,
        initializationOptions: (): InitializationOptions => ({ pins: readPins(context.workspaceState) }),
        synchronize: { configurationSection: [SETTINGS_SECTION, "julia.environmentPath"] },
      },
    );
    context.subscriptions.push(
      this.changed,
      this.client.onNotification(Notifications.checked, () => this.changed.fire()),
      this.client.onDidChangeState(() => this.changed.fire()),
    );
  }

  get isRunning(): boolean {
    return this.client.state === State.Running;
  }

  /** Only once, so that opening a file does not revive a server that keeps crashing. */
  async start(): Promise<void> {
    if (this.started) return;
    this.started = true;
    await Promise.all([commands.executeCommand("setContext", "jlproj.started", true), this.client.start()]);
  }

  restart(): Promise<void> {
    return this.isRunning ? this.client.restart() : this.client.start();
  }

  async stop(): Promise<void> {
    if (this.isRunning) await this.client.stop();
  }

  /** For work that the user did not ask for, whose failure should not interrupt them. */
  readonly logFailure = (error: unknown): void => this.client.error("A request failed.", error, false);

  environment(file: Uri): Promise<EnvironmentInfo> {
    return this.client.sendRequest(Requests.environment, { uri: file.toString() } satisfies DocumentParams);
  }

  projects(): Promise<ProjectSummary[]> {
    return this.client.sendRequest(Requests.projects);
  }

  graph(): Promise<string> {
    return this.client.sendRequest(Requests.graph);
  }

  async pin(params: PinParams): Promise<void> {
    await this.client.sendRequest(Requests.pin, params);
    await storePin(this.context.workspaceState, params.uri, params.project);
    this.changed.fire();
  }

  bump(params: BumpParams): Promise<BumpResult<WorkspaceEdit>> {
    return this.client.sendRequest(Requests.bump, params);
  }

  createSubproject(params: CreateSubprojectParams): Promise<WorkspaceEdit> {
    return this.client.sendRequest(Requests.createSubproject, params);
  }

  /** As a refactoring, which VS Code saves when it spans files, and undoes in one step. */
  async apply(edit: WorkspaceEdit): Promise<void> {
    const converted = await this.client.protocol2CodeConverter.asWorkspaceEdit(edit);
    if (!(await workspace.applyEdit(converted, { isRefactoring: true }))) {
      throw new Error("VS Code could not apply the edit. A file may be read-only, or have changed meanwhile.");
    }
  }
}
