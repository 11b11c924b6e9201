import * as vscode from 'vscode';
import type { SearchAnswer } from '../../server/protocol';
import { ACTIONS, type Action, actionTitle } from '../../common/actions';
import type { ResultActions } from '../actions/result-actions';
import type { Workplace } from '../actions/workplace';
import { searchContext } from '../code/documents';
import { LiveSearch, type Outcome } from '../live-search';
import type { Memory } from '../memory';
import type { SearchServer } from '../search-server';
import { ambiguityText, indexingText, PLACEHOLDER } from '../../common/wording';
import { Preview } from './preview';
import { answerNote, answerRows, emptyBoxRows, isSameRow, meaningRows, noticeRow, type Opened, type Row } from './rows';

export interface PaletteServices {
  server: SearchServer;
  memory: Memory;
  actions: ResultActions;
  workplace: Workplace;
  openPanel: (query: string) => Promise<void>;
}

type Item = vscode.QuickPickItem & Row;
/** `expand` lists a row's spellings and items under it. `meaning` offers the other meanings of an ambiguous name. */
export type PaletteAction = Action | 'expand' | 'meaning';
type ActionButton = vscode.QuickInputButton & { action: PaletteAction };

const ALT = process.platform === 'darwin' ? 'Ctrl+Option' : 'Alt';
// Shift+Enter inserts too, but older editors take every Enter for a plain one.
const TITLE = 'Enter: go to definition · Ctrl+I: insert';
const EXPAND_HINT = ` · ${ALT}+O: items and spellings`;
const INSERT_TITLE = 'Enter: insert';
const EMPTY_TITLE = 'Search by type signature';
const KEY_HINTS: Partial<Record<Action, string>> = { insert: ' (Ctrl+I)' };
const EXPAND_BUTTON = button('expand', 'list-tree', `Show Items and Other Spellings (${ALT}+O)`);
const MEANING_BUTTON = button('meaning', 'arrow-swap', `Take Another Meaning (${ALT}+M)`);
const PANEL_BUTTON = { iconPath: new vscode.ThemeIcon('layout-sidebar-left'), tooltip: 'Open in the Search Panel' };

export function isPaletteAction(value: unknown): value is PaletteAction {
  return value === 'expand' || value === 'meaning' || (typeof value === 'string' && Object.hasOwn(ACTIONS, value));
}

/** One showing of the quick pick. */
export class Palette {
  static current: Palette | undefined;

  private readonly pick = vscode.window.createQuickPick<Item>();
  private readonly preview: Preview;
  private readonly search: LiveSearch;
  private readonly statusListener: vscode.Disposable;
  /** The text that was last searched for, and the text that the rows answer. */
  private asked: string | undefined;
  private answered: string | undefined;
  private answer: SearchAnswer | undefined;
  private opened: Opened | undefined;
  private content = '';
  private note: string | null = null;
  private active: Item | undefined;
  /** A key that was pressed before the rows had caught up with the text. */
  private earlyAction: PaletteAction | undefined;
  private closing: Promise<void> | undefined;

  static async open(services: PaletteServices, query: string, inserts = false): Promise<void> {
    // Another may open while this one waits.
    while (Palette.current) await Palette.current.close();
    // Sent first, so that the palette's keys work from the moment that it shows.
    const bindingKeys = vscode.commands.executeCommand('setContext', 'rustTypeSearch.inPalette', true);
    Palette.current = new Palette(services, query, inserts);
    await bindingKeys;
  }

  private constructor(
    private readonly services: PaletteServices,
    query: string,
    /** It was opened to convert or fill something, so Enter inserts. */
    private readonly inserts: boolean,
  ) {
    const { pick } = this;
    this.preview = new Preview(services.server);
    const context = searchContext(services.workplace.current);
    this.search = new LiveSearch(
      services,
      () => context,
      (outcome, { query }) => this.show(outcome, query),
    );
    this.statusListener = services.server.onDidChangeStatus(() => this.showTitle());
    pick.placeholder = PLACEHOLDER;
    pick.buttons = [PANEL_BUTTON];
    // Not in the stable API, but without it the editor moves the rows whose label holds the typed text to the top.
    Object.assign(pick, { sortByLabel: false });

    pick.onDidChangeValue(() => this.ask());
    pick.onDidChangeActive(([item]) => this.onActive(item));
    pick.onDidAccept(() => this.act(inserts ? 'insert' : 'definition', pick.selectedItems[0]));
    pick.onDidTriggerItemButton(({ button, item }) => void this.actOn(item, (button as ActionButton).action));
    pick.onDidTriggerButton((button) => {
      if (button === MEANING_BUTTON) this.act('meaning');
      else void this.close().then(() => services.openPanel(pick.value));
    });
    pick.onDidHide(() => void this.close());
    this.showTitle();
    pick.show();
    // Text that is there before the box is shown is selected, and would be lost to the next key.
    this.type(query);
  }

  act(action: PaletteAction, item = this.active): void {
    if (this.answered !== this.pick.value) this.earlyAction = action;
    else if (item) void this.actOn(item, action);
  }

  private async actOn({ result, query, opens, isSpelling }: Item, action: PaletteAction): Promise<void> {
    if (action === 'meaning') return this.offerMeanings();
    if (action === 'expand') return opens && this.toggle(opens);
    if (query !== undefined) this.type(query);
    if (!result || (isSpelling && action !== 'definition' && action !== 'insert')) return;
    const source = { query: this.pick.value };
    await this.close();
    await this.services.actions.run(isSpelling ? 'insert' : action, result, source);
  }

  private async toggle(result: Opened['result']): Promise<void> {
    const { answer } = this;
    const wasOpen = this.opened !== undefined && isSameRow(this.opened.result, result);
    const ids = new Set(wasOpen ? [] : result.steps?.map(({ id }) => id));
    const details = await Promise.all([...ids].map((id) => this.services.server.describe(id).catch(() => null)));
    if (!answer || answer !== this.answer || this.closing) return;
    this.opened = wasOpen ? undefined : { result, items: details.flatMap((each) => each?.item ?? []) };
    this.active = this.pick.items.find(
      (item) => item.result && item.result === item.opens && isSameRow(item.result, result),
    );
    this.showRows(answer.query, answerRows(answer, this.opened), this.note);
  }

  /** Takes the other meaning if there is just one, and otherwise lists them in place of the results, or goes back. */
  private offerMeanings(): void {
    const { answer } = this;
    const rows = answer ? meaningRows(answer) : [];
    const queries = rows.flatMap(({ query }) => query ?? []);
    if (!answer || queries.length === 0) return;
    if (queries.length === 1) return this.type(queries[0]);
    const showsResults = this.pick.items.some(({ result }) => result);
    this.showRows(answer.query, showsResults ? rows : answerRows(answer, this.opened), this.note);
  }

  private type(query: string): void {
    // The text reaches the box a moment later, and would wipe out what has been typed by then.
    if (this.pick.value !== query) this.pick.value = query;
    this.ask();
  }

  private ask(): void {
    const query = this.pick.value;
    // The editor reports our own text back as a change, which must not drop an early key.
    if (query === this.asked) return;
    this.asked = query;
    this.earlyAction = this.answer = this.opened = undefined;
    this.search.set(query.trim() ? { query } : undefined);
    if (query.trim()) this.pick.busy = true;
    else this.showRows(query, emptyBoxRows(this.services.memory.history), null);
  }

  private show(outcome: Outcome, query: string): void {
    this.answer = 'answer' in outcome ? outcome.answer : undefined;
    if ('failure' in outcome) this.showRows(query, [noticeRow('error', outcome.failure)], null);
    else this.showRows(query, answerRows(outcome.answer, this.opened), answerNote(outcome.answer));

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
    const { pick } = this;
    const keys = (this.inserts ? INSERT_TITLE : TITLE) + (pick.items.some(({ opens }) => opens) ? EXPAND_HINT : '');
    const hint = pick.items.some(({ result }) => result) ? keys : EMPTY_TITLE;
    const meanings = this.answer?.ambiguous?.map(ambiguityText).join(', ');
    const notes = [
      this.note ?? indexingText(this.services.server.status),
      meanings && `${meanings} (${ALT}+M: other meanings)`,
    ];
    pick.title = notes.filter(Boolean).join(' · ') || hint;
    const buttons = meanings ? [MEANING_BUTTON, PANEL_BUTTON] : [PANEL_BUTTON];
    if (buttons.length !== pick.buttons.length) pick.buttons = buttons;
  }

  private onActive(item: Item | undefined): void {
    if (!item || item === this.active) return;
    this.active = item;
    if (item.result && !item.isSpelling && this.answered === this.pick.value) this.preview.show(item.result);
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
  const buttons = (row.actions ?? []).map((action) =>
    button(action, ACTIONS[action].icon, actionTitle(action, row.result!) + (KEY_HINTS[action] ?? '')),
  );
  if (row.opens && row.opens === row.result) buttons.unshift(EXPAND_BUTTON);
  return { ...row, buttons, alwaysShow: true };
}

function button(action: PaletteAction, icon: string, tooltip: string): ActionButton {
  return { action, iconPath: new vscode.ThemeIcon(icon), tooltip };
}
