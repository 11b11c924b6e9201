// The words of a query, and how well each item has them.
import type { Knowledge } from '../../index/knowledge';
import type { ItemId } from '../../index/linked-crate';
import { isFiller, splitWords, stemOf } from '../../index/stems';
import { Kind } from '../../model/crate';
import { findCandidates } from './candidates';
import { Lexicon } from './lexicon';
import { isPadding, typeWord } from './vocabulary';
import { WordMatcher } from './word-match';

/** A word matches this well in an item's name, its owner's or its crate's. */
export const WORD_IN_PATH = 0.8;
const BEST_ITEMS = 300;
/** More words than this add time, and nothing else. */
const MAX_WORDS = 12;
const NO_MATCHES: readonly number[] = [];

/** In lower case, without repeats, and without words such as "the" unless there are no others. */
function meaningfulWords(texts: readonly string[]): string[] {
  const all = texts.flatMap(splitWords);
  const meaningful = all.filter((word) => !isFiller(word) && !isPadding(word));
  const byStem = new Map(
    (meaningful.length ? meaningful : all).map((word) => [typeWord(word)?.names.join() ?? stemOf(word), word]),
  );
  return [...byStem.values()].slice(0, MAX_WORDS);
}

export class Words {
  /** The words that `matches` has a number for. */
  readonly list: readonly string[];
  /** The places in `list` of the words after "by", which say what a closure should do: "sort by name". */
  readonly ofClosure: readonly number[];
  private madeMatcher: WordMatcher | undefined;
  private best: readonly ItemId[] | undefined;

  constructor(
    private readonly knowledge: Knowledge,
    words: readonly string[],
  ) {
    this.list = meaningfulWords(words);
    const all = words.flatMap(splitWords);
    const after = all.indexOf('by') > 0 ? all.slice(all.indexOf('by')) : [];
    this.ofClosure = this.list.flatMap((word, at) => (after.includes(word) ? [at] : []));
  }

  get matcher(): WordMatcher {
    return (this.madeMatcher ??= new WordMatcher(this.knowledge, Lexicon.of(this.knowledge).wordsOf(this.list)));
  }

  /** For each word of `list`, from 0 (absent) to 1 (in the item's name). */
  matches(item: ItemId): readonly number[] {
    return this.list.length ? this.matcher.matches(item) : NO_MATCHES;
  }

  /** The items that have the words best, the best first. A trait's member stands for its impls' members. */
  items(): readonly ItemId[] {
    const { index } = this.knowledge;
    if (!this.best) {
      const found = this.list.length ? findCandidates(index, this.matcher, BEST_ITEMS) : [];
      const declared = found.filter((item) => index.kind(item) !== Kind.Module).map((item) => index.declaration(item));
      this.best = [...new Set(declared)];
    }
    return this.best;
  }

  /** Whether the first word, which says what to do, is the whole name of one of std's functions. */
  namesFunction(): boolean {
    const { index } = this.knowledge;
    return this.items().some(
      (item) =>
        index.name(item) === this.list[0] && !!index.crateOf(item)?.isStd && !!index.signature(item)?.inputs.length,
    );
  }

  /** How much of the words the item lacks: 0 if its name has them all, and 1 if it lacks the only one. */
  missing(item: ItemId): number {
    return this.missingFrom(this.matches(item));
  }

  /** A word in a name counts far more than one in the docs. Each further word counts less, as few items have them all. */
  missingFrom(matches: readonly number[]): number {
    const count = this.list.length;
    const credit = (match: number): number => (match >= WORD_IN_PATH ? (1 + match) / 2 : match * match);
    return count && (count - matches.reduce((sum, match) => sum + credit(match), 0)) / Math.sqrt(count);
  }
}
