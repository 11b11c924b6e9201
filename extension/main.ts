import * as vscode from 'vscode';
import { Method } from '../server/protocol';
import { ResultActions } from './actions/result-actions';
import { Workplace } from './actions/workplace';
import { conversionFixProvider } from './code/conversion-fix';
import { hoverProvider } from './code/hover';
import { queryAt, queryAtCursor } from './code/query-at-cursor';
import { Command } from './commands';
import { SEARCH_TOOL, searchTool } from './language-model-tool';
import { Memory } from './memory';
import { isPaletteAction, Palette } from './palette/palette';
import { Panel } from './panel/panel';
import { SearchServer } from './search-server';
import { confirm } from './status/confirm';
import { announceProblems } from './status/problems';
import { createStatusBar } from './status/status-bar';
import { showStatusMenu } from './status/status-menu';

let activeServer: SearchServer | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const log = vscode.window.createOutputChannel('Rust Type Search', { log: true });
  const server = (activeServer = new SearchServer(context.asAbsolutePath('dist/server.js'), log));
  const memory = new Memory(context.globalState);
  const workplace = new Workplace();
  const actions: ResultActions = new ResultActions(memory, workplace, ({ id }, query) =>
    panel.open({ query, docs: id }),
  );
  const services = { server, memory, actions, workplace, log };
  const panel = new Panel(vscode.Uri.joinPath(context.extensionUri, 'dist', 'media'), services);
  // A menu passes a file's address and a key binding may pass anything, so only a string is a query.
  const asQuery = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);
  const search = (query = ''): Promise<void> =>
    Palette.open({ ...services, openPanel: (query) => panel.open({ query }) }, query);

  const commands: Record<(typeof Command)[keyof typeof Command], (...args: never[]) => unknown> = {
    [Command.search]: (query: unknown) => search(asQuery(query)),
    [Command.searchAtCursor]: async () => {
      const editor = vscode.window.activeTextEditor;
      await search(editor && (await queryAtCursor(editor)));
    },
    [Command.searchSimilar]: async (uri: string, offset: number) =>
      search(await queryAt(await vscode.workspace.openTextDocument(vscode.Uri.parse(uri)), offset)),
    [Command.findConversion]: (query: string, range: vscode.Range) => {
      // Selected, the expression is what an inserted call wraps.
      const editor = vscode.window.activeTextEditor;
      if (editor) editor.selection = new vscode.Selection(range.start, range.end);
      return search(query);
    },
    [Command.actOnResult]: (action: unknown) => isPaletteAction(action) && Palette.current?.act(action),
    [Command.openPanel]: (query: unknown) => panel.open({ query: asQuery(query) }),
    [Command.showStatus]: () => showStatusMenu(server),
    [Command.showLog]: () => log.show(true),
    [Command.reindex]: () => server.order(Method.reindex),
    [Command.cancelIndexing]: () => server.order(Method.cancelIndexing),
    [Command.clearCache]: async () => {
      await server.order(Method.clearCache);
      log.info('The cache was cleared.');
      confirm('Cleared the cache');
    },
    [Command.clearHistory]: () => {
      memory.forgetSearches();
      panel.sendHistory();
      confirm('Cleared history and picks');
    },
    [Command.openSettings]: () =>
      vscode.commands.executeCommand('workbench.action.openSettings', `@ext:${context.extension.id}`),
  };

  context.subscriptions.push(
    log,
    createStatusBar(server),
    announceProblems(server, memory),
    vscode.lm.registerTool(SEARCH_TOOL, searchTool(server)),
    vscode.window.registerWebviewViewProvider(Panel.id, panel),
    // The editor shows the hovers of closer selectors first, so this loose one keeps our line under rust-analyzer's.
    vscode.languages.registerHoverProvider('*', hoverProvider),
    vscode.languages.registerCodeActionsProvider('rust', conversionFixProvider, {
      providedCodeActionKinds: [vscode.CodeActionKind.QuickFix],
    }),
    ...Object.entries(commands).map(([id, run]) => vscode.commands.registerCommand(id, run)),
  );
  await vscode.commands.executeCommand('setContext', 'rustTypeSearch.active', true);
}

export async function deactivate(): Promise<void> {
  await activeServer?.stop();
}
