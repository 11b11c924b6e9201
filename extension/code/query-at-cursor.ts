import * as vscode from 'vscode';
import { readSignatureQuery, readVariableType } from '../rust/compiler-text';
import { endOfType, typesAt } from '../rust/type-at';
import { asInput, typeQuery } from '../rust/type-query';
import { isReadable, sourceOf } from './documents';
import { similarQuery } from './hover-line';

/** While rust-analyzer loads a project its hovers take minutes. */
const HOVER_PATIENCE_MS = 3000;

/** The query for what is selected, or for the type, variable or function at the cursor. */
export async function queryAtCursor({ document, selection }: vscode.TextEditor): Promise<string> {
  const selected = document.getText(selection).trim();
  if (!isReadable(document)) return selected;
  const source = sourceOf(document);
  if (!selected) return queryAt(document, document.offsetAt(selection.active));

  const span = {
    from: source.tokenFrom(document.offsetAt(selection.start)),
    to: source.tokenFrom(document.offsetAt(selection.end)),
  };
  const isCode = span.to > span.from && source.text.slice(source.tokens[span.from].start).startsWith(selected);
  if (!isCode) return selected.replace(/\s+/g, ' ');
  if (endOfType(source, span.from) === span.to && typesAt(source, span.from).length > 0) return typeQuery(source, span);
  if (span.to === span.from + 1) return queryAt(document, source.tokens[span.from].start);
  return source.print(span);
}

export async function queryAt(document: vscode.TextDocument, offset: number): Promise<string> {
  const source = sourceOf(document);
  const index = source.tokenAt(offset);
  const [type] = typesAt(source, index);
  if (type) return typeQuery(source, type);
  if (!source.isName(index) && source.at(index) !== 'self') return '';
  const similar = similarQuery(source, index);
  if (similar) return similar;

  for (const hover of await hoverTexts(document, document.positionAt(offset))) {
    const variableType = readVariableType(hover);
    // The arrow asks what can be done with the value, and leaves room for what is wanted of it.
    const query = variableType ? `${asInput(variableType)} -> ` : readSignatureQuery(hover);
    if (query) return query;
  }
  const [declared] = source.at(index + 1) === ':' ? typesAt(source, index + 2) : [];
  return declared ? `${asInput(typeQuery(source, declared))} -> ` : source.at(index);
}

async function hoverTexts(document: vscode.TextDocument, position: vscode.Position): Promise<string[]> {
  const hovers = await Promise.race([
    vscode.commands.executeCommand<vscode.Hover[]>('vscode.executeHoverProvider', document.uri, position),
    new Promise<vscode.Hover[]>((resolve) => setTimeout(resolve, HOVER_PATIENCE_MS, [])),
  ]);
  return hovers.flatMap(({ contents }) => contents.map((part) => (typeof part === 'string' ? part : part.value)));
}
