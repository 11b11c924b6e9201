// What a word of a query stands for in the index: its stem, its abbreviations, and how rare it is.
import type { Knowledge } from '../../index/knowledge';
import type { LinkedCrate } from '../../index/linked-crate';
import { splitTokens, splitWords, stemOf } from '../../index/stems';
import { ALL_PLACES, Place, PLACE_BITS, placesIn } from '../../index/word-table';
import { Flag, Kind } from '../../model/crate';
import { isEverydayType } from '../../query/likelihood';
import { synonymsOf, typeWord } from './vocabulary';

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
  /** The types that it may name: `Vec` and slices for "vector". */
  heads: ReadonlySet<number>;
  /** It is a word of a direct dependency's name, as "json" is of `serde_json`. */
  namesACrate: boolean;
  /** The inverse document frequency. */
  rarity: number;
}

const ABBREVIATION_STRENGTH = 0.9;
const SYNONYM_STRENGTH = 0.6;
/** A name that many types share says little about any of them. */
const MAX_TYPES_OF_WORD = 12;
const SHORTEST_HALF = 4;
const LEAST_COUNT_OF_HALF = 10;
const SHORTEST_ABBREVIATION = 3;
/** Of the items named with a short form, this share must have the long form in their docs. */
const LEAST_EXPLAINED_SHARE = 0.12;
const IN_SUMMARY = Place.FirstSentence | Place.FirstParagraph;
/** Thousands of SIMD intrinsics would otherwise make "vector" and "add" look common. */
const NOT_EVERYDAY = Flag.Unstable | Flag.Unsafe | Flag.Conditional | Flag.Hidden;
const MAX_KEPT_WORDS = 300;
const MAX_KEPT_NAMES = 5000;

const lexicons = new WeakMap<Knowledge, Lexicon>();

export class Lexicon {
  private readonly words = new Map<string, Word>();
  private readonly names = new Map<string, string[]>();
  private readonly crates: readonly LinkedCrate[];
  private readonly itemCount: number;

  static of(knowledge: Knowledge): Lexicon {
    let lexicon = lexicons.get(knowledge);
    if (!lexicon) lexicons.set(knowledge, (lexicon = new Lexicon(knowledge)));
    return lexicon;
  }

  private constructor(private readonly knowledge: Knowledge) {
    this.crates = knowledge.index.crates;
    this.itemCount = this.crates.reduce((sum, { segment }) => sum + segment.itemCount, 0);
  }

  /** Two neighbours may also be written as one, in either order: "file name", "day of the week". All are in lower case. */
  wordsOf(texts: readonly string[]): Word[] {
    return texts.map((text, at) => {
      const word = this.word(text);
      const neighbours = [texts[at - 1], texts[at + 1]].filter((other) => other !== undefined);
      const compounds = neighbours
        .flatMap((other) => [text + other, other + text])
        .map((compound) => this.form(stemOf(compound), 1))
        .filter(({ entries }) => entries.some(({ length }) => length > 0));
      return { ...word, forms: [word.forms[0], ...compounds, ...word.forms.slice(1)] };
    });
  }

  private word(text: string): Word {
    let word = this.words.get(text);
    if (!word) {
      if (this.words.size >= MAX_KEPT_WORDS) this.words.clear();
      const own = this.form(stemOf(text), 1);
      const forms = [own, ...this.latinSingulars(text), ...this.abbreviations(text, own), ...this.expansions(own)];
      const count = Math.max(...forms.map((form) => this.everydayCount(form)));
      forms.push(...this.halves(text), ...this.numbered(text));
      for (const synonym of synonymsOf(text)) forms.push(this.form(stemOf(synonym), SYNONYM_STRENGTH));
      // A word that nothing has would be the rarest of all, and only make the others count for less.
      const rarity = Math.log(1 + this.itemCount / (count + 10)) / (count ? 1 : 2);
      const namesACrate = this.crates.some(
        ({ entry, segment }) => entry.scope === 'dependency' && this.stemsOfName(segment.crateName).includes(own.stem),
      );
      this.words.set(text, (word = { text, forms, heads: this.headsOf(text), namesACrate, rarity }));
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

  private headsOf(text: string): Set<number> {
    const { index } = this.knowledge;
    const named = (name: string): number[] => index.typesNamed(name).map(({ head }) => head);
    const known = typeWord(text)?.names.flatMap((name) =>
      named(name).filter((head) => index.crateOf(head)?.isStd ?? true),
    );
    const isNoun = (head: number): boolean => index.kind(head) !== Kind.Trait && isEverydayType(this.knowledge, head);
    return new Set(known ?? named(text).filter(isNoun).slice(0, MAX_TYPES_OF_WORD));
  }

  private form(stem: string, strength: number): Form {
    return { stem, strength, entries: this.crates.map(({ words }) => words.entries(stem)) };
  }

  /** "matrix" for "matrices", which the stemmer does not know. */
  private latinSingulars(text: string): Form[] {
    return text.endsWith('ices') ? ['ix', 'ex'].map((ending) => this.form(text.slice(0, -4) + ending, 1)) : [];
  }

  /** `digit0` and `digit1` for "digits". One digit tells variants apart, where more would be a part of the word. */
  private numbered(text: string): Form[] {
    return ['0', '1', '2']
      .map((digit) => this.form(stemOf(text) + digit, ABBREVIATION_STRENGTH))
      .filter(({ entries }) => entries.some(({ length }) => length > 0));
  }

  /** "host" for "hostname": the first half of a word that is two words. */
  private halves(text: string): Form[] {
    const isCommon = (form: Form): boolean => this.everydayCount(form) >= LEAST_COUNT_OF_HALF;
    for (let length = text.length - SHORTEST_HALF; length >= SHORTEST_HALF; length--) {
      const halves = [text.slice(0, length), text.slice(length)].map((half) =>
        this.form(stemOf(half), SYNONYM_STRENGTH),
      );
      if (halves[0].stem !== stemOf(text) && halves.every(isCommon)) return halves.slice(0, 1);
    }
    return [];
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
