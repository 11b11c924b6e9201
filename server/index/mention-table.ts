// How often the doc examples, doc links and workspace sources of some crates mention each name.
import type { CrateModel } from '../model/crate';
import { splitArgumentKey } from '../model/mention-keys';
import { hashText } from './hash';
import type { ColumnData } from './layout';
import type { LinkedCrate } from './linked-crate';

const MAX_UINT16 = 0xffff;

type MentionColumns = ColumnData<
  'mentionHashes' | 'mentionCounts' | 'argumentHashes' | 'argumentTexts' | 'argumentCounts'
>;

/** Adds strings to the model. */
export function mentionColumns({ mentions, strings }: CrateModel): MentionColumns {
  const all = Array.from(mentions, ([key, count]) => {
    const [name, constant] = splitArgumentKey(key);
    return { hash: hashText(name), constant, count: Math.min(count, MAX_UINT16) };
  });
  const names = all.filter(({ constant }) => !constant);
  const constants = all.filter(({ constant }) => constant);
  return {
    mentionHashes: names.map(({ hash }) => hash),
    mentionCounts: names.map(({ count }) => count),
    argumentHashes: constants.map(({ hash }) => hash),
    argumentTexts: constants.map(({ constant }) => strings.add(constant)),
    argumentCounts: constants.map(({ count }) => count),
  };
}

export class MentionTable {
  private table: Int32Array | undefined;

  constructor(private readonly crates: readonly LinkedCrate[]) {}

  /** By the `hashText` of a key of `CrateModel.mentions`. */
  count(hash: number): number {
    const table = (this.table ??= tally(this.crates));
    return table[placeOf(table, hash) + 1];
  }

  /** The constants that are passed, by the hash of a `parameterKey`. */
  constants(hash: number): Map<string, number> {
    const found = new Map<string, number>();
    for (const crate of this.crates) {
      const { argumentHashes, argumentTexts, argumentCounts } = crate.columns;
      for (let at = -1; (at = argumentHashes.indexOf(hash, at + 1)) >= 0;) {
        const text = crate.string(argumentTexts[at]);
        found.set(text, (found.get(text) ?? 0) + argumentCounts[at]);
      }
    }
    return found;
  }
}

/** Each hash and then its count, by open addressing. A `Map` of as many takes thrice the memory, and delays the start. */
function tally(crates: readonly LinkedCrate[]): Int32Array {
  const most = crates.reduce((sum, { columns }) => sum + columns.mentionHashes.length, 0);
  const table = new Int32Array(2 * 2 ** Math.ceil(Math.log2(1.25 * most + 1)));
  for (const { columns } of crates) {
    const { mentionHashes, mentionCounts } = columns;
    for (let at = 0; at < mentionHashes.length; at++) {
      const place = placeOf(table, mentionHashes[at]);
      table[place] = mentionHashes[at];
      table[place + 1] += mentionCounts[at];
    }
  }
  return table;
}

function placeOf(table: Int32Array, hash: number): number {
  const mask = table.length - 2;
  let place = (hash >> 8) & mask;
  while (table[place + 1] && table[place] !== hash) place = (place + 2) & mask;
  return place;
}
