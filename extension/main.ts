import * as vscode from 'vscode';
import { Method, type Place } from '../server/protocol';
import { ResultActions } from './actions/result-actions';
import { Workplace } from './actions/workplace';
import { registerHover } from './code/hover';
import { SearchFromCode } from './code/search-from-code';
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
  const actions: ResultActions = new ResultActions(server, memory, workplace, ({ id }, query) =>
    panel.open({ query, docs: id }),
  );
  const services = { server, memory, actions, workplace, log };
  const panel = new Panel(vscode.Uri.joinPath(context.extensionUri, 'dist', 'media'), services);
  // A menu passes a file's address and a key binding may pass anything, so only a string is a query.
  const asQuery = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);
  const search = (query = '', inserts = false): Promise<void> =>
    Palette.open({ ...services, openPanel: (query) => panel.open({ query }) }, query, inserts);
  const fromCode = new SearchFromCode(server, search);

  const commands: Record<(typeof Command)[keyof typeof Command], (...args: never[]) => unknown> = {
    [Command.search]: (query: unknown) => search(asQuery(query)),
    [Command.searchAtCursor]: () => fromCode.atCursor(),
    [Command.searchFrom]: (place: Place, converts?: boolean) => fromCode.at(place, converts),
    [Command.findConversion]: (query: string, place: Place) => fromCode.convert(query, place),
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
    registerHover(server),
    ...Object.entries(commands).map(([id, run]) => vscode.commands.registerCommand(id, run)),
  );
  await vscode.commands.executeCommand('setContext', 'rustTypeSearch.active', true);
}

export async function deactivate(): Promise<void> {
  await activeServer?.stop();
}
