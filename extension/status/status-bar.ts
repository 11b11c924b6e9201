import * as vscode from 'vscode';
import type { IndexStatus } from '../../server/protocol';
import { Command } from '../commands';
import { withoutIcons } from '../plain-text';
import { SERVER_STOPPED, type SearchServer } from '../search-server';
import { statusLabel, statusTooltip } from './status-text';

export function createStatusBar(server: SearchServer): vscode.Disposable {
  const item = vscode.window.createStatusBarItem('status', vscode.StatusBarAlignment.Left);
  item.name = 'Rust Type Search';
  item.command = Command.showStatus;
  const update = (status: IndexStatus): void => {
    const tooltip = statusTooltip(status);
    item.text = statusLabel(status);
    item.tooltip = tooltip.split('\n').map(withoutIcons).join('\n');
    item.accessibilityInformation = { label: tooltip };
    const isBlocked = status.problems.some(({ code }) => code === SERVER_STOPPED);
    item.backgroundColor = isBlocked ? new vscode.ThemeColor('statusBarItem.errorBackground') : undefined;
  };
  update(server.status);
  item.show();
  return vscode.Disposable.from(item, server.onDidChangeStatus(update));
}
