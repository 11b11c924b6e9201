import type { Action } from '../common/actions';
import { withSpelling } from '../common/expression';
import { BLANKET_TITLE, startsBlanketImpls } from '../common/wording';
import type { SearchResult } from '../server/protocol';
import { consume, dataOf, fill, toElement } from './dom';
import { save, state } from './host';
import { resultRow } from './result-row';
import { tree } from './tree';

interface ResultListListener {
  onAction(action: Action, result: SearchResult, browsing: boolean): void;
  /** Up from the first row, or Escape. */
  onLeave(): void;
}

const ROWS_IN_A_PAGE = 5;

export function actionOfKey({ key, shiftKey, ctrlKey, metaKey }: KeyboardEvent): Action | undefined {
  const isCommand = ctrlKey || metaKey;
  if (key === 'Enter') return isCommand ? 'side' : shiftKey ? 'insert' : 'definition';
  if (key === 'i' && ctrlKey) return 'insert';
  if (key === 'c' && isCommand && !getSelection()?.toString()) return 'copy';
  return key === ' ' ? 'docs' : undefined;
}

/** Up and Down move between rows, Right and Left open and close one, and Tab goes through the links and buttons of the current row alone. */
export class ResultList {
  readonly element = toElement(tree('ul.results', { id: 'results', 'aria-label': 'Results' }));
  results: SearchResult[] = [];

  constructor(private readonly listener: ResultListListener) {
    this.element.addEventListener('focusin', (event) => this.setCurrent(Number(dataOf(event, 'row'))));
    this.element.addEventListener('keydown', (event) => this.onKey(event) && consume(event));
    this.element.addEventListener('click', (event) => {
      const row = Number(dataOf(event, 'row'));
      const result = this.results[row];
      const action = dataOf(event, 'action') as Action | undefined;
      const spelling = result?.spellings?.[Number(dataOf(event, 'spelling'))];
      if (!result || (event.target instanceof Element && event.target.closest('a, [data-item], [data-query]'))) return;
      if (dataOf(event, 'toggle') !== undefined) this.setOpen(row, !state.opened.includes(row));
      else if (action) listener.onAction(action, spelling ? withSpelling(result, spelling) : result, false);
      else if (dataOf(event, 'more') !== undefined) return;
      else if (event.detail > 1) listener.onAction('definition', result, false);
      else if (!getSelection()?.toString()) listener.onAction('definition', result, true);
    });
  }

  show(results: SearchResult[]): void {
    const hadFocus = document.hasFocus() && this.element.contains(document.activeElement);
    this.results = results;
    const rows = results.flatMap((result, at) => [
      ...(startsBlanketImpls(results, at) ? [tree('li.section', {}, BLANKET_TITLE)] : []),
      resultRow(result, at),
    ]);
    fill(this.element, rows);
    for (const row of state.opened) this.setOpen(row, true);
    if (results.length > 0) this.setCurrent(Math.min(state.row, results.length - 1));
    if (hadFocus) this.row(state.row)?.focus({ preventScroll: true });
  }

  focus(index = state.row): void {
    const row = this.row(Math.max(0, Math.min(index, this.results.length - 1)));
    row?.focus({ preventScroll: true });
    row?.scrollIntoView({ block: 'nearest' });
  }

  private row(index: number): HTMLElement | null {
    return this.element.querySelector(`[data-row="${index}"]`);
  }

  private setOpen(index: number, isOpen: boolean): void {
    const row = this.row(index);
    const more = row?.querySelector<HTMLElement>('[data-more]');
    if (!row || !more) return;
    if (more.contains(document.activeElement)) row.focus();
    more.hidden = !isOpen;
    for (const toggle of row.querySelectorAll('[data-toggle]')) toggle.setAttribute('aria-expanded', String(isOpen));
    save({ opened: [...state.opened.filter((other) => other !== index), ...(isOpen ? [index] : [])] });
  }

  private setCurrent(index: number): void {
    const row = this.row(index);
    if (!row || row.classList.contains('current')) return;
    save({ row: index });
    for (const stop of this.element.querySelectorAll<HTMLElement>('[data-row], a, button'))
      stop.tabIndex = row.contains(stop) ? 0 : -1;
    this.element.querySelector('.current')?.classList.remove('current');
    row.classList.add('current');
  }

  /** Whether the key was used. */
  private onKey(event: KeyboardEvent): boolean {
    const { row } = state;
    const moves: Record<string, number | undefined> = {
      ArrowDown: row + 1,
      ArrowUp: row - 1,
      PageDown: row + ROWS_IN_A_PAGE,
      PageUp: row - ROWS_IN_A_PAGE,
      Home: 0,
      End: Infinity,
    };
    const action = event.target === this.row(row) ? actionOfKey(event) : undefined;
    if (event.key === 'Escape' || (event.key === 'ArrowUp' && row === 0)) this.listener.onLeave();
    else if (event.key === 'ArrowRight' || event.key === 'ArrowLeft') this.setOpen(row, event.key === 'ArrowRight');
    else if (event.key in moves) this.focus(moves[event.key]);
    else if (action) this.listener.onAction(action, this.results[row], false);
    else return false;
    return true;
  }
}
