// Every message between the extension and the panel's page.
import type { Completions, ItemDetails, Scope, SearchAnswer, SearchResult } from '../server/protocol';
import type { Action } from './actions';

export interface PanelSearch {
  /** Rises with each search, so that the page can tell a late reply. */
  serial: number;
  query: string;
  limit: number;
  crate?: string;
  scopes?: Scope[];
  explain?: boolean;
}

export type ToHost =
  /** The page has loaded, and can take messages. */
  | { type: 'ready' }
  | ({ type: 'search' } & PanelSearch)
  | { type: 'complete'; query: string; offset: number }
  | { type: 'describe'; id: string }
  | { type: 'act'; action: Action; result: SearchResult; query: string; browsing: boolean }
  /** Goes to the definition of one of an expression's items. */
  | { type: 'jump'; id: string; query: string }
  | { type: 'remember'; query: string };

export type ToPage =
  | { type: 'answer'; serial: number; answer: SearchAnswer }
  | { type: 'failure'; serial: number; failure: string }
  | { type: 'completions'; query: string; offset: number; completions: Completions }
  | { type: 'details'; id: string; details: ItemDetails | null }
  /** `indexing` says why results may be missing; `crates` are the searchable ones. */
  | { type: 'index'; indexing: string | null; crates: string[] }
  | { type: 'history'; history: string[] }
  /** Takes the focus, and with it a query, an item whose docs to show, or both. */
  | { type: 'open'; query?: string; docs?: string };
