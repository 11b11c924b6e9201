// The search panel's page: puts its parts together, and passes messages between them and the extension.
import type { Action } from '../common/actions';
import type { ToPage } from '../common/messages';
import type { ItemDetails, SearchAnswer, SearchResult } from '../server/protocol';
import { DocsView } from './docs-view';
import { consume, dataOf, fill, toElement } from './dom';
import { answerNotices, notice, welcome } from './guidance';
import { PAGE_SIZE, post, save, state } from './host';
import { Filters, Tabs } from './narrowing';
import { QueryBox } from './query-box';
import { actionOfKey, ResultList } from './result-list';
import { tree, type Tree } from './tree';

/** More results are fetched when the end of the list is this near, in pixels. */
const LOOKAHEAD = 400;

let serial = 0;
let answer: SearchAnswer | null = null;
let isWaiting = false;
/** A key that left the query box before the results had caught up with it. */
let earlyKey: KeyboardEvent | undefined;

const box = new QueryBox({ onChange: startSearch, onLeave: leaveBox });
const filters = new Filters(() => startSearch(state.query));
const tabs = new Tabs(showResults);
const list = new ResultList({ onAction: act, onLeave: () => box.focus() });
const docs = new DocsView({
  onAction: (action, item) => act(action, item, false),
  onClose: () => {
    scroller.scrollTop = state.scrollTop;
    if (list.results.length > 0) list.focus();
    else box.focus();
  },
});
const notices = toElement(tree('div.notices', { id: 'notices', role: 'status' }));
const indexing = toElement(tree('div.indexing'));
const start = toElement(tree('div.welcome'));
const scroller = toElement(tree('div.scroller'));
const header = toElement(tree('header', { role: 'search' }));
const main = toElement(tree('main'));

header.append(box.element, filters.element, tabs.element);
scroller.append(notices, list.element, start);
main.append(scroller, docs.element);
document.body.append(header, main, indexing);

window.addEventListener('message', ({ data }: MessageEvent<ToPage>) => receive(data));
window.addEventListener('focus', () => document.activeElement === document.body && box.focus());
document.body.addEventListener('click', (event) => {
  const [query, item] = [dataOf(event, 'query'), dataOf(event, 'item')];
  if (item !== undefined) openItem(item, event);
  if (query === undefined) return;
  post({ type: 'remember', query: state.query });
  type(query);
});
document.body.addEventListener('keydown', (event) => {
  // A link without an address, which is all that stays within the page, has no keys of its own.
  if (event.key !== 'Enter' || !(event.target instanceof HTMLAnchorElement) || event.target.href) return;
  consume(event);
  const { ctrlKey, metaKey } = event;
  event.target.dispatchEvent(new MouseEvent('click', { bubbles: true, ctrlKey, metaKey }));
});
scroller.addEventListener('scroll', () => {
  if (isWaiting && !answer) return;
  if (scroller.clientHeight > 0) save({ scrollTop: scroller.scrollTop });
  fetchMoreIfNear();
});

box.text = state.query;
search();
docs.open(state.docs, false);
post({ type: 'ready' });

function receive(message: ToPage): void {
  switch (message.type) {
    case 'answer':
      if (message.serial === serial) showAnswer(message.answer, answerNotices(message.answer));
      return;
    case 'failure':
      if (message.serial === serial) showAnswer(null, [notice('error', message.failure)]);
      return;
    case 'completions':
      return box.offer(message.query, message.offset, message.completions);
    case 'details':
      return docs.show(message.id, message.details && withCall(message.details));
    case 'index':
      fill(indexing, message.indexing ? [notice('sync', message.indexing)] : []);
      filters.showCrates(message.crates);
      return docs.retry();
    case 'history':
      box.history = message.history;
      return fill(start, welcome(message.history));
    case 'open':
      if (message.query !== undefined && message.query !== state.query) {
        // The palette has no filters, and its results should be the ones that appear.
        filters.clear();
        type(message.query);
      }
      if (message.query !== undefined) docs.open(message.docs ? [message.docs] : []);
      return box.focus();
  }
}

/** An item on its own knows nothing of the query, nor that the open file must call its own crate `crate`. */
function withCall(details: ItemDetails): ItemDetails {
  const { item } = details;
  const listed = answer?.results.find(({ id, steps }) => id === item.id && !steps);
  const insertion = listed?.insertion ?? (item.scope === 'workspace' ? null : item.insertion);
  return { ...details, item: { ...item, insertion } };
}

function openItem(id: string, { ctrlKey, metaKey }: MouseEvent): void {
  if (ctrlKey || metaKey) post({ type: 'jump', id, query: state.query });
  else docs.open([...state.docs, id]);
}

function type(query: string): void {
  box.text = query;
  box.focus();
  startSearch(query);
}

function startSearch(query: string): void {
  save({ query, list: query === state.query ? state.list : null, limit: PAGE_SIZE, row: 0, scrollTop: 0, opened: [] });
  earlyKey = undefined;
  docs.open([]);
  search();
}

function search(): void {
  const { query, limit, crate } = state;
  post({
    type: 'search',
    serial: ++serial,
    query,
    limit,
    crate: crate || undefined,
    scopes: filters.scopes,
    explain: true,
  });
  isWaiting = start.hidden = query.trim() !== '';
  list.element.setAttribute('aria-busy', String(isWaiting));
  if (!isWaiting) showAnswer(null, []);
}

function showAnswer(next: SearchAnswer | null, messages: Tree[]): void {
  answer = next;
  isWaiting = false;
  list.element.setAttribute('aria-busy', 'false');
  box.underline(answer?.error ?? null);
  const count = answer?.results.length;
  const spoken = count ? [tree('span.spoken', {}, `${count}${answer?.more ? ' or more' : ''} found`)] : [];
  fill(notices, [...messages, ...spoken]);
  showResults();
  if (earlyKey) leaveBox(earlyKey);
}

function showResults(): void {
  tabs.show(answer);
  list.show(answer?.results.filter(({ match }) => !tabs.list || match === tabs.list) ?? []);
  scroller.scrollTop = state.scrollTop;
  fetchMoreIfNear();
}

function fetchMoreIfNear(): void {
  const { scrollHeight, scrollTop, clientHeight } = scroller;
  const isNear = clientHeight > 0 && scrollHeight - scrollTop - clientHeight < LOOKAHEAD;
  if (isWaiting || !isNear || !answer?.more || list.results.length < state.limit) return;
  save({ limit: state.limit + PAGE_SIZE });
  search();
}

function leaveBox(event: KeyboardEvent): void {
  earlyKey = isWaiting ? event : undefined;
  if (isWaiting) return;
  const action = actionOfKey(event);
  const [first] = list.results;
  if (action && first) return act(action, first, false);
  post({ type: 'remember', query: state.query });
  if (!first) return start.querySelector('button')?.focus();
  docs.open([]);
  list.focus();
}

function act(action: Action, result: SearchResult, browsing: boolean): void {
  // Docs that are open beside the list follow the row that is clicked.
  if (browsing && state.docs.length > 0) docs.open([result.id], false);
  else post({ type: 'act', action, result, query: state.query, browsing });
}
