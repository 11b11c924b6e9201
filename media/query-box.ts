import { KIND_ICONS } from '../common/wording';
import type { Completions, TextRange } from '../server/protocol';
import { consume, dataOf, fill, toElement } from './dom';
import { post } from './host';
import { icon, tree } from './tree';

interface QueryBoxListener {
  onChange(query: string): void;
  /** Enter, or Down with nothing to step through: the user is done typing. */
  onLeave(event: KeyboardEvent): void;
}

const MAX_COMPLETIONS = 6;

/** The query's text, with its fault underlined, type names completed, and earlier queries on Up and Down. */
export class QueryBox {
  readonly element = toElement(tree('div.query-box'));
  history: string[] = [];

  private readonly input = toElement<HTMLTextAreaElement>(
    tree('textarea', {
      rows: '1',
      spellcheck: 'false',
      placeholder: '&str -> Vec<char>',
      role: 'combobox',
      'aria-label': 'Search by type signature',
      'aria-autocomplete': 'list',
      'aria-controls': 'completions',
      'aria-describedby': 'notices',
    }),
  );
  /** Invisible text under the input, which gives the box its height and carries the underline. */
  private readonly mirror = toElement(tree('div.mirror', { 'aria-hidden': 'true' }));
  private readonly menu = toElement(
    tree('ul.completions', { id: 'completions', role: 'listbox', 'aria-label': 'Types' }),
  );
  private completions: Completions | null = null;
  /** -1 until the user moves into the menu, so that Enter is not taken by it. */
  private choice = -1;
  private wantsCompletions = false;
  /** While stepping through the history: what was being typed, then the earlier queries. */
  private recall: { queries: string[]; at: number } | null = null;

  constructor(private readonly listener: QueryBoxListener) {
    this.element.append(this.mirror, this.input, this.menu);
    this.input.addEventListener('input', () => {
      this.recall = null;
      this.changed();
      this.askCompletions();
    });
    this.input.addEventListener('keydown', (event) => !event.isComposing && this.onKey(event) && consume(event));
    for (const type of ['blur', 'click']) this.input.addEventListener(type, () => this.closeMenu());
    this.menu.addEventListener('mousedown', (event) => {
      consume(event);
      this.accept(Number(dataOf(event, 'choice')));
    });
    this.closeMenu();
  }

  set text(query: string) {
    this.input.value = query;
    this.underline(null);
    this.closeMenu();
  }

  focus(): void {
    this.input.focus();
  }

  underline(fault: TextRange | null): void {
    const text = this.input.value;
    // A fault at the end has no text of its own to stand under.
    const faulty = fault && tree('span.fault', {}, text.slice(fault.start, fault.end) || text[fault.start] || '\u00a0');
    const rest = fault ? text.slice(Math.max(fault.end, fault.start + 1)) : text;
    fill(this.mirror, [...(faulty ? [text.slice(0, fault.start), faulty] : []), `${rest}\u200b`]);
    this.input.setAttribute('aria-invalid', String(fault !== null));
  }

  offer(query: string, offset: number, completions: Completions): void {
    if (!this.wantsCompletions || query !== this.input.value || offset !== this.input.selectionStart) return;
    const typed = query.slice(completions.start, completions.end);
    // Once a name is whole, the results matter more than longer names.
    if (completions.items.some(({ text }) => text === typed)) return this.closeMenu();
    this.completions = { ...completions, items: completions.items.slice(0, MAX_COMPLETIONS) };
    this.showMenu(-1);
  }

  private changed(): void {
    this.underline(null);
    this.listener.onChange(this.input.value);
  }

  private askCompletions(): void {
    const { value: query, selectionStart: offset } = this.input;
    if (!/(\p{XID_Continue}{2}|::\p{XID_Continue}?)$/u.test(query.slice(0, offset))) return this.closeMenu();
    // The open menu stays until the next one comes, but can no longer be taken from: its range is out of date.
    this.completions = null;
    this.wantsCompletions = true;
    post({ type: 'complete', query, offset });
  }

  /** Whether the key was used. */
  private onKey(event: KeyboardEvent): boolean {
    const count = this.completions?.items.length ?? 0;
    const { key } = event;
    if (count > 0 && key === 'ArrowDown') this.showMenu((this.choice + 1) % count);
    else if (count > 0 && key === 'ArrowUp') this.showMenu((Math.max(this.choice, 0) + count - 1) % count);
    else if (count > 0 && key === 'Tab' && !event.shiftKey) this.accept(Math.max(this.choice, 0));
    else if (count > 0 && key === 'Enter' && this.choice >= 0) this.accept(this.choice);
    else if (key === 'Escape' && !this.menu.hidden) this.closeMenu();
    else if (key === 'ArrowUp' && !event.shiftKey) this.step(1);
    else if (key === 'ArrowDown' && this.recall?.at) this.step(-1);
    else if (key === 'Enter' || (key === 'i' && event.ctrlKey) || (key === 'ArrowDown' && !event.shiftKey)) {
      this.closeMenu();
      this.listener.onLeave(event);
    } else {
      if (/^(ArrowLeft|ArrowRight|Home|End)$/.test(key)) this.closeMenu();
      return false;
    }
    return true;
  }

  private step(back: number): void {
    const recall = (this.recall ??= { queries: [...new Set([this.input.value, ...this.history])], at: 0 });
    recall.at = Math.min(recall.at + back, recall.queries.length - 1);
    this.text = recall.queries[recall.at];
    this.changed();
  }

  private accept(choice: number): void {
    const item = this.completions?.items[choice];
    if (!this.completions || !item) return;
    this.input.setRangeText(item.text, this.completions.start, this.completions.end, 'end');
    this.closeMenu();
    this.changed();
  }

  private closeMenu(): void {
    this.completions = null;
    this.wantsCompletions = false;
    this.showMenu(-1);
  }

  private showMenu(choice: number): void {
    this.choice = choice;
    const options = (this.completions?.items ?? []).map(({ text, path, kind }, index) =>
      tree(
        'li',
        {
          id: `choice-${index}`,
          role: 'option',
          'data-choice': String(index),
          'aria-selected': String(index === choice),
        },
        icon(KIND_ICONS[kind]),
        tree('span.code', {}, text),
        tree('span.dim', {}, path),
      ),
    );
    fill(this.menu, options);
    this.menu.hidden = options.length === 0;
    this.input.setAttribute('aria-expanded', String(options.length > 0));
    this.input.setAttribute('aria-activedescendant', choice < 0 ? '' : `choice-${choice}`);
  }
}
