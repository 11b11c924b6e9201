import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import type { ResultActions } from '../actions/result-actions';
import type { Workplace } from '../actions/workplace';
import { searchContext } from '../code/documents';
import { LiveSearch } from '../live-search';
import type { Memory } from '../memory';
import type { SearchServer } from '../search-server';
import { searchableNames } from '../status/status-text';
import { indexingText } from '../../common/wording';
import type { PanelSearch, ToHost, ToPage } from '../../common/messages';

interface PanelServices {
  server: SearchServer;
  memory: Memory;
  actions: ResultActions;
  workplace: Workplace;
  log: vscode.LogOutputChannel;
}

/** The extension's end of the search panel. The page holds the state, and is loaded anew each time it is shown. */
export class Panel implements vscode.WebviewViewProvider {
  static readonly id = 'rustTypeSearch.panel';

  /** Set while a page is there to listen. */
  private page: vscode.Webview | undefined;
  private opening: ToPage | undefined;

  constructor(
    private readonly assets: vscode.Uri,
    private readonly services: PanelServices,
  ) {}

  async open(content: { query?: string; docs?: string } = {}): Promise<void> {
    this.opening = { type: 'open', ...content };
    await vscode.commands.executeCommand(`${Panel.id}.focus`);
    this.sendOpening();
  }

  sendHistory(): void {
    this.send({ type: 'history', history: this.services.memory.history });
  }

  resolveWebviewView(view: vscode.WebviewView): void {
    const { webview } = view;
    const { workplace } = this.services;
    let searchedFor: vscode.TextDocument | undefined;
    const search = new LiveSearch<PanelSearch>(
      this.services,
      () => {
        searchedFor = workplace.current?.document;
        return searchContext(workplace.current);
      },
      (outcome, { serial }) =>
        this.send(
          'answer' in outcome ? { type: 'answer', serial, ...outcome } : { type: 'failure', serial, ...outcome },
        ),
    );
    const forgetPage = (): void => {
      this.page = undefined;
      search.set(undefined);
    };
    const refreshIfMoved = (): void => {
      const document = workplace.current?.document;
      if (document?.languageId === 'rust' && document !== searchedFor) search.refresh();
    };
    const listeners = vscode.Disposable.from(
      search,
      this.services.server.onDidChangeStatus(() => this.sendIndex()),
      // A call's paths, and what is near, depend on the file that it is for.
      vscode.window.onDidChangeTextEditorSelection(refreshIfMoved),
      vscode.window.onDidChangeActiveTextEditor(refreshIfMoved),
      view.onDidChangeVisibility(() => view.visible || forgetPage()),
      webview.onDidReceiveMessage((message: ToHost) => {
        this.page = webview;
        this.receive(message, search).catch((error: unknown) => this.services.log.warn(String(error)));
      }),
    );
    view.onDidDispose(() => {
      forgetPage();
      listeners.dispose();
    });
    webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [this.assets] };
    webview.html = this.html(webview);
  }

  private async receive(message: ToHost, search: LiveSearch<PanelSearch>): Promise<void> {
    const { server, memory, actions, workplace } = this.services;
    switch (message.type) {
      case 'ready':
        this.sendIndex();
        this.sendHistory();
        return this.sendOpening();
      case 'search':
        return search.set(message.query.trim() ? message : undefined);
      case 'complete': {
        const { query, offset } = message;
        const context = searchContext(workplace.current);
        const completions = await server.complete({ query, offset, context });
        return this.send({ type: 'completions', query, offset, completions });
      }
      case 'describe':
        return this.send({ type: 'details', id: message.id, details: await server.describe(message.id) });
      case 'act':
        await actions.run(message.action, message.result, message);
        return this.sendHistory();
      case 'jump': {
        const details = await server.describe(message.id);
        return details ? actions.run('definition', details.item, message) : search.refresh();
      }
      case 'remember':
        memory.addQuery(message.query);
        return this.sendHistory();
    }
  }

  private sendIndex(): void {
    const { status } = this.services.server;
    this.send({ type: 'index', indexing: indexingText(status), crates: searchableNames(status.crates) });
  }

  private sendOpening(): void {
    if (!this.page || !this.opening) return;
    this.send(this.opening);
    this.opening = undefined;
  }

  private send(message: ToPage): void {
    void this.page?.postMessage(message);
  }

  private html(webview: vscode.Webview): string {
    const nonce = randomUUID();
    const asset = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(this.assets, name)).toString();
    const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; script-src 'nonce-${nonce}'; style-src ${webview.cspSource}; font-src ${webview.cspSource}`;
    return `<!DOCTYPE html>
      <html lang="en">
        <head>
          <meta charset="utf-8">
          <meta http-equiv="Content-Security-Policy" content="${policy}">
          <title>Rust Type Search</title>
          <link rel="stylesheet" href="${asset('styles.css')}">
        </head>
        <body><script nonce="${nonce}" src="${asset('panel.js')}"></script></body>
      </html>`;
  }
}
