import * as vscode from 'vscode';
import type { SearchResult } from '../../server/protocol';
import type { SearchServer } from '../search-server';

export interface Definition {
  document: vscode.TextDocument;
  /** The item's name; empty where a macro made the item. */
  range: vscode.Range;
}

/** Null if the source is not on disk. */
export async function findDefinition(server: SearchServer, result: SearchResult): Promise<Definition | null> {
  const { location } = result;
  if (!location) return null;
  const uri = vscode.Uri.file(location.file);
  let document: vscode.TextDocument;
  try {
    document = await vscode.workspace.openTextDocument(uri);
  } catch {
    return null;
  }

  // Nobody edits std, and its files are long.
  const mayHaveMoved = result.scope !== 'std' || document.isDirty;
  const saved = document.isDirty ? await savedText(uri) : undefined;
  const { line, column } = mayHaveMoved
    ? await server.findName({ item: result, indexed: location, text: document.getText(), saved }).catch(() => location)
    : location;
  const start = document.validatePosition(new vscode.Position(line - 1, column - 1));
  const name = new vscode.Range(start, start.translate(0, result.name.length));
  return { document, range: document.getText(name) === result.name ? name : new vscode.Range(start, start) };
}

export async function showDefinition(
  { document, range }: Definition,
  options: vscode.TextDocumentShowOptions,
): Promise<void> {
  const selection = new vscode.Range(range.start, range.start);
  const editor = await vscode.window.showTextDocument(document, { ...options, selection });
  editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}

function savedText(uri: vscode.Uri): Thenable<string | undefined> {
  return vscode.workspace.fs.readFile(uri).then(
    (bytes) => new TextDecoder().decode(bytes),
    () => undefined,
  );
}
