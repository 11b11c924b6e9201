import * as vscode from 'vscode';
import { CloseAction, ErrorAction, LanguageClient, TransportKind } from 'vscode-languageclient/node';
import {
  Method,
  type CompleteParams,
  type Completions,
  type FindNameParams,
  type IndexStatus,
  type InsertAnswer,
  type InsertParams,
  type ItemDetails,
  type LineAndColumn,
  type SearchAnswer,
  type SearchParams,
  type Subject,
  type SubjectParams,
} from '../server/protocol';
import { askHovers, codeActionMiddleware } from './code/analyzer';
import { affectsIndex, serverConfiguration } from './settings';

const STARTING: IndexStatus = {
  busy: true,
  done: 0,
  total: 0,
  message: 'Starting',
  generation: -1,
  std: null,
  crates: [],
  problems: [],
};
export const SERVER_STOPPED = 'server-stopped';
const STOPPED_MESSAGE = 'The search server keeps stopping. The log may say why; re-index to start it again.';
/** A server that ends this often within the period is left alone until the user asks for it. */
const MAX_CRASHES = 5;
const CRASH_PERIOD_MS = 180_000;

type Order = (typeof Method)['reindex' | 'cancelIndexing' | 'clearCache'];

/** The server's process: starts it, keeps it configured, and starts another when it dies. */
export class SearchServer {
  status = STARTING;
  private readonly statusChanges = new vscode.EventEmitter<IndexStatus>();
  private readonly indexChanges = new vscode.EventEmitter<void>();
  readonly onDidChangeStatus = this.statusChanges.event;
  /** A search may now have another answer. */
  readonly onDidChangeIndex = this.indexChanges.event;

  private running: { client: LanguageClient; started: Promise<void> } | undefined;
  private crashTimes: number[] = [];
  private readonly listeners = [
    vscode.workspace.onDidGrantWorkspaceTrust(() => void this.configure()),
    vscode.workspace.onDidChangeConfiguration((change) => affectsIndex(change) && void this.configure()),
  ];

  constructor(
    private readonly module: string,
    private readonly log: vscode.LogOutputChannel,
  ) {
    this.start();
  }

  search(params: SearchParams, token: vscode.CancellationToken): Promise<SearchAnswer> {
    return this.request((client) => client.sendRequest(Method.search, params, token));
  }

  complete(params: CompleteParams): Promise<Completions> {
    return this.request((client) => client.sendRequest(Method.complete, params));
  }

  describe(id: string): Promise<ItemDetails | null> {
    return this.request((client) => client.sendRequest(Method.describe, { id }));
  }

  insert(params: InsertParams): Promise<InsertAnswer> {
    return this.request((client) => client.sendRequest(Method.insert, params));
  }

  subject(params: SubjectParams): Promise<Subject | null> {
    return this.request((client) => client.sendRequest(Method.subject, params));
  }

  findName(params: FindNameParams): Promise<LineAndColumn> {
    return this.request((client) => client.sendRequest(Method.findName, params));
  }

  async order(method: Order): Promise<void> {
    if (!this.running) {
      this.crashTimes = [];
      this.start();
    }
    await this.request((client) => client.sendRequest(method));
  }

  async stop(): Promise<void> {
    const { running } = this;
    this.running = undefined;
    for (const listener of this.listeners) listener.dispose();
    await running?.started;
    if (running?.client.isRunning()) await running.client.stop();
  }

  /** A request that the server's death cuts off is put to the next server. */
  private async request<T>(send: (client: LanguageClient) => Promise<T>): Promise<T> {
    for (let { running } = this; running; { running } = this) {
      try {
        await running.started;
        if (running === this.running) return await send(running.client);
      } catch (error) {
        if (running === this.running) throw error;
      }
    }
    throw new Error(STOPPED_MESSAGE);
  }

  private async configure(): Promise<void> {
    await this.request((client) => client.sendNotification(Method.configure, serverConfiguration())).catch(
      (error: unknown) => this.log.warn(`The settings did not reach the server: ${String(error)}`),
    );
  }

  private start(): void {
    const client: LanguageClient = new QuietClient(
      'rustTypeSearch',
      'Rust Type Search',
      { module: this.module, transport: TransportKind.ipc },
      {
        documentSelector: [{ language: 'rust' }],
        middleware: { provideCodeActions: codeActionMiddleware(() => client) },
        outputChannel: this.log,
        // Workspace symbols are for other editors. Here they would repeat rust-analyzer's.
        initializationOptions: () => ({ ...serverConfiguration(), workspaceSymbols: false, palette: true }),
        initializationFailedHandler: () => false,
        errorHandler: {
          error: () => ({ action: ErrorAction.Continue, handled: true }),
          closed: () => {
            this.replace(client);
            return { action: CloseAction.DoNotRestart, handled: true, message: 'The server has ended.' };
          },
        },
      },
    );
    client.onNotification(Method.status, (status: IndexStatus) => this.setStatus(status));
    client.onRequest(Method.hovers, askHovers);
    const started = client.start().then(
      () => this.log.info(`The server runs as process ${client.serverProcess?.pid}.`),
      () => this.replace(client),
    );
    this.running = { client, started };
    this.setStatus(STARTING);
  }

  private replace(client: LanguageClient): void {
    if (this.running?.client !== client) return;
    this.running = undefined;
    const now = Date.now();
    this.crashTimes = [...this.crashTimes.filter((time) => now - time < CRASH_PERIOD_MS), now];
    if (this.crashTimes.length < MAX_CRASHES) return this.start();
    const problems = [{ code: SERVER_STOPPED, message: STOPPED_MESSAGE }];
    this.setStatus({ ...STARTING, busy: false, message: 'Stopped', problems });
  }

  private setStatus(status: IndexStatus): void {
    const isNewIndex = status !== STARTING && status.generation !== this.status.generation;
    this.status = status;
    this.statusChanges.fire(status);
    if (isNewIndex) this.indexChanges.fire();
  }
}

/** Keeps the library's notifications about a lost connection to the log: the status item tells of that. */
class QuietClient extends LanguageClient {
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }
}
