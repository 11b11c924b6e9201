import * as vscode from 'vscode';
import type { SearchResult } from '../../server/protocol';
import { findDefinition } from '../actions/definition';
import type { SearchServer } from '../search-server';

/** Shows definitions behind the palette without moving any cursor, and can put the editor back as it was. */
export class Preview {
  private readonly origin = vscode.window.activeTextEditor;
  private readonly selections = this.origin?.selections;
  private readonly topLine = this.origin?.visibleRanges[0]?.start.line;
  private readonly group = vscode.window.tabGroups.activeTabGroup;
  private readonly wasOriginPreview = this.group.activeTab?.isPreview;
  private readonly filesBefore = new Set(this.group.tabs.map(fileOf));
  private readonly filesShown = new Set<string | undefined>();
  private readonly highlight = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor('editor.rangeHighlightBackground'),
    border: '1px solid',
    borderColor: new vscode.ThemeColor('editor.rangeHighlightBorder'),
  });
  /** A click in a preview closes the palette too, and means that the user wants to stay there. */
  private wasClicked = false;
  private readonly clickListener = vscode.window.onDidChangeTextEditorSelection(({ kind }) => {
    this.wasClicked ||= kind === vscode.TextEditorSelectionChangeKind.Mouse;
  });
  private wanted: SearchResult | undefined;
  private showing = Promise.resolve();

  constructor(private readonly server: SearchServer) {}

  /** Previews open one at a time, and those that the user has moved past never do. */
  show(result: SearchResult): void {
    this.wanted = result;
    this.showing = this.showing.then(() => this.open(result)).catch(() => undefined);
  }

  async end(): Promise<void> {
    this.wanted = undefined;
    await this.showing;
    this.highlight.dispose();
    this.clickListener.dispose();
    if (this.filesShown.size === 0 || this.wasClicked) return;

    // An output channel or a diff has no column, and is back once the previews are closed.
    if (this.origin?.viewColumn !== undefined) {
      const { document, viewColumn } = this.origin;
      const options = { viewColumn, preview: this.wasOriginPreview };
      const editor = await vscode.window.showTextDocument(document.uri, options);
      if (this.selections) editor.selections = this.selections;
      // `revealRange` would leave a margin above the line.
      const lines = (this.topLine ?? 0) - (editor.visibleRanges[0]?.start.line ?? 0);
      const scroll = { to: lines < 0 ? 'up' : 'down', by: 'line', value: Math.abs(lines) };
      if (lines !== 0) await vscode.commands.executeCommand('editorScroll', scroll);
    }
    const group = vscode.window.tabGroups.all.find(({ viewColumn }) => viewColumn === this.group.viewColumn);
    const isOurs = (tab: vscode.Tab): boolean =>
      this.filesShown.has(fileOf(tab)) && !this.filesBefore.has(fileOf(tab)) && !tab.isDirty;
    await vscode.window.tabGroups.close(group?.tabs.filter(isOurs) ?? []);
  }

  private async open(result: SearchResult): Promise<void> {
    const definition = this.wanted === result ? await findDefinition(this.server, result) : null;
    if (!definition || this.wanted !== result) return;
    this.filesShown.add(definition.document.uri.toString());
    const options = { viewColumn: this.group.viewColumn, preview: true, preserveFocus: true };
    const editor = await vscode.window.showTextDocument(definition.document, options);
    const { range } = definition;
    editor.revealRange(new vscode.Range(range.start, range.start), vscode.TextEditorRevealType.InCenter);
    editor.setDecorations(this.highlight, [range]);
  }
}

function fileOf(tab: vscode.Tab): string | undefined {
  return tab.input instanceof vscode.TabInputText ? tab.input.uri.toString() : undefined;
}
