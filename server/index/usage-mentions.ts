// Estimates usage counts from text: a crate's own docs, or the workspace's sources. Text says `.len()` without
// saying whose, so the items that a mention could mean share it.
import { Flag, isTypeOrTrait, Kind } from '../model/crate';
import { PAIR_MARK, parameterKey } from '../model/mention-keys';
import { hashText } from './hash';
import type { ItemId, LinkedCrate } from './linked-crate';
import { type LinkedIndex, NO_ITEM } from './linked-index';
import { MentionTable } from './mention-table';
import { foldName } from './name-table';

/** A literal's text, or a constant, a unit struct or variant, or a function that is called without arguments. */
export interface UsualConstant {
  literal?: string;
  item?: ItemId;
  count: number;
}

export interface TextSource {
  /** The crates whose text is read. */
  authors: readonly LinkedCrate[];
  /** The crates whose items it is counted for. */
  subjects: readonly LinkedCrate[];
  /** How likely it is, before reading the text, that a name means this item and not another of that name. */
  likelihood(item: ItemId): number;
  /** From a number of mentions to the usage table's scale. */
  scale(mentions: number): number;
}

const METHOD_CALL = hashText('.');
/** One example's `0` or `true` says little about what is usual. */
const LEAST_LITERAL_MENTIONS = 4;
/** An item is offered a constant if at least this share of the name's mentions are taken to be its own. */
const LEAST_CONSTANT_SHARE = 0.2;
const LITERAL = /^(?:true|false|\W.*|\d+)$/;

export class MentionedUses {
  private readonly table: MentionTable;
  /** By name, and then by key, the sum of the weights of the items that have the key. */
  private readonly totalWeights = new Map<string, Map<number, number>>();

  constructor(
    private readonly index: LinkedIndex,
    private readonly source: TextSource,
  ) {
    this.table = new MentionTable(source.authors);
  }

  uses(item: ItemId): number {
    return this.source.scale(this.mentions(item));
  }

  /** By names alone, since a search asks only about items whose types fit together. */
  follows(previous: ItemId, next: ItemId): number {
    const { index } = this;
    const mentions = this.table.count(hashText(index.name(next), hashText(PAIR_MARK, hashText(index.name(previous)))));
    return mentions && this.source.scale(mentions);
  }

  constants(item: ItemId, parameter: number): UsualConstant[] {
    return this.keysOf(item).flatMap((key) => {
      // This continues the callee's hash to that of its parameter's key.
      const passed = this.table.constants(hashText(parameterKey('', parameter), key));
      const share = passed.size ? this.share(item, key) : 0;
      if (share < LEAST_CONSTANT_SHARE) return [];
      return [...passed].flatMap(([text, mentions]): UsualConstant[] => {
        const count = this.source.scale(share * mentions);
        if (LITERAL.test(text)) return mentions < LEAST_LITERAL_MENTIONS ? [] : [{ literal: text, count }];
        const constant = this.findConstant(text, item);
        return constant === undefined ? [] : [{ item: constant, count }];
      });
    });
  }

  private mentions(item: ItemId): number {
    let sum = 0;
    for (const key of this.keysOf(item)) {
      const count = this.table.count(key);
      if (count) sum += count * this.share(item, key);
    }
    return sum;
  }

  /** How many of a key's mentions are taken to mean this item, from 0 to 1. */
  private share(item: ItemId, key: number): number {
    const total = this.weightsFor(this.index.name(item)).get(key);
    return total ? Math.min(1, this.weight(item) / total) : 0;
  }

  /** The hashes of the ways in which text can mention an item. */
  private keysOf(item: ItemId): number[] {
    const { index } = this;
    const [kind, name, owner] = [index.kind(item), index.name(item), index.owner(item)];
    if (kind === Kind.Field || kind === Kind.Module || !name) return [];
    if (kind !== Kind.Function && kind !== Kind.Method) return [hashText(name)];
    const keys = owner === NO_ITEM ? [] : [hashText(`${index.name(owner)}::${name}`)];
    if (kind === Kind.Method) return index.takesSelf(item) ? [...keys, hashText(name, METHOD_CALL)] : keys;
    // A function is often re-exported at its crate's root.
    const fromRoot = hashText(`${index.crateOf(item)?.segment.crateName}::${name}`);
    return [...new Set([...keys, fromRoot, hashText(name)])];
  }

  /** A member is likelier to be meant the more often the text names its type. */
  private weight(item: ItemId): number {
    const { index } = this;
    const owner = index.owner(item);
    const isMember = owner !== NO_ITEM && isTypeOrTrait(index.kind(owner));
    const ownerMentions = isMember ? this.table.count(hashText(index.name(owner))) : 0;
    return this.source.likelihood(item) * Math.sqrt(1 + ownerMentions);
  }

  private weightsFor(name: string): Map<number, number> {
    let totals = this.totalWeights.get(name);
    if (totals) return totals;
    totals = new Map();
    for (const item of this.itemsNamed(name, this.source.subjects)) {
      const weight = this.weight(item);
      for (const key of this.keysOf(item)) totals.set(key, (totals.get(key) ?? 0) + weight);
    }
    this.totalWeights.set(name, totals);
    return totals;
  }

  /** Without the members of trait impls, for which the trait's declaration stands. */
  private itemsNamed(name: string, crates: readonly LinkedCrate[]): ItemId[] {
    const folded = foldName(name);
    const found: ItemId[] = [];
    for (const crate of crates) {
      const at = crate.names.find(folded);
      if (at < 0) continue;
      const { flags, names } = crate.columns;
      for (const row of crate.names.entries(at)) {
        const isDeclared = row < names.length && !(flags[row] & (Flag.InTraitImpl | Flag.Copy));
        if (isDeclared && crate.string(names[row]) === name) found.push(crate.base + row);
      }
    }
    return found;
  }

  /** Looks first in the crate of the function that is given the constant, then in the crates nearest to the user. */
  private findConstant(text: string, taker: ItemId): ItemId | undefined {
    const { index } = this;
    const [name, qualifier] = text.replace('()', '').split('::').reverse();
    const kinds = text.endsWith('()')
      ? [Kind.Function, Kind.Method]
      : [Kind.Constant, Kind.Static, Kind.AssociatedConstant, Kind.Variant, Kind.Struct];
    const crates = [...(index.crateOf(taker)?.alone ?? []), ...index.crates];
    return this.itemsNamed(name, crates).find((item) => {
      if (!kinds.includes(index.kind(item))) return false;
      const owner = index.owner(item);
      if (!qualifier) return index.kind(item) !== Kind.AssociatedConstant;
      if (owner !== NO_ITEM && index.name(owner) === qualifier) return true;
      return index.kind(owner) === Kind.Module && index.crateOf(item)?.segment.crateName === qualifier;
    });
  }
}
