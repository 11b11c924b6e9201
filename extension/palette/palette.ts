import * as vscode from 'vscode';
import { ACTIONS, actionsFor, type Action } from '../../common/actions';
import type { ResultActions } from '../actions/result-actions';
import type { Workplace } from '../actions/workplace';
import { searchContext } from '../code/documents';
import { LiveSearch, type Outcome } from '../live-search';
import type { Memory } from '../memory';
import type { SearchServer } from '../search-server';
import { indexingText, PLACEHOLDER } from '../../common/wording';
import { Preview } from './preview';
import { answerNote, answerRows, emptyBoxRows, noticeRow, type Row } from './rows';

export interface PaletteServices {
  server: SearchServer;
  memory: Memory;
  actions: ResultActions;
  workplace: Workplace;
  openPanel: (query: string) => Promise<void>;
}

type Item = vscode.QuickPickItem & Row;
type ActionButton = vscode.QuickInputButton & { action: Action };

// Shift+Enter inserts too, but older editors take every Enter for a plain one.
const TITLE = 'Enter: go to definition · Ctrl+I: insert the call';
const EMPTY_TITLE = 'Search by type signature';
const KEY_HINTS: Partial<Record<Action, string>> = { insert: ' (Ctrl+I)' };

/** One showing of the quick pick. */
export class Palette {
  static current: Palette | undefined;

  private readonly pick = vscode.window.createQuickPick<Item>();
  private readonly preview = new Preview();
  private readonly search: LiveSearch;
  private readonly statusListener: vscode.Disposable;
  /** The text that the rows answer. */
  private answered: string | undefined;
  private content = '';
  private note: string | null = null;
  private active: Item | undefined;
  /** A key that was pressed before the rows had caught up with the text. */
  private earlyAction: Action | undefined;
  private closing: Promise<void> | undefined;

  static async open(services: PaletteServices, query: string): Promise<void> {
    // Another may open while this one waits.
    while (Palette.current) await Palette.current.close();
    Palette.current = new Palette(services, query);
    await vscode.commands.executeCommand('setContext', 'rustTypeSearch.inPalette', true);
  }

  private constructor(
    private readonly services: PaletteServices,
    query: string,
  ) {
    const { pick } = this;
    const context = searchContext(services.workplace.current);
    this.search = new LiveSearch(
      services,
      () => context,
      (outcome, { query }) => this.show(outcome, query),
    );
    this.statusListener = services.server.onDidChangeStatus(() => this.showTitle());
    pick.placeholder = PLACEHOLDER;
    pick.buttons = [{ iconPath: new vscode.ThemeIcon('layout-sidebar-left'), tooltip: 'Open in the Search Panel' }];
    // Not in the stable API, but without it the editor moves the rows whose label holds the typed text to the top.
    Object.assign(pick, { sortByLabel: false });

    pick.onDidChangeValue(() => this.ask());
    pick.onDidChangeActive(([item]) => this.onActive(item));
    pick.onDidAccept(() => this.act('definition', pick.selectedItems[0]));
    pick.onDidTriggerItemButton(({ button, item }) => void this.actOn(item, (button as ActionButton).action));
    pick.onDidTriggerButton(() => void this.close().then(() => services.openPanel(pick.value)));
    pick.onDidHide(() => void this.close());
    this.showTitle();
    pick.show();
    // Text that is there before the box is shown is selected, and would be lost to the next key.
    this.type(query);
  }

  act(action: Action, item = this.active): void {
    if (this.answered !== this.pick.value) this.earlyAction = action;
    else if (item) void this.actOn(item, action);
  }

  private async actOn({ result, query }: Item, action: Action): Promise<void> {
    if (query !== undefined) this.type(query);
    if (!result) return;
    const source = { query: this.pick.value };
    await this.close();
    await this.services.actions.run(action, result, source);
  }

  private type(query: string): void {
    this.pick.value = query;
    this.ask();
  }

  private ask(): void {
    const query = this.pick.value;
    this.earlyAction = undefined;
    this.search.set(query.trim() ? { query } : undefined);
    if (query.trim()) this.pick.busy = true;
    else this.showRows(query, emptyBoxRows(this.services.memory.history), null);
  }

  private show(outcome: Outcome, query: string): void {
    if ('failure' in outcome) this.showRows(query, [noticeRow('error', outcome.failure)], null);
    else this.showRows(query, answerRows(outcome.answer), answerNote(outcome.answer));

    // Until indexing has found something, the key waits.
    if (!this.earlyAction || (!this.active?.result && this.services.server.status.busy)) return;
    const action = this.earlyAction;
    this.earlyAction = undefined;
    this.act(action);
  }

  private showRows(query: string, rows: Row[], note: string | null): void {
    const content = JSON.stringify([query, rows]);
    // Most changes to the index change no row, and new rows would undo a move that is still on its way here.
    if (content !== this.content) this.replaceRows(query, rows);
    this.content = content;
    this.answered = query;
    this.note = note;
    this.pick.busy = false;
    this.showTitle();
  }

  private replaceRows(query: string, rows: Row[]): void {
    // The editor reports the active row by its number, sometimes for rows that have been replaced since. With a
    // heading always first, such a report names the first choice, and is not taken for a move.
    const items = (rows[0].isHeading ? rows : [{ label: '', isHeading: true }, ...rows]).map(toItem);
    // When the index grows under an open palette, the user keeps the row that they moved to.
    const hasMoved = query === this.answered && this.active !== firstChoice(this.pick.items);
    const kept = hasMoved
      ? items.find(({ label, detail }) => label === this.active?.label && detail === this.active.detail)
      : undefined;
    this.active = kept ?? firstChoice(items);
    this.pick.keepScrollPosition = kept !== undefined;
    this.pick.items = items;
    if (kept) this.pick.activeItems = [kept];
  }

  private showTitle(): void {
    const hint = this.pick.items.some(({ result }) => result) ? TITLE : EMPTY_TITLE;
    this.pick.title = this.note ?? indexingText(this.services.server.status) ?? hint;
  }

  private onActive(item: Item | undefined): void {
    if (!item || item === this.active) return;
    this.active = item;
    if (item.result && this.answered === this.pick.value) this.preview.show(item.result);
  }

  private close(): Promise<void> {
    return (this.closing ??= this.dispose());
  }

  private async dispose(): Promise<void> {
    this.search.dispose();
    this.statusListener.dispose();
    this.pick.dispose();
    try {
      await vscode.commands.executeCommand('setContext', 'rustTypeSearch.inPalette', false);
      await this.preview.end();
    } finally {
      if (Palette.current === this) Palette.current = undefined;
    }
  }
}

function firstChoice(items: readonly Item[]): Item | undefined {
  return items.find(({ isHeading }) => !isHeading);
}

function toItem(row: Row): Item {
  if (row.isHeading) return { ...row, kind: vscode.QuickPickItemKind.Separator };
  const buttons =
    row.result &&
    actionsFor(row.result).map((action): ActionButton => {
      const { title, icon } = ACTIONS[action];
      return { action, iconPath: new vscode.ThemeIcon(icon), tooltip: title + (KEY_HINTS[action] ?? '') };
    });
  return { ...row, buttons, alwaysShow: true };
}
