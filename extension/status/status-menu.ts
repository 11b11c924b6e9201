import * as vscode from 'vscode';
import type { IndexStatus } from '../../server/protocol';
import { Command } from '../commands';
import { withoutIcons } from '../plain-text';
import type { SearchServer } from '../search-server';
import { offerRemedy } from './problems';
import { crateRows, statusTooltip } from './status-text';

interface Item extends vscode.QuickPickItem {
  run?: () => unknown;
}

/** Lists the commands, the problems and each crate's state, and keeps up with indexing. */
export function showStatusMenu(server: SearchServer): void {
  const pick = vscode.window.createQuickPick<Item>();
  pick.placeholder = 'Filter crates by name or state';
  pick.matchOnDescription = true;
  pick.keepScrollPosition = true;
  const update = (status: IndexStatus): void => {
    const active = pick.activeItems[0]?.label;
    pick.title = statusTooltip({ ...status, problems: [] }).replaceAll('\n', ' · ');
    pick.busy = status.busy;
    pick.items = menuItems(status);
    const kept = pick.items.find(({ label }) => label === active);
    if (kept) pick.activeItems = [kept];
  };
  const listener = server.onDidChangeStatus(update);
  pick.onDidAccept(() => {
    const run = pick.selectedItems[0]?.run;
    if (!run) return;
    pick.hide();
    run();
  });
  pick.onDidHide(() => void vscode.Disposable.from(listener, pick).dispose());
  update(server.status);
  pick.show();
}

function menuItems(status: IndexStatus): Item[] {
  const command = (label: string, id: string): Item => ({ label, run: () => void vscode.commands.executeCommand(id) });
  const heading = (label: string): Item => ({ label, kind: vscode.QuickPickItemKind.Separator });
  const showLog = command('$(output) Show Log', Command.showLog);
  const problems = status.problems.map((problem) => ({
    label: `$(warning) ${withoutIcons(problem.message)}`,
    detail: problem.remedy && withoutIcons(problem.remedy),
    run: () => offerRemedy(problem),
  }));
  return [
    command('$(search) Search by Type Signature', Command.search),
    status.busy
      ? command('$(debug-stop) Cancel Indexing', Command.cancelIndexing)
      : command('$(refresh) Re-index', Command.reindex),
    showLog,
    command('$(gear) Settings', Command.openSettings),
    ...(vscode.workspace.isTrusted ? [] : [command('$(shield) Manage Workspace Trust', 'workbench.trust.manage')]),
    heading('problems'),
    ...problems,
    heading('crates'),
    // A row has room for one line of a reason. The log has the rest.
    ...crateRows(status.crates).map((row) => ({ ...row, run: row.detail ? showLog.run : undefined })),
  ];
}
