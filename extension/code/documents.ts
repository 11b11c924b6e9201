import * as vscode from 'vscode';
import type { Place, SearchContext } from '../../server/protocol';

/** A stretch of an open file, as the server names it. */
export function placeIn(document: vscode.TextDocument, { start, end }: vscode.Range): Place {
  const { uri, version } = document;
  return { uri: uri.toString(), version, start: document.offsetAt(start), end: document.offsetAt(end) };
}

export function rangeIn(document: vscode.TextDocument, { start, end }: Pick<Place, 'start' | 'end'>): vscode.Range {
  return new vscode.Range(document.positionAt(start), document.positionAt(end));
}

/** The server reads the rest (imports, the enclosing function) from its own copy of the file. */
export function searchContext(
  place: Pick<vscode.TextEditor, 'document' | 'selection'> | undefined,
): SearchContext | undefined {
  if (place?.document.languageId !== 'rust') return undefined;
  const { document, selection } = place;
  return {
    file: document.uri.scheme === 'file' ? document.uri.fsPath : undefined,
    place: placeIn(document, selection),
  };
}
