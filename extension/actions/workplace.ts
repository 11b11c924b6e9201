import * as vscode from 'vscode';

export type Place = Pick<vscode.TextEditor, 'document' | 'selection' | 'viewColumn'>;

/**
 * Where the user is writing: what searches are made for, and calls inserted into. That is the active editor, except
 * while its cursor still stands on a definition that a result led to, which the user has only come to look at.
 */
export class Workplace {
  private visit: { from: Place; document: vscode.TextDocument; position: vscode.Position } | undefined;
  /** The editor passes through other states while a definition opens. */
  private isMoving = false;

  get current(): Place | undefined {
    const editor = vscode.window.activeTextEditor;
    const { visit } = this;
    const isLooking = editor && editor.document === visit?.document && editor.selection.active.isEqual(visit.position);
    return visit && (this.isMoving || isLooking) ? visit.from : editor;
  }

  /** Runs `show`, which puts the cursor at the given place. */
  async lookAt(document: vscode.TextDocument, position: vscode.Position, show: () => Promise<void>): Promise<void> {
    const from = this.current;
    // An editor's own selection would move on with it.
    this.visit = from && {
      from: { document: from.document, selection: from.selection, viewColumn: from.viewColumn },
      document,
      position,
    };
    this.isMoving = true;
    await show().finally(() => (this.isMoving = false));
  }

  /** Brings the place to the front, with the focus. */
  async enter({ document, selection, viewColumn }: Place): Promise<vscode.TextEditor> {
    this.visit = undefined;
    return vscode.window.showTextDocument(document.uri, { viewColumn, selection });
  }
}
