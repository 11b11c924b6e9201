import * as vscode from 'vscode';
import type { IndexProblem } from '../../server/protocol';
import { Command } from '../commands';
import type { Memory } from '../memory';
import { withoutLinks } from '../plain-text';
import type { SearchServer } from '../search-server';

const OPEN_TERMINAL = 'Open in Terminal';
const SHOW_LOG = 'Show Log';
const SILENCE = "Don't Show Again";

/** Announces each kind of problem once in a window, and one at a time. The status item keeps them all. */
export function announceProblems(server: SearchServer, memory: Memory): vscode.Disposable {
  const seen = new Set<string>();
  let isShowing = false;
  return server.onDidChangeStatus(({ problems }) => {
    // The editor has its own banner for Restricted Mode.
    if (isShowing || !vscode.workspace.isTrusted) return;
    const problem = problems.find(({ code }) => !seen.has(code) && !memory.isSilenced(code));
    if (!problem) return;
    for (const { code } of problems) seen.add(code);
    isShowing = true;
    void offerRemedy(problem, SILENCE).then((choice) => {
      isShowing = false;
      if (choice === SILENCE) memory.silence(problem.code);
    });
  });
}

export async function offerRemedy(
  { message, remedy }: IndexProblem,
  ...choices: string[]
): Promise<string | undefined> {
  const text = remedy && !message.includes(remedy) ? `${message} Run: ${remedy}` : message;
  const choice = await vscode.window.showWarningMessage(
    withoutLinks(text),
    remedy ? OPEN_TERMINAL : SHOW_LOG,
    ...choices,
  );
  if (choice === SHOW_LOG) await vscode.commands.executeCommand(Command.showLog);
  if (choice === OPEN_TERMINAL && remedy) {
    const terminal = vscode.window.createTerminal('Rust Type Search');
    terminal.show();
    // Typed, and left for the user to run.
    terminal.sendText(remedy.replace(/\p{Cc}/gu, ' '), false);
  }
  return choice;
}
