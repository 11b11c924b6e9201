// The controls that narrow an answer: scope, crate, and the three lists of a one-element query.
import { LIST_TITLES } from '../common/wording';
import type { ListKind, Scope, SearchAnswer } from '../server/protocol';
import { consume, dataOf, fill, toElement } from './dom';
import { save, state } from './host';
import { tree, type Branch } from './tree';

const SCOPES = { '': 'Everywhere', workspace: 'Workspace', dependency: 'Dependencies', std: 'Standard library' };
const LISTS = Object.keys(LIST_TITLES) as ListKind[];

export class Filters {
  readonly element = toElement(tree('div.filters'));
  private readonly scope = toElement<HTMLSelectElement>(
    tree('select', { 'aria-label': 'Scope' }, ...options(Object.entries(SCOPES))),
  );
  private readonly crate = toElement<HTMLSelectElement>(tree('select', { 'aria-label': 'Crate' }));
  private crateNames = '';

  constructor(onChange: () => void) {
    this.element.append(this.scope, this.crate);
    this.scope.value = state.scope;
    this.element.addEventListener('change', () => {
      save({ scope: this.scope.value as Scope | '', crate: this.crate.value });
      onChange();
    });
    this.showCrates([]);
  }

  get scopes(): Scope[] | undefined {
    if (state.scope === 'dependency') return ['dependency', 'transitive'];
    return state.scope ? [state.scope] : undefined;
  }

  showCrates(crates: string[]): void {
    // The chosen crate stays even while it cannot be searched, as when the server restarts.
    const names = [...new Set(['', ...crates, state.crate])];
    if (names.join(' ') === this.crateNames && this.crate.length > 0) return;
    this.crateNames = names.join(' ');
    fill(this.crate, options(names.map((name) => [name, name || 'All crates'])));
    this.crate.value = state.crate;
  }

  clear(): void {
    save({ scope: '', crate: '' });
    this.scope.value = this.crate.value = '';
  }
}

export class Tabs {
  readonly element = toElement(tree('div.tabs', { role: 'tablist', 'aria-label': 'Lists', hidden: '' }));
  /** Null for a signature's answer, which is one list. */
  list: ListKind | null = null;

  constructor(onChange: () => void) {
    const choose = (list: ListKind): void => {
      save({ list, row: 0, scrollTop: 0, opened: [] });
      onChange();
    };
    this.element.addEventListener('click', (event) => {
      const list = dataOf(event, 'list');
      if (list) choose(list as ListKind);
    });
    this.element.addEventListener('keydown', (event) => {
      const step = { ArrowRight: 1, ArrowLeft: LISTS.length - 1 }[event.key];
      if (!step || !this.list) return;
      consume(event);
      choose(LISTS[(LISTS.indexOf(this.list) + step) % LISTS.length]);
    });
  }

  show(answer: SearchAnswer | null): void {
    const counts = answer?.results.length ? answer.counts : null;
    const hadFocus = document.hasFocus() && this.element.contains(document.activeElement);
    this.list = counts ? (state.list ?? LISTS.find((list) => counts[list] > 0) ?? 'name') : null;
    this.element.hidden = !counts;
    const tab = (list: ListKind): Branch => {
      // The server may stop counting at the limit.
      const count = `${counts?.[list]}${answer?.more && counts?.[list] === state.limit ? '+' : ''}`;
      const isOpen = list === this.list;
      const attributes = {
        role: 'tab',
        'aria-selected': String(isOpen),
        'aria-controls': 'results',
        tabindex: isOpen ? '0' : '-1',
      };
      return tree(
        'button',
        { ...attributes, 'data-list': list },
        `${LIST_TITLES[list]} `,
        tree('span.count', {}, count),
      );
    };
    fill(this.element, counts ? LISTS.map(tab) : []);
    if (hadFocus) this.element.querySelector<HTMLElement>('[tabindex="0"]')?.focus();
  }
}

function options(choices: string[][]): Branch[] {
  return choices.map(([value, label]) => tree('option', { value }, label));
}
