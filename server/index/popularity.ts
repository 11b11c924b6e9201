// How often people use an item, judged by its mentions in every crate's doc examples and links and in
// the workspace's sources. Text says `.len()` without saying whose, so methods of one name share a count.
import { Kind } from '../model/crate';
import { hashText } from './hash';
import type { ItemId } from './linked-crate';
import { type LinkedIndex, NO_ITEM } from './linked-index';
import { MentionTable } from './mention-table';

/** `Vec::new` can only be that one, so it says more than `.new`. */
const QUALIFIED_WEIGHT = 2;

const METHOD_CALL = hashText('.');

export class Popularity {
  private readonly mentions: MentionTable;

  constructor(private readonly index: LinkedIndex) {
    this.mentions = new MentionTable(index.crates);
  }

  /** On a scale where each doubling adds one. */
  of(id: ItemId): number {
    const { index } = this;
    const kind = index.kind(id);
    const name = index.name(id);
    if (kind <= Kind.Primitive || kind >= Kind.Macro || kind === Kind.Variant)
      return Math.log2(1 + this.mentions.count(hashText(name)));
    const owner = index.owner(id);
    const qualified =
      owner === NO_ITEM
        ? 0
        : QUALIFIED_WEIGHT * this.mentions.count(hashText(name, hashText('::', hashText(index.name(owner)))));
    if (kind === Kind.Function)
      return Math.log2(1 + qualified + this.mentions.count(hashText(name)) / QUALIFIED_WEIGHT);
    const hasReceiver = kind === Kind.Method && index.takesSelf(id);
    return Math.log2(1 + qualified + (hasReceiver ? this.mentions.count(hashText(name, METHOD_CALL)) : 0));
  }
}
