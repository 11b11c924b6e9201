import type { ItemId } from '../index/linked-crate';
import type { MatchKind } from '../protocol';
import type { Reading } from '../query/resolve-reading';
import type { Fit } from './calls/call-match';
import type { Cost } from '../ranking/cost';
import type { ImplRow } from './impls/impl-row';
import type { WrittenMatch } from './written/written-match';

/** A call, and which of the query's inputs each of its offers is. In a chain, -1 is the first call's result. */
export interface Step {
  item: ItemId;
  fit: Fit;
  inputs: readonly number[];
}

/** A result, before it is put into words. All have every field, since code that meets one shape is the quickest. */
export class Hit {
  written: WrittenMatch | undefined = undefined;
  /** One call, or the two of a chain. */
  steps: readonly Step[] | undefined = undefined;
  reading: Reading | undefined = undefined;
  /** The doc alias that matched. */
  alias: string | undefined = undefined;
  /** For a trait's member found as a type's, that type. */
  owner: number | undefined = undefined;
  /** Why it is listed, where the match itself does not say. */
  note: string | undefined = undefined;
  impl: ImplRow | undefined = undefined;
  similar: Hit[] | undefined = undefined;

  constructor(
    readonly item: ItemId,
    public match: MatchKind,
    public cost: Cost,
  ) {}

  static ofCall(match: MatchKind, cost: Cost, steps: readonly Step[], reading: Reading): Hit {
    const hit = new Hit(steps[steps.length - 1].item, match, cost);
    hit.steps = steps;
    hit.reading = reading;
    return hit;
  }
}
