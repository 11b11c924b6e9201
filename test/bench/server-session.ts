// The language server, driven as an editor drives it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { CancellationToken, createMessageConnection } from 'vscode-languageserver/node';
import { type Configuration, type IndexStatus, Method, type SearchAnswer } from '../../server/protocol';
import { DIST_FOLDER } from './searcher';

export class ServerSession {
  status?: IndexStatus;
  readonly child;
  readonly connection;
  private onStatus = (): void => {};

  constructor(cache: string) {
    const env = { ...process.env, RUST_TYPE_SEARCH_CACHE: cache };
    this.child = spawn(process.execPath, [join(DIST_FOLDER, 'cli.js'), 'lsp'], {
      env,
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    this.connection = createMessageConnection(this.child.stdout, this.child.stdin);
    this.connection.onRequest(() => null);
    this.connection.onNotification(Method.status, (status: IndexStatus) => {
      this.status = status;
      this.onStatus();
    });
    this.connection.listen();
  }

  async initialize(folder?: string, initializationOptions?: Configuration): Promise<void> {
    const rootUri = folder ? pathToFileURL(folder).href : null;
    await this.connection.sendRequest('initialize', {
      processId: process.pid,
      rootUri,
      capabilities: {},
      initializationOptions,
    });
    await this.connection.sendNotification('initialized', {});
  }

  configure(configuration: Configuration): Promise<void> {
    return this.connection.sendNotification(Method.configure, configuration);
  }

  saved(file: string): Promise<void> {
    return this.connection.sendNotification('textDocument/didSave', {
      textDocument: { uri: pathToFileURL(file).href },
    });
  }

  search(query: string, token = CancellationToken.None): Promise<SearchAnswer> {
    return this.connection.sendRequest(Method.search, { query, rich: true }, token);
  }

  async until(holds: (status: IndexStatus) => boolean): Promise<void> {
    while (!this.status || !holds(this.status)) await new Promise<void>((resolve) => (this.onStatus = resolve));
  }

  async stop(): Promise<void> {
    await this.connection.sendRequest('shutdown');
    await Promise.all([once(this.child, 'exit'), this.connection.sendNotification('exit')]);
    this.connection.dispose();
  }
}
