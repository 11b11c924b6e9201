// Makes the columns of `word-table.ts`. Docs are split into words as they are read, so that their text can go.
import { type CrateModel, Flag, type Item } from '../model/crate';
import type { ColumnData, ColumnName } from './layout';
import { isFiller, splitTokens, splitWords, stemOf } from './stems';
import { ALL_PLACES, Place, PLACE_BITS } from './word-table';

/** Of the docs, only this much is searched. What comes later is mostly about details. */
const MAX_PROSE_CHARACTERS = 700;
const MAX_WORD_COUNT = 255;
const END_OF_PROSE = /(?:^|\n)\s*(?:```|~~~)|\n\s*(?:#|\[[^\]\n]+\]:)/;
const LINK_TARGET_OR_TAG = /\]\([^)]*\)|\]\[[^\]]*\]|<\/?[a-z]+(?:\s[^>]*)?>|https?:\S+/g;
const END_OF_SENTENCE = /(?<!\be\.g|\bi\.e)[.!?](?:\s|$)/;

export class WordTableBuilder {
  private readonly stemIds = new Map<string, number>();
  /** By token, its stems' ids without fillers. Docs repeat the same few thousand tokens. */
  private readonly tokenStems = new Map<string, number[]>();
  /** By the number of a doc text: each stem's id, with a `Place` in the low bits. */
  private readonly docWords: Int32Array[] = [];
  private readonly sentenceLengths: number[] = [];

  /** Gives `number` back. */
  addDocs(number: number, markdown: string): number {
    const opening = markdown.slice(0, MAX_PROSE_CHARACTERS).trimStart();
    const prose = cutAt(opening, END_OF_PROSE).replace(LINK_TARGET_OR_TAG, ' ');
    const paragraph = cutAt(prose, /\n\s*\n/);
    const sentence = cutAt(paragraph, END_OF_SENTENCE);
    const inSentence = this.stemsIn(sentence);
    this.docWords[number] = Int32Array.from([
      ...inSentence.map((id, at) => (id << PLACE_BITS) | Place.FirstSentence | (at ? 0 : Place.Opening)),
      ...this.stemsIn(paragraph.slice(sentence.length)).map((id) => (id << PLACE_BITS) | Place.FirstParagraph),
      ...this.stemsIn(prose.slice(paragraph.length)).map((id) => (id << PLACE_BITS) | Place.LaterProse),
    ]);
    this.sentenceLengths[number] = inSentence.length;
    return number;
  }

  finish({ items, aliases, strings: { strings } }: CrateModel): ColumnData<ColumnName & `word${string}`> {
    const entries: number[][] = [];
    const post = (id: number, row: number, places: number): void => {
      const list = (entries[id] ??= []);
      if (list.length && list[list.length - 1] >> PLACE_BITS === row) list[list.length - 1] |= places;
      else list.push((row << PLACE_BITS) | places);
    };
    const [wordsInName, wordsInSentence] = [0, 1].map(() => new Uint8Array(items.length));
    let alias = 0;
    items.forEach((item, row) => {
      for (; aliases[alias]?.item === row; alias++)
        for (const id of this.stemsIn(strings[aliases[alias].name])) post(id, row, Place.Alias);
      if (!hasOwnWords(item)) return;
      const name = strings[item.name];
      const words = splitWords(name);
      for (const id of this.stemsIn(name)) post(id, row, Place.Name);
      for (const word of words) if (isFiller(word)) post(this.idOf(word), row, Place.Name);
      for (const id of this.stemsIn(strings[item.parameterNames].replace(/^self\b/, '')))
        post(id, row, Place.Parameter);
      for (const word of this.docWords[item.docs] ?? []) post(word >> PLACE_BITS, row, word & ALL_PLACES);
      wordsInName[row] = Math.min(words.filter((word) => !isFiller(word)).length, MAX_WORD_COUNT);
      wordsInSentence[row] = Math.min(this.sentenceLengths[item.docs] ?? 0, MAX_WORD_COUNT);
    });

    const used = [...this.stemIds].filter(([, id]) => entries[id]).sort(([a], [b]) => (a < b ? -1 : 1));
    const [wordStarts, wordEntryStarts] = [0, 1].map(() => new Int32Array(used.length + 1));
    used.forEach(([stem, id], at) => {
      wordStarts[at + 1] = wordStarts[at] + stem.length;
      wordEntryStarts[at + 1] = wordEntryStarts[at] + entries[id].length;
    });
    const wordEntries = new Int32Array(wordEntryStarts[used.length]);
    used.forEach(([, id], at) => wordEntries.set(entries[id], wordEntryStarts[at]));
    const wordText = Buffer.from(used.map(([stem]) => stem).join(''));
    return { wordText, wordStarts, wordEntryStarts, wordEntries, wordsInName, wordsInSentence };
  }

  /** A token of several words also counts as a whole, so that "hashmap" finds `HashMap`. */
  private stemsIn(text: string): number[] {
    const all: number[] = [];
    for (const token of splitTokens(text)) {
      let ids = this.tokenStems.get(token);
      if (!ids) {
        const words = splitWords(token);
        if (words.length > 1) words.push(words.join(''));
        ids = words.filter((word) => !isFiller(word)).map((word) => this.idOf(stemOf(word)));
        this.tokenStems.set(token, ids);
      }
      for (const id of ids) all.push(id);
    }
    return all;
  }

  private idOf(stem: string): number {
    let id = this.stemIds.get(stem);
    if (id === undefined) this.stemIds.set(stem, (id = this.stemIds.size));
    return id;
  }
}

/** A trait impl's member without docs is found by the words of the trait's member. */
function hasOwnWords({ flags, docs }: Item): boolean {
  return !(flags & (Flag.Positional | Flag.Copy)) && (docs !== 0 || !(flags & Flag.InTraitImpl));
}

function cutAt(text: string, pattern: RegExp): string {
  const end = text.search(pattern);
  return end < 0 ? text : text.slice(0, end);
}
