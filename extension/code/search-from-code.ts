// The commands that open the palette for a place in the code.
import * as vscode from 'vscode';
import type { Place } from '../../server/protocol';
import type { SearchServer } from '../search-server';
import { placeIn, rangeIn } from './documents';

/** `inserts`: the palette is opened to convert or fill what is selected, so Enter inserts. */
export type OpenPalette = (query: string, inserts?: boolean) => Promise<void>;

export class SearchFromCode {
  constructor(
    private readonly server: SearchServer,
    private readonly openPalette: OpenPalette,
  ) {}

  /** Searches for what is selected, or for the type, variable, function or hole at the cursor. */
  async atCursor(): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    if (!editor) return this.openPalette('');
    const { document, selection } = editor;
    const word = selection.isEmpty ? (document.getWordRangeAtPosition(selection.active) ?? selection) : selection;
    const text = document.getText(word).trim().replace(/\s+/g, ' ');
    return document.languageId === 'rust' ? this.at(placeIn(document, selection), false, text) : this.openPalette(text);
  }

  /** `converts` leaves the wanted type of a value for the user to type. */
  async at(place: Place, converts = false, fallback = ''): Promise<void> {
    const subject = await this.server.subject({ place, ask: true }).catch(() => null);
    if (!subject?.query) return this.openPalette(fallback);
    // The arrow asks what can be done with the value, and leaves room for what is wanted of it.
    const query = subject.kind === 'value' ? `${subject.input} -> ` : subject.query;
    const { start, end } = subject;
    return converts || subject.kind === 'hole'
      ? this.convert(query, { ...place, start, end })
      : this.openPalette(query);
  }

  /** Selects the place, which an inserted result then wraps or replaces. */
  async convert(query: string, place: Place): Promise<void> {
    const isThere = ({ document }: vscode.TextEditor): boolean =>
      document.uri.toString() === place.uri && document.version === place.version;
    const editor = [vscode.window.activeTextEditor ?? [], vscode.window.visibleTextEditors].flat().find(isThere);
    if (editor) {
      const { document, viewColumn } = editor;
      await vscode.window.showTextDocument(document, { viewColumn, selection: rangeIn(document, place) });
    }
    return this.openPalette(query, editor !== undefined);
  }
}
