// A crate's word stems in alphabetical order, each with the items that have it in their names or docs.
// An entry is an item's row and, in its low bits, the places where the item has the word. Entries ascend.
import type { Columns } from './layout';
import { lowerBound } from './postings';

export const enum Place {
  Name = 1 << 0,
  Alias = 1 << 1,
  /** The first word of the docs, which for a function is what it does. */
  Opening = 1 << 2,
  FirstSentence = 1 << 3,
  FirstParagraph = 1 << 4,
  /** The prose between the first paragraph and the first heading or example. */
  LaterProse = 1 << 5,
  Parameter = 1 << 6,
}

export const PLACE_BITS = 7;
export const ALL_PLACES = (1 << PLACE_BITS) - 1;

const NO_ENTRIES = new Int32Array(0);

export class WordTable {
  private text: string | undefined;

  constructor(private readonly columns: Columns) {}

  entries(stem: string): Int32Array {
    const at = this.firstFrom(stem);
    return this.stem(at) === stem ? this.entriesAt(at) : NO_ENTRIES;
  }

  /** The longer stems that begin with `prefix`. */
  completions(prefix: string): string[] {
    const stems: string[] = [];
    for (let at = this.firstFrom(prefix); this.stem(at).startsWith(prefix) && prefix; at++)
      if (this.stem(at) !== prefix) stems.push(this.stem(at));
    return stems;
  }

  private entriesAt(at: number): Int32Array {
    const { wordEntries, wordEntryStarts } = this.columns;
    return wordEntries.subarray(wordEntryStarts[at], wordEntryStarts[at + 1]);
  }

  /** Empty past the last. */
  private stem(at: number): string {
    const { wordText: bytes, wordStarts: starts } = this.columns;
    this.text ??= Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('utf8');
    return at + 1 < starts.length ? this.text.slice(starts[at], starts[at + 1]) : '';
  }

  private firstFrom(stem: string): number {
    let low = 0;
    for (let high = this.columns.wordStarts.length - 1; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.stem(middle) < stem) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** Where the item in this row has the word that the entries are of, or 0. */
export function placesIn(entries: Int32Array, row: number): number {
  const at = lowerBound(entries, row << PLACE_BITS);
  return at < entries.length && entries[at] >> PLACE_BITS === row ? entries[at] & ALL_PLACES : 0;
}
