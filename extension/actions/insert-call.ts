import * as path from 'node:path';
import * as vscode from 'vscode';
import type { CodeEdit, Insertion } from '../../server/protocol';
import { placeIn, rangeIn } from '../code/documents';
import type { SearchServer } from '../search-server';

/** Makes the edit that the server plans for the selection, with its `use` lines, in one undo step. */
export async function insertCall(
  server: SearchServer,
  editor: vscode.TextEditor,
  query: string,
  insertion: Insertion,
): Promise<void> {
  const { document, selection } = editor;
  const place = placeIn(document, selection);
  const answer = await server.insert({ place, query, insertion });
  if ('refusal' in answer) throw new Error(answer.refusal);
  if (document.version !== place.version) throw refusal(document);

  const { start, end, parts, useLines } = answer.edit;
  if (useLines.length > 0) {
    const addLines = (edit: vscode.TextEditorEdit): void =>
      useLines.forEach((line) => edit.insert(document.positionAt(line.start), line.text));
    if (!(await editor.edit(addLines, { undoStopBefore: true, undoStopAfter: false }))) throw refusal(document);
  }
  const shift = useLines.filter((line) => line.start <= start).reduce((length, { text }) => length + text.length, 0);
  const range = rangeIn(document, { start: start + shift, end: end + shift });
  // Indenting the wrapped expression anew would change the strings in it.
  const options = { undoStopBefore: useLines.length === 0, undoStopAfter: true, keepWhitespace: true };
  if (!(await editor.insertSnippet(toSnippet(parts), range, options))) throw refusal(document);
}

function toSnippet(parts: CodeEdit['parts']): vscode.SnippetString {
  const snippet = new vscode.SnippetString();
  for (const part of parts) {
    if (typeof part === 'string') snippet.appendText(part);
    else snippet.appendPlaceholder(part.stop);
  }
  return snippet.appendTabstop(0);
}

function refusal(document: vscode.TextDocument): Error {
  return new Error(`Nothing was inserted: ${path.basename(document.fileName)} is read-only or has just changed.`);
}
