// How often people use an item, judged by its mentions in every crate's doc examples and links and in
// the workspace's sources. Text says `.len()` without saying whose, so methods of one name share a count.
import { Kind } from '../model/crate';
import { hashText } from './hash';
import type { ItemId, LinkedCrate } from './linked-crate';
import { type LinkedIndex, NO_ITEM } from './linked-index';

/** `Vec::new` can only be that one, so it says more than `.new`. */
const QUALIFIED_WEIGHT = 2;

const METHOD_CALL = hashText('.');

export class Popularity {
  private table: Int32Array | undefined;

  constructor(private readonly index: LinkedIndex) {}

  /** On a scale where each doubling adds one. */
  of(id: ItemId): number {
    const { index } = this;
    const kind = index.kind(id);
    const name = index.name(id);
    if (kind <= Kind.Primitive || kind >= Kind.Macro || kind === Kind.Variant)
      return Math.log2(1 + this.count(hashText(name)));
    const owner = index.owner(id);
    const qualified =
      owner === NO_ITEM
        ? 0
        : QUALIFIED_WEIGHT * this.count(hashText(name, hashText('::', hashText(index.name(owner)))));
    if (kind === Kind.Function) return Math.log2(1 + qualified + this.count(hashText(name)) / QUALIFIED_WEIGHT);
    const hasReceiver = kind === Kind.Method && index.takesSelf(id);
    return Math.log2(1 + qualified + (hasReceiver ? this.count(hashText(name, METHOD_CALL)) : 0));
  }

  private count(hash: number): number {
    const table = (this.table ??= tally(this.index.crates));
    return table[placeOf(table, hash) + 1];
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
