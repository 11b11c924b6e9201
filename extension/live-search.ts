import * as vscode from 'vscode';
import type { SearchAnswer, SearchContext, SearchParams } from '../server/protocol';
import type { Memory } from './memory';
import type { SearchServer } from './search-server';
import { searchSettings, SECTION } from './settings';

export type SearchRequest = Pick<SearchParams, 'query' | 'limit' | 'crate' | 'scopes' | 'explain'>;
export type Outcome = { answer: SearchAnswer } | { failure: string };

/** One search box's answer, kept true as the text, the index and the settings change. Overtaken replies are dropped. */
export class LiveSearch<Request extends SearchRequest = SearchRequest> implements vscode.Disposable {
  private request: Request | undefined;
  private pending: vscode.CancellationTokenSource | undefined;
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly services: { server: SearchServer; memory: Memory },
    private readonly context: () => SearchContext | undefined,
    private readonly deliver: (outcome: Outcome, request: Request) => void,
  ) {
    this.listeners = vscode.Disposable.from(
      services.server.onDidChangeIndex(() => this.refresh()),
      vscode.workspace.onDidChangeConfiguration(
        (change) => change.affectsConfiguration(`${SECTION}.search`) && this.refresh(),
      ),
    );
  }

  /** Without a request, nothing more is delivered. */
  set(request: Request | undefined): void {
    this.request = request;
    void this.run();
  }

  refresh(): void {
    void this.run();
  }

  dispose(): void {
    this.set(undefined);
    this.listeners.dispose();
  }

  private async run(): Promise<void> {
    this.pending?.cancel();
    const { request } = this;
    if (!request) return;
    const { token } = (this.pending = new vscode.CancellationTokenSource());
    const { server, memory } = this.services;
    const { query, limit, crate, scopes, explain } = request;
    const context = this.context();
    const outcome = await server
      .search(
        { query, limit, crate, scopes, explain, ...searchSettings(), context, picks: memory.picks, rich: true },
        token,
      )
      .then(
        (answer): Outcome => ({ answer }),
        (error: unknown): Outcome => ({ failure: error instanceof Error ? error.message : String(error) }),
      );
    if (!token.isCancellationRequested) this.deliver(outcome, request);
  }
}
