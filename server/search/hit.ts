import type { ItemId } from '../index/linked-crate';
import type { MatchKind } from '../protocol';
import type { Reading } from '../query/resolve-reading';
import type { Fit } from './calls/call-match';
import type { Cost } from './ranking/cost';
import type { WrittenMatch } from './written/written-match';

/** A call, and which of the query's inputs each of its offers is. In a chain, -1 is the first call's result. */
export interface Step {
  item: ItemId;
  fit: Fit;
  inputs: readonly number[];
}

/** A result, before it is put into words. */
export interface Hit {
  item: ItemId;
  match: MatchKind;
  cost: Cost;
  written?: WrittenMatch;
  /** One call, or the two of a chain. */
  steps?: readonly Step[];
  reading?: Reading;
  /** The doc alias that matched. */
  alias?: string;
  /** For a trait's member found as a type's, that type. */
  owner?: number;
  /** Why it is listed, where the match itself does not say. */
  note?: string;
  similar?: Hit[];
}
