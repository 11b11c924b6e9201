import * as vscode from 'vscode';
import { Command } from '../commands';
import type { SearchServer } from '../search-server';
import { isHoverEnabled } from '../settings';
import { isAnalyzerActive } from './analyzer';
import { placeIn, rangeIn } from './documents';
import { hoverLine } from './hover-line';

const REGISTER_DELAY_MS = 1000;

/** Adds a line of search links to hovers, above rust-analyzer's text, which may run to many screens. */
export function registerHover(server: SearchServer): vscode.Disposable {
  const provider: vscode.HoverProvider = {
    async provideHover(document, position) {
      registerSoon();
      if (!isHoverEnabled(document)) return undefined;
      const at = placeIn(document, new vscode.Range(position, position));
      const subject = await server.subject({ place: at }).catch(() => null);
      const line = subject && hoverLine(subject, { ...at, start: subject.start, end: subject.end }, isAnalyzerActive());
      if (!line) return undefined;
      const markdown = new vscode.MarkdownString(line, true);
      markdown.isTrusted = { enabledCommands: [Command.search, Command.searchFrom] };
      return new vscode.Hover(markdown, rangeIn(document, subject));
    },
  };

  // The editor shows the newest provider's hover first, and does not say when rust-analyzer starts or restarts.
  // So ours is registered again after the events that follow a start.
  let registration = vscode.languages.registerHoverProvider('rust', provider);
  let timer: NodeJS.Timeout | undefined;
  function registerSoon(): void {
    if (vscode.window.activeTextEditor?.document.languageId !== 'rust') return;
    timer ??= setTimeout(() => {
      timer = undefined;
      registration.dispose();
      registration = vscode.languages.registerHoverProvider('rust', provider);
    }, REGISTER_DELAY_MS);
  }
  return vscode.Disposable.from(
    vscode.languages.onDidChangeDiagnostics(registerSoon),
    vscode.window.onDidChangeTextEditorSelection(registerSoon),
    vscode.window.onDidChangeActiveTextEditor(registerSoon),
    server.onDidChangeIndex(registerSoon),
    new vscode.Disposable(() => {
      clearTimeout(timer);
      registration.dispose();
    }),
  );
}
