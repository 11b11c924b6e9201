// Answers the protocol's messages from the index. What is searched, and when it is indexed, is decided elsewhere.
import { resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import {
  type CancellationToken,
  type Connection,
  DidChangeWatchedFilesNotification,
  ErrorCodes,
  type InitializeParams,
  type InitializeResult,
  LSPErrorCodes,
  ResponseError,
  TextDocumentSyncKind,
} from 'vscode-languageserver/node';
import type { Engine } from '../engine';
import { Scheduler } from '../workspace/scheduler';
import { SearchIndex } from '../workspace/search-index';
import { readSettings } from '../workspace/settings';
import type { Sources } from '../workspace/sources';
import { type CompleteParams, type Configuration, type DescribeParams, Method, type SearchParams } from '../protocol';
import { SourceRequests } from './source-requests';
import { StatusReporter } from './status';
import { SYMBOL_LIMIT, toSymbols } from './symbols';
import { WarmUp } from './warm-up';

const WATCHED_FILES = [
  '**/*.rs',
  '**/Cargo.{toml,lock}',
  '**/rust-toolchain',
  '**/rust-toolchain.toml',
  '**/.cargo/config',
  '**/.cargo/config.toml',
];

export function serve(connection: Connection, distFolder: string): void {
  connection.onInitialize((params): InitializeResult => {
    new Server(connection, params, distFolder).listen();
    return {
      serverInfo: { name: 'rust-type-search' },
      capabilities: {
        workspaceSymbolProvider: configurationOf(params).workspaceSymbols !== false,
        codeActionProvider: { codeActionKinds: ['quickfix'] },
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
      },
    };
  });
  connection.listen();
}

class Server {
  private folders: string[];
  private configuration: Configuration;
  private readonly index: SearchIndex;
  private readonly scheduler: Scheduler;
  private readonly reporter: StatusReporter;
  private readonly source: SourceRequests;
  private readonly warmUp: WarmUp;
  private readonly restored: Promise<void>;

  constructor(
    private readonly connection: Connection,
    private readonly client: InitializeParams,
    distFolder: string,
  ) {
    this.folders = toPaths(client.workspaceFolders ?? (client.rootUri ? [{ uri: client.rootUri }] : []));
    this.configuration = configurationOf(client);
    const log = (message: string): void => connection.console.log(message);
    this.index = new SearchIndex({ distFolder, background: true, log, onChange: () => this.reporter.changed() });
    this.warmUp = new WarmUp(
      () => (this.index.status().busy ? undefined : this.index.engine()),
      () => this.source.documents.parseLatest(),
      log,
    );
    this.reporter = new StatusReporter(this.index, connection, () => this.warmUp.schedule());
    this.scheduler = new Scheduler(this.index, this.sources());
    this.source = new SourceRequests(connection, client, distFolder, (token, answer) => this.withEngine(token, answer));
    this.restored = this.index
      .restore(this.sources())
      .catch((error: Error) => log(`The cache could not be read: ${error.stack}`));
  }

  listen(): void {
    const { connection, scheduler } = this;
    connection.onInitialized(() => void this.start());
    connection.onShutdown(() => scheduler.stop());

    connection.onRequest(Method.search, async (params: SearchParams | undefined, token: CancellationToken) => {
      requireText(params?.query, 'query');
      if (params.context?.file) scheduler.fileVisited(params.context.file);
      const completed = await this.source.withSource(params);
      return this.withEngine(token, (engine) => engine.search(completed));
    });
    connection.onRequest(Method.complete, async (params: CompleteParams | undefined, token: CancellationToken) => {
      requireText(params?.query, 'query');
      const completed = await this.source.withSource(params);
      return this.withEngine(token, (engine) => engine.complete(completed));
    });
    connection.onRequest(Method.describe, (params: DescribeParams | undefined, token: CancellationToken) => {
      requireText(params?.id, 'id');
      return this.withEngine(token, (engine) => engine.describe(params.id));
    });
    connection.onWorkspaceSymbol(({ query }, token) => {
      requireText(query, 'query');
      const kinds = this.client.capabilities.workspace?.symbol?.symbolKind?.valueSet;
      return this.withEngine(token, (engine) =>
        toSymbols(engine.search({ query, limit: SYMBOL_LIMIT }).results, kinds),
      );
    });

    connection.onRequest(Method.reindex, () => this.command(() => scheduler.reindex()));
    connection.onRequest(Method.cancelIndexing, () => this.command(() => scheduler.cancel()));
    connection.onRequest(Method.clearCache, () => this.command(() => scheduler.clearCache()));
    connection.onNotification(Method.configure, (configuration: Configuration | undefined) => {
      this.configuration = configuration ?? {};
      void this.command(() => scheduler.configure(this.sources()));
    });

    connection.onDidChangeWatchedFiles(({ changes }) => scheduler.filesChanged(toPaths(changes)));
    connection.onDidSaveTextDocument(({ textDocument }) => scheduler.filesChanged(toPaths([textDocument])));
    connection.onDidOpenTextDocument(({ textDocument }) => {
      this.source.documents.opened(textDocument);
      this.warmUp.schedule();
      toPaths([textDocument]).forEach((file) => scheduler.fileVisited(file));
    });
    this.source.listen();
  }

  private async start(): Promise<void> {
    const { workspace } = this.client.capabilities;
    if (workspace?.workspaceFolders) {
      this.connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        const gone = toPaths(removed);
        this.folders = [...this.folders.filter((folder) => !gone.includes(folder)), ...toPaths(added)];
        void this.command(() => this.scheduler.configure(this.sources()));
      });
    }
    if (workspace?.didChangeWatchedFiles?.dynamicRegistration) {
      const watchers = WATCHED_FILES.map((globPattern) => ({ globPattern }));
      // If the client refuses, saves and polling still find the changes.
      this.connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(() => {});
    }
    await this.restored;
    this.reporter.start();
    this.scheduler.start();
  }

  private sources(): Sources {
    const { settings, complaints } = readSettings(this.configuration.settings ?? {});
    const problems = complaints.map((message) => ({ code: 'bad-setting', message }));
    const { cargoPath } = settings;
    if (/[\\/]/.test(cargoPath)) settings.cargoPath = resolve(this.folders[0] ?? '', cargoPath);
    return {
      std: true,
      folders: this.folders,
      below: 'always',
      trusted: this.configuration.trusted ?? true,
      settings,
      problems,
    };
  }

  private async command(work: () => unknown): Promise<null> {
    await this.restored;
    await work();
    return null;
  }

  /** A search holds the thread, so the messages that came in meanwhile are read first: they may cancel this one. */
  private async withEngine<T>(token: CancellationToken, answer: (engine: Engine) => T): Promise<T> {
    await this.restored;
    await setImmediate();
    if (token.isCancellationRequested)
      throw new ResponseError(LSPErrorCodes.RequestCancelled, 'The query was overtaken.');
    this.reporter.queried();
    return answer(this.index.engine());
  }
}

function configurationOf(params: InitializeParams): Configuration {
  return (params.initializationOptions as Configuration | null | undefined) ?? {};
}

function requireText(value: unknown, name: string): asserts value is string {
  if (typeof value !== 'string') throw new ResponseError(ErrorCodes.InvalidParams, `"${name}" must be a string.`);
}

/** Cargo can work only on files that are on this machine's disk. */
function toPaths(resources: { uri: string }[]): string[] {
  return resources.flatMap(({ uri }) => {
    try {
      return resolve(fileURLToPath(uri));
    } catch {
      return [];
    }
  });
}
