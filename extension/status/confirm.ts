import * as vscode from 'vscode';

const SHOWN_MS = 3000;

/** Says that a command without a visible effect has worked. */
export function confirm(message: string): void {
  vscode.window.setStatusBarMessage(message, SHOWN_MS);
}
