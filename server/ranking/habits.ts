// Usage counts as features. Each is a number of halvings: 3 means that something is an eighth as common as it could be.
import type { Knowledge } from '../index/knowledge';
import type { ItemId } from '../index/linked-crate';
import { Kind } from '../model/crate';

/** No item counts as more than this many doublings above an unused one. */
const FAMOUS = 9;
/** The user knows their own items, however little they are used. */
const WORKSPACE_DOUBLINGS = 3;
/** A step that is counted this many doublings on the way to a type is as well known as any. */
const WELL_TRODDEN = 4;
const MAX_KEPT_ROUTES = 5000;

const doublings = (count: number): number => Math.log2(1 + count);
const halvings = (part: number, whole: number): number =>
  Math.min(FAMOUS, Math.max(0, doublings(whole) - doublings(part)));

/** What people apply to one type when they are on the way to another. */
export interface Routes {
  counts: ReadonlyMap<ItemId, number>;
  total: number;
}

interface RouteFeatures {
  /** How far a step is from being well known between two types. */
  obscurity: number;
  /** How small its share of the steps between them is. */
  rarity: number;
}

/** Where the table does not reach, its silence says nothing. */
function routeFeatures(count: number, total: number, isCounted: boolean): RouteFeatures {
  const obscurity = Math.max(0, WELL_TRODDEN - doublings(count));
  return isCounted
    ? { obscurity, rarity: halvings(count, total) }
    : { obscurity: Math.min(obscurity, WELL_TRODDEN / 2), rarity: 0 };
}

/** Items are declarations: a trait's method, and not an impl's. */
export class Habits {
  private readonly routesByTypes = new Map<string, Routes>();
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

  /** The counts cover its crate, and nobody is seen to use it. */
  isNeverUsed(item: ItemId): boolean {
    return this.knowledge.usage.covers(item) && !this.uses(item);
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

  routes(from: number, end: number): Routes {
    const key = `${from} ${end}`;
    let routes = this.routesByTypes.get(key);
    if (routes) return routes;
    const counts = this.knowledge.usage.routes(from, end);
    const total = [...counts.values()].reduce((sum, count) => sum + count, 0);
    for (const [item, count] of [...counts]) {
      const twin = this.twins.get(item);
      if (twin) counts.set(twin, (counts.get(twin) ?? 0) + count);
    }
    if (this.routesByTypes.size > MAX_KEPT_ROUTES) this.routesByTypes.clear();
    this.routesByTypes.set(key, (routes = { counts, total }));
    return routes;
  }

  onRoute(item: ItemId, from: number, end: number): RouteFeatures {
    const { counts, total } = this.routes(from, end);
    return routeFeatures(counts.get(item) ?? 0, total, this.knowledge.usage.covers(item) && this.isCountedEnd(end));
  }

  /** The least that one of std's items gets, if it is on no route from these types. */
  offRoute(heads: readonly number[], end: number): RouteFeatures {
    const totals = heads.map((head) => this.routes(head, end).total);
    return routeFeatures(0, totals.length ? Math.min(...totals) : 0, this.isCountedEnd(end));
  }

  castRarity(from: number, to: number): number {
    return Math.max(0, FAMOUS - doublings(this.knowledge.usage.casts(from, to)));
  }

  /** How small a share of the item's calls pass a constant that was counted this often. */
  constantRarity(item: ItemId, count: number): number {
    return halvings(count, this.uses(item));
  }

  private isCountedEnd(end: number): boolean {
    const { usage } = this.knowledge;
    return usage.covers(end) && usage.typeUses(end) > 0;
  }

  usesOn(item: ItemId, head: number): number {
    const { usage } = this.knowledge;
    const twin = this.twins.get(item);
    return usage.usesOn(item, head) + (twin ? usage.usesOn(twin, head) : 0);
  }
}
