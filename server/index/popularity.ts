// How often people use an item, judged by its mentions in every crate's doc examples and links and in
// the workspace's sources. Text says `.len()` without saying whose, so methods of one name share a count.
import { Kind } from '../rustdoc/model';
import { hashText } from './hash';
import type { ItemId } from './linked-crate';
import { type LinkedIndex, NO_ITEM } from './linked-index';

/** `Vec::new` can only be that one, so it says more than `.new`. */
const QUALIFIED_WEIGHT = 2;

export class Popularity {
  private counts: Map<number, number> | undefined;

  constructor(private readonly index: LinkedIndex) {}

  /** On a scale where each doubling adds one. */
  of(id: ItemId): number {
    const { index } = this;
    const kind = index.kind(id);
    const name = index.name(id);
    const owner = index.owner(id);
    if (kind <= Kind.Primitive || kind >= Kind.Macro || kind === Kind.Variant) return Math.log2(1 + this.count(name));
    const qualified = owner === NO_ITEM ? 0 : QUALIFIED_WEIGHT * this.count(`${index.name(owner)}::${name}`);
    if (kind === Kind.Function) return Math.log2(1 + qualified + this.count(name) / QUALIFIED_WEIGHT);
    const hasReceiver = kind === Kind.Method && index.parameterNames(id)[0] === 'self';
    return Math.log2(1 + qualified + (hasReceiver ? this.count(`.${name}`) : 0));
  }

  private count(text: string): number {
    if (!this.counts) {
      const counts = (this.counts = new Map<number, number>());
      for (const { columns } of this.index.crates) {
        // Thirty bits stay a small integer, which a map looks up fastest.
        columns.mentionHashes.forEach((hash, at) =>
          counts.set(hash >> 2, (counts.get(hash >> 2) ?? 0) + columns.mentionCounts[at]),
        );
      }
    }
    return this.counts.get(hashText(text) >> 2) ?? 0;
  }
}
