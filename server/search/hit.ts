import type { ItemId } from '../index/linked-crate';
import type { MatchKind } from '../protocol';
import type { Reading } from '../query/resolve-reading';
import type { Cost } from '../ranking/cost';
import type { Signs } from '../ranking/signs';
import type { CallMatch } from './calls/call-match';
import type { Node } from './expressions/node';
import type { ImplRow } from './impls/impl-row';
import type { WrittenMatch } from './written/written-match';

const NO_WORDS: readonly number[] = [];

/** A result, before it is put into words. All have every field, since code that meets one shape is the quickest. */
export class Hit {
  written: WrittenMatch | undefined = undefined;
  /** Its expression. For a function that takes more than the query gives, the call has gaps. */
  node: Node | undefined = undefined;
  reading: Reading | undefined = undefined;
  /** The match of `item`, where the expression is one call to it on the inputs. */
  call: CallMatch | undefined = undefined;
  /** The expression has the wanted type, and rustc would take it, given the bounds that it needs. */
  isWhole = false;
  /** A call that fits only as it would on many types, and that is seldom meant. */
  isIncidental = false;
  /** A call of several inputs that nobody is seen to make. It is no reason to pass over a longer expression. */
  isObscure = false;
  /** Set for a match as written: its crate hides it from the documentation, or it needs a nightly compiler. */
  isHidden = false;
  isUnstable = false;
  /** It takes one of the query's names for another type than the likeliest. */
  isOfOtherMeaning = false;
  /** How well it has each of the query's words, as `Words.matches` gives them. */
  words: readonly number[] = NO_WORDS;
  /** The part of its cost that is for the query's words that it lacks. */
  wordsCost = 0;
  /** Other ways to write the same idea. */
  spellings: Hit[] | undefined = undefined;
  confidence: number | undefined = undefined;
  /** What it was judged by, and whether it is then too likely to be nonsense to be shown unasked. */
  signs: Signs | undefined = undefined;
  isDoubtful = false;
  /** The doc alias that matched. */
  alias: string | undefined = undefined;
  /** For a trait's member found as a type's, that type. */
  owner: number | undefined = undefined;
  /** Why it is listed, where the match itself does not say. */
  note: string | undefined = undefined;
  impl: ImplRow | undefined = undefined;

  constructor(
    readonly item: ItemId,
    public match: MatchKind,
    public cost: Cost,
  ) {}

  /** Its expression is more than one call on the inputs. */
  get isCompound(): boolean {
    return this.node !== undefined && this.call === undefined;
  }

  /** Its expression is promised to compile as it stands. */
  get isProved(): boolean {
    return this.isWhole && !this.node?.needs.length;
  }
}

/** A hit with an expression. */
export type Answer = Hit & { node: Node };

export function bestCost(hits: readonly Hit[]): number {
  return hits.reduce((least, { cost, isWhole }) => (isWhole ? Math.min(least, cost.total) : least), Infinity);
}
