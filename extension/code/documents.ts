import * as vscode from 'vscode';
import type { SearchContext } from '../../server/protocol';
import { importsAt } from '../rust/imports';
import { RustSource } from '../rust/source';

/** Reading a larger file, which a generator wrote, would hold up other extensions. */
const MAX_SOURCE_LENGTH = 1_000_000;

const sources = new WeakMap<vscode.TextDocument, { version: number; source: RustSource }>();

export function isReadable(document: vscode.TextDocument): boolean {
  const length = document.offsetAt(new vscode.Position(document.lineCount, 0));
  return document.languageId === 'rust' && length <= MAX_SOURCE_LENGTH;
}

export function sourceOf(document: vscode.TextDocument): RustSource {
  let read = sources.get(document);
  if (read?.version !== document.version) {
    read = { version: document.version, source: new RustSource(document.getText()) };
    sources.set(document, read);
  }
  return read.source;
}

export function searchContext(
  place: Pick<vscode.TextEditor, 'document' | 'selection'> | undefined,
): SearchContext | undefined {
  if (place?.document.languageId !== 'rust') return undefined;
  const { document, selection } = place;
  const file = document.uri.scheme === 'file' ? document.uri.fsPath : undefined;
  if (!isReadable(document)) return { file };
  const source = sourceOf(document);
  const imports = importsAt(source, source.tokenFrom(document.offsetAt(selection.active)));
  return { file, imports: imports.map(({ path }) => path) };
}
