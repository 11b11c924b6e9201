// The words of a query, and how well each item has them.
import type { Knowledge } from '../../index/knowledge';
import type { ItemId } from '../../index/linked-crate';
import { isFiller, splitWords, stemOf } from '../../index/stems';
import { Kind } from '../../model/crate';
import { findCandidates } from './candidates';
import { Lexicon } from './lexicon';
import { WordMatcher } from './word-match';

const BEST_ITEMS = 300;
/** More words than this add time, and nothing else. */
const MAX_WORDS = 12;
const NO_MATCHES: readonly number[] = [];

const IN_NAME = 0;
const IN_ALIAS = 0.3;
const IN_SUMMARY = 1;
const NOWHERE = 6;
/** Of two names that have the word, the one with less else in it is nearer. */
const OTHER_NAME_PART = 0.4;

function stem(word: string): string {
  const cut = word.replace(/(?:ing|ed|es|e|s|ly)$/, '').replace(/([^ls])\1$/, '$1');
  return cut.length < 3 ? word : cut;
}

/** In lower case, without repeats, and without words such as "the" unless there are no others. */
function meaningfulWords(texts: readonly string[]): string[] {
  const all = texts.flatMap(splitWords);
  const meaningful = all.filter((word) => !isFiller(word));
  const byStem = new Map((meaningful.length ? meaningful : all).map((word) => [stemOf(word), word]));
  return [...byStem.values()].slice(0, MAX_WORDS);
}

export class Words {
  /** The words that `matches` has a number for. */
  readonly list: readonly string[];
  readonly stems: string[];
  private readonly matched = new Map<ItemId, readonly number[]>();
  private madeMatcher: WordMatcher | undefined;
  private best: readonly ItemId[] | undefined;
  private readonly found = new Map<ItemId, number[]>();

  constructor(
    private readonly knowledge: Knowledge,
    words: readonly string[],
  ) {
    this.list = meaningfulWords(words);
    this.stems = this.list.map(stem);
  }

  get matcher(): WordMatcher {
    const lexicon = Lexicon.of(this.knowledge.index);
    return (this.madeMatcher ??= new WordMatcher(
      this.knowledge,
      this.list.map((text) => lexicon.word(text)),
    ));
  }

  /** For each word of `list`, from 0 (absent) to 1 (in the item's name). */
  matches(item: ItemId): readonly number[] {
    if (!this.list.length) return NO_MATCHES;
    let matches = this.matched.get(item);
    if (!matches) this.matched.set(item, (matches = this.matcher.matches(item)));
    return matches;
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

  /** A word may be in either of a chain's two calls. */
  cost(item: ItemId, other = item): number {
    if (!this.stems.length) return 0;
    const others = this.costsFor(other);
    const sum = this.costsFor(item).reduce((total, cost, at) => total + Math.min(cost, others[at]), 0);
    return sum / Math.sqrt(this.stems.length);
  }

  isInAny(item: ItemId): boolean {
    return this.stems.length > 0 && this.costsFor(item).some((cost) => cost < NOWHERE);
  }

  private costsFor(item: ItemId): number[] {
    let costs = this.found.get(item);
    if (costs) return costs;
    const { index } = this.knowledge;
    const declaration = index.declaration(item);
    const name = splitWords(index.name(item));
    const aliases = index.aliases(declaration).flatMap(splitWords);
    const summary = splitWords(`${index.summary(item)} ${declaration === item ? '' : index.summary(declaration)}`);
    // A name abbreviates: `max` is "maximum".
    const abbreviates = (part: string, wanted: string): boolean =>
      part.startsWith(wanted) || (part.length > 2 && wanted.startsWith(stem(part)));
    const others = name.filter((part) => !this.stems.some((wanted) => abbreviates(part, wanted))).length;
    costs = this.stems.map((wanted) => {
      if (name.some((part) => abbreviates(part, wanted)))
        return Math.min(IN_NAME + OTHER_NAME_PART * others, IN_SUMMARY);
      if (aliases.some((part) => abbreviates(part, wanted))) return IN_ALIAS;
      return summary.some((word) => word.startsWith(wanted)) ? IN_SUMMARY : NOWHERE;
    });
    this.found.set(item, costs);
    return costs;
  }
}
