// rust-analyzer, driven as an editor drives it, with its own fixes only: it runs no `cargo check`.
import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type CodeAction, createMessageConnection, type Position, type Range } from 'vscode-languageserver/node';
import type { HoverFacts } from '../../server/protocol';
import { ensureAnalyzer } from '../editor/harness/analyzer';
import type { MutationKind } from './mutations';

const CONTENT_MODIFIED = -32801;

export class AnalyzerSession {
  private readonly child = spawn(ensureAnalyzer(), [], { stdio: ['pipe', 'pipe', 'ignore'] });
  readonly connection = createMessageConnection(this.child.stdout, this.child.stdin);

  /** Resolves once the project is loaded. */
  static async start(folder: string): Promise<AnalyzerSession> {
    const session = new AnalyzerSession();
    const { connection } = session;
    connection.onRequest(() => null);
    const loaded = new Promise<void>((resolve) =>
      connection.onNotification('experimental/serverStatus', ({ quiescent }) => quiescent && resolve()),
    );
    connection.listen();
    await connection.sendRequest('initialize', {
      processId: process.pid,
      rootUri: pathToFileURL(folder).href,
      initializationOptions: {
        checkOnSave: false,
        cachePriming: { enable: false },
        cargo: { allTargets: false, targetDir: join(folder, '..', 'analyzer') },
      },
      capabilities: {
        textDocument: {
          hover: { contentFormat: ['markdown'] },
          codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ['', 'quickfix'] } } },
        },
        experimental: { serverStatusNotification: true },
      },
    });
    await connection.sendNotification('initialized', {});
    await loaded;
    return session;
  }

  async hover(uri: string, position: Position): Promise<HoverFacts> {
    const params = { textDocument: { uri }, position };
    const hover = await this.ask<{ contents: { value: string } }>('textDocument/hover', params);
    const types = await this.ask<{ uri: string }[]>('textDocument/typeDefinition', params);
    return { markdown: hover ? [hover.contents.value] : [], typeFiles: types?.map((type) => type.uri) ?? [] };
  }

  /** Its quick fixes for a mismatch, or its term search's answers for a hole. */
  async fixes(uri: string, range: Range, kind: MutationKind): Promise<CodeAction[]> {
    const isHole = kind === 'hole';
    const context = { diagnostics: [], only: isHole ? undefined : ['quickfix'] };
    const params = { textDocument: { uri }, range: isHole ? { start: range.start, end: range.start } : range, context };
    const actions = (await this.ask<CodeAction[]>('textDocument/codeAction', params)) ?? [];
    // Where it finds no term, it offers `todo!()` again.
    return actions.filter(
      ({ title }) => !isHole || (title.startsWith('Replace todo!() with') && !title.endsWith('with todo!()')),
    );
  }

  async stop(): Promise<void> {
    await this.connection.sendRequest('shutdown');
    this.connection.dispose();
    this.child.kill();
  }

  private ask<T>(method: string, params: object): Promise<T | null> {
    return this.connection
      .sendRequest<T>(method, params)
      .catch((error) => (error.code === CONTENT_MODIFIED ? this.ask<T>(method, params) : null));
  }
}
