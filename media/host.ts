// The page's only ways out: messages to the extension, and the state that the editor keeps while the page is hidden.
import type { ToHost } from '../common/messages';
import type { ListKind, Scope } from '../server/protocol';

export const PAGE_SIZE = 30;

export interface PageState {
  version: 1;
  query: string;
  scope: Scope | '';
  crate: string;
  /** The open tab of a one-element query; null until the user picks one. */
  list: ListKind | null;
  limit: number;
  row: number;
  /** The rows that show their other spellings and the reasons for their rank. */
  opened: number[];
  scrollTop: number;
  /** The items whose docs were opened one from another; the last is shown. */
  docs: string[];
}

declare function acquireVsCodeApi(): {
  postMessage(message: ToHost): void;
  getState(): Partial<PageState> | undefined;
  setState(state: PageState): void;
};

const api = acquireVsCodeApi();
const kept = api.getState();
const current: PageState = {
  version: 1,
  query: '',
  scope: '',
  crate: '',
  list: null,
  limit: PAGE_SIZE,
  row: 0,
  opened: [],
  scrollTop: 0,
  docs: [],
  ...(kept?.version === 1 ? kept : {}),
};

export const state: Readonly<PageState> = current;

export function save(change: Partial<PageState>): void {
  api.setState(Object.assign(current, change));
}

export function post(message: ToHost): void {
  api.postMessage(message);
}
