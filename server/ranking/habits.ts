// Usage counts as features. Each is a number of halvings: 3 means that something is an eighth as common as it could be.
import type { Knowledge } from '../index/knowledge';
import type { ItemId } from '../index/linked-crate';
import { Kind } from '../model/crate';

/** No item counts as more than this many doublings above an unused one. */
const FAMOUS = 9;
/** The user knows their own items, however little they are used. */
const WORKSPACE_DOUBLINGS = 3;

const doublings = (count: number): number => Math.log2(1 + count);
const halvings = (part: number, whole: number): number =>
  Math.min(FAMOUS, Math.max(0, doublings(whole) - doublings(part)));

/** Items are declarations: a trait's method, and not an impl's. */
export class Habits {
  /** `x.into()` and `T::from(x)` are one habit, and so are their fallible forms. */
  private readonly twins = new Map<ItemId, ItemId>();

  constructor(private readonly knowledge: Knowledge) {
    const { index } = knowledge;
    const { from, into, tryFrom, tryInto } = index.lang;
    const pairs = [
      [index.members(from).get('from'), index.members(into).get('into')],
      [index.members(tryFrom).get('try_from'), index.members(tryInto).get('try_into')],
    ];
    for (const [one, other] of pairs) if (one && other) this.twins.set(one, other).set(other, one);
  }

  uses(item: ItemId): number {
    const { usage } = this.knowledge;
    const twin = this.twins.get(item);
    return usage.uses(item) + (twin ? usage.uses(twin) : 0);
  }

  rarity(item: ItemId): number {
    const { index, popularity } = this.knowledge;
    const kind = index.kind(item);
    const fame =
      kind >= Kind.Function && kind <= Kind.AssociatedConstant ? doublings(this.uses(item)) : popularity.of(item);
    const isOwn = index.crateOf(item)?.entry.scope === 'workspace';
    return Math.max(0, FAMOUS - fame - (isOwn ? WORKSPACE_DOUBLINGS : 0));
  }

  /** How small a share the item has of what is done with values of this type. */
  rarityOn(item: ItemId, head: number): number {
    return halvings(this.usesOn(item, head), this.knowledge.usage.typeUses(head));
  }

  /** How small a share this result type has among the item's uses. */
  conversionRarity(item: ItemId, from: number, to: number): number {
    const { usage } = this.knowledge;
    const twin = this.twins.get(item);
    const between = usage.usesBetween(item, from, to) + (twin ? usage.usesBetween(twin, from, to) : 0);
    return halvings(between, this.uses(item));
  }

  follows(previous: ItemId, next: ItemId): number {
    const { usage } = this.knowledge;
    const [before, after] = [this.twins.get(previous), this.twins.get(next)];
    return (
      usage.follows(previous, next) +
      (before ? usage.follows(before, next) : 0) +
      (after ? usage.follows(previous, after) : 0)
    );
  }

  /** How small a share `next` has of what is done with the result of `previous`. */
  sequenceRarity(previous: ItemId, next: ItemId): number {
    return halvings(this.follows(previous, next), this.uses(previous));
  }

  sequenceFame(previous: ItemId, next: ItemId): number {
    return doublings(this.follows(previous, next));
  }

  castRarity(from: number, to: number): number {
    return Math.max(0, FAMOUS - doublings(this.knowledge.usage.casts(from, to)));
  }

  /** How small a share of the item's calls pass a constant that was counted this often. */
  constantRarity(item: ItemId, count: number): number {
    return halvings(count, this.uses(item));
  }

  private usesOn(item: ItemId, head: number): number {
    const { usage } = this.knowledge;
    const twin = this.twins.get(item);
    return usage.usesOn(item, head) + (twin ? usage.usesOn(twin, head) : 0);
  }
}
