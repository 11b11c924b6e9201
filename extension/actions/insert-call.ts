import * as path from 'node:path';
import * as vscode from 'vscode';
import type { Insertion } from '../../server/protocol';
import { sourceOf } from '../code/documents';
import { wrappedRange } from '../rust/expression';
import { planInsertion } from './plan-insertion';

/** Puts the call around the selection or the value at the cursor, and adds its `use` lines, all in one undo step. */
export async function insertCall(editor: vscode.TextEditor, insertion: Insertion): Promise<void> {
  const { document, selection } = editor;
  const source = sourceOf(document);
  const { start, end } = wrappedRange(source, {
    start: document.offsetAt(selection.start),
    end: document.offsetAt(selection.end),
  });
  const selected = source.text.slice(start, end);
  const site = { source, offset: start, selected, moduleName: moduleName(document.fileName) };
  const { snippet, useLines } = planInsertion(insertion, site);

  const eol = document.eol === vscode.EndOfLine.CRLF ? '\r\n' : '\n';
  const lengthAbove = useLines
    .filter(({ offset }) => offset <= start)
    .reduce((length, { text }) => length + text.replaceAll('\n', eol).length, 0);
  if (useLines.length > 0) {
    const addLines = (edit: vscode.TextEditorEdit): void =>
      useLines.forEach(({ offset, text }) => edit.insert(document.positionAt(offset), text));
    if (!(await editor.edit(addLines, { undoStopBefore: true, undoStopAfter: false }))) throw refusal(document);
  }

  const from = start + lengthAbove;
  const range = new vscode.Range(document.positionAt(from), document.positionAt(from + selected.length));
  // Indenting the wrapped expression anew would change the strings in it.
  const options = { undoStopBefore: useLines.length === 0, undoStopAfter: true, keepWhitespace: true };
  if (!(await editor.insertSnippet(new vscode.SnippetString(snippet), range, options))) throw refusal(document);
}

function moduleName(fileName: string): string {
  const { name, dir } = path.parse(fileName);
  if (name === 'mod') return path.basename(dir);
  const isRoot = ['lib', 'main'].includes(name) || ['bin', 'examples', 'tests', 'benches'].includes(path.basename(dir));
  return isRoot ? 'crate' : name;
}

function refusal(document: vscode.TextDocument): Error {
  return new Error(
    `The call could not be inserted: ${path.basename(document.fileName)} is read-only or has just changed.`,
  );
}
