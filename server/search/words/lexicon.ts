// What a word of a query stands for in the index: its stem, its abbreviations, and how rare it is.
import type { LinkedCrate } from '../../index/linked-crate';
import type { LinkedIndex } from '../../index/linked-index';
import { splitTokens, splitWords, stemOf } from '../../index/stems';
import { ALL_PLACES, Place, PLACE_BITS, placesIn } from '../../index/word-table';
import { Flag } from '../../model/crate';

/** A stem that counts as the word. */
export interface Form {
  stem: string;
  /** How surely it means the word, up to 1. */
  strength: number;
  /** By each crate's place, the stem's entries in its word table. */
  entries: Int32Array[];
}

export interface Word {
  text: string;
  forms: Form[];
  /** The inverse document frequency. */
  rarity: number;
}

const ABBREVIATION_STRENGTH = 0.9;
const SHORTEST_ABBREVIATION = 3;
/** Of the items named with a short form, this share must have the long form in their docs. */
const LEAST_EXPLAINED_SHARE = 0.12;
const IN_SUMMARY = Place.FirstSentence | Place.FirstParagraph;
/** Thousands of SIMD intrinsics would otherwise make "vector" and "add" look common. */
const NOT_EVERYDAY = Flag.Unstable | Flag.Unsafe | Flag.Conditional | Flag.Hidden;
const MAX_KEPT_WORDS = 300;
const MAX_KEPT_NAMES = 5000;

const lexicons = new WeakMap<LinkedIndex, Lexicon>();

export class Lexicon {
  private readonly words = new Map<string, Word>();
  private readonly names = new Map<string, string[]>();
  private readonly itemCount: number;

  static of(index: LinkedIndex): Lexicon {
    let lexicon = lexicons.get(index);
    if (!lexicon) lexicons.set(index, (lexicon = new Lexicon(index.crates)));
    return lexicon;
  }

  private constructor(private readonly crates: readonly LinkedCrate[]) {
    this.itemCount = crates.reduce((sum, { segment }) => sum + segment.itemCount, 0);
  }

  /** `text` is in lower case. */
  word(text: string): Word {
    let word = this.words.get(text);
    if (!word) {
      if (this.words.size >= MAX_KEPT_WORDS) this.words.clear();
      const own = this.form(stemOf(text), 1);
      const forms = [own, ...this.abbreviations(text, own), ...this.expansions(own)];
      const count = Math.max(...forms.map((form) => this.everydayCount(form)));
      this.words.set(text, (word = { text, forms, rarity: Math.log(1 + this.itemCount / (count + 10)) }));
    }
    return word;
  }

  /** The stems of a type's, module's or crate's name: each word's, and the whole's. */
  stemsOfName(name: string): string[] {
    let stems = this.names.get(name);
    if (!stems) {
      if (this.names.size >= MAX_KEPT_NAMES) this.names.clear();
      const words = splitTokens(name).flatMap(splitWords);
      this.names.set(name, (stems = (words.length > 1 ? [...words, words.join('')] : words).map(stemOf)));
    }
    return stems;
  }

  private form(stem: string, strength: number): Form {
    return { stem, strength, entries: this.crates.map(({ words }) => words.entries(stem)) };
  }

  /** `max` for "maximum". */
  private abbreviations(text: string, own: Form): Form[] {
    const stems = new Set<string>();
    for (let length = SHORTEST_ABBREVIATION; length < text.length - 1; length++)
      stems.add(stemOf(text.slice(0, length)));
    stems.delete(own.stem);
    return [...stems].map((stem) => this.form(stem, ABBREVIATION_STRENGTH)).filter((short) => explains(own, short));
  }

  /** "concatenate" for `concat`. */
  private expansions(own: Form): Form[] {
    if (own.stem.length < SHORTEST_ABBREVIATION) return [];
    const naming = this.crates.filter(({ place }) => own.entries[place].length > 0);
    const stems = new Set(naming.flatMap(({ words }) => words.completions(own.stem)));
    const isExplaining = (stem: string): boolean => {
      const entries: Int32Array[] = [];
      for (const { place, words } of naming) entries[place] = words.entries(stem);
      return explains({ entries }, own);
    };
    return [...stems].filter(isExplaining).map((stem) => this.form(stem, ABBREVIATION_STRENGTH));
  }

  private everydayCount({ entries }: Form): number {
    let count = 0;
    for (const { place, columns } of this.crates)
      for (const entry of entries[place])
        if (entry & ALL_PLACES & ~Place.LaterProse && !(columns.flags[entry >> PLACE_BITS] & NOT_EVERYDAY)) count++;
    return count;
  }
}

/**
 * Whether the docs of items that are named with the short form tend to use the long one. That tells `max` and
 * "maximum" from `rem` and "remove", with no list of abbreviations.
 */
function explains(long: Pick<Form, 'entries'>, short: Form): boolean {
  let named = 0;
  let explained = 0;
  short.entries.forEach((entries, place) => {
    for (const entry of entries) {
      if (!(entry & Place.Name)) continue;
      named++;
      if (placesIn(long.entries[place], entry >> PLACE_BITS) & IN_SUMMARY) explained++;
    }
  });
  return explained > 0 && explained >= LEAST_EXPLAINED_SHARE * named;
}
