// The words after `//`, looked for in an item's name, its doc aliases and its docs' first line.
import type { ItemId } from '../index/linked-crate';
import type { LinkedIndex } from '../index/linked-index';

const IN_NAME = 0;
const IN_ALIAS = 0.3;
const IN_SUMMARY = 1;
const NOWHERE = 6;
/** Of two names that have the word, the one with less else in it is nearer. */
const OTHER_NAME_PART = 0.4;
const FILLERS = new Set('a an the of to in on by for from with and or is it its as at that into'.split(' '));

export function splitWords(text: string): string[] {
  return text.match(/\p{Lu}?[\p{Ll}\p{Lo}\d]+|\p{Lu}+(?!\p{Ll})/gu)?.map((word) => word.toLowerCase()) ?? [];
}

function stem(word: string): string {
  const cut = word.replace(/(?:ing|ed|es|e|s|ly)$/, '').replace(/([^ls])\1$/, '$1');
  return cut.length < 3 ? word : cut;
}

function stemsOf(words: readonly string[]): string[] {
  const all = words.flatMap(splitWords);
  const telling = all.filter((word) => !FILLERS.has(word));
  return [...new Set((telling.length ? telling : all).map(stem))];
}

export class Words {
  readonly stems: string[];
  private readonly found = new Map<ItemId, number[]>();

  constructor(
    private readonly index: LinkedIndex,
    words: readonly string[],
  ) {
    this.stems = words.length ? stemsOf(words) : [];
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
    const { index } = this;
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
