// What an item costs whatever the query: how fit it is for use, how well known, and how near.
import type { Knowledge } from '../../index/knowledge';
import type { ItemId } from '../../index/linked-crate';
import type { Scope } from '../../protocol';
import { Flag, Kind } from '../../rustdoc/model';
import { Cost } from './cost';

const FLAG_COSTS: [name: string, flag: Flag, cost: number][] = [
  ['unsafe', Flag.Unsafe, 2],
  ['unstable', Flag.Unstable, 4],
  ['deprecated', Flag.Deprecated, 5],
  ['hidden', Flag.Hidden, 5],
  ['other platform', Flag.OtherPlatform, 4],
];
/** What keeps an item from everyday use. */
export const UNFIT = FLAG_COSTS.reduce((all, [, flag]) => all | flag, 0);
/** A type's own `iter` before its `into_iter`. */
const TRAIT_IMPL_COST = 0.4;
const UNDOCUMENTED_COST = 0.6;
const SCOPE_COSTS: Record<Scope, number> = { workspace: 0, std: 0.8, dependency: 0.8, transitive: 2.5 };
/** Each doubling of an item's mentions takes this off, up to `FAMOUS` doublings. */
const POPULARITY_WEIGHT = 0.28;
const FAMOUS = 8;
/** The user's own items need no examples to be known to them. */
const WORKSPACE_POPULARITY = 3;
/** `get` before `get_key_value`: the basic operation gets the short name. */
const NAME_PART_COST = 0.15;

export class Priors {
  private readonly totals = new Map<ItemId, number>();
  private readonly allFlags = new Map<ItemId, number>();

  constructor(private readonly knowledge: Knowledge) {}

  /** An item's own flags, with those of its path and of the trait's item that it implements. */
  flags(item: ItemId): number {
    let flags = this.allFlags.get(item);
    if (flags === undefined) {
      const { index, paths } = this.knowledge;
      const declaration = index.declaration(item);
      const ofPath = Flag.Private | Flag.Restricted | Flag.Hidden;
      flags = (index.flags(item) & ~ofPath) | paths.flagsOf(item);
      // An impl is often hidden only to keep a page short.
      if (declaration !== item)
        flags = (flags & ~Flag.Hidden) | (paths.flagsOf(index.owner(item)) & Flag.Hidden) | paths.flagsOf(declaration);
      this.allFlags.set(item, flags);
    }
    return flags;
  }

  total(item: ItemId): number {
    let total = this.totals.get(item);
    if (total === undefined) this.totals.set(item, (total = this.itemize(item, new Cost(false)).total));
    return total;
  }

  addTo(cost: Cost, item: ItemId): void {
    if (cost.parts) this.itemize(item, cost);
    else cost.add('', this.total(item));
  }

  private itemize(item: ItemId, cost: Cost): Cost {
    const { index, popularity, paths } = this.knowledge;
    const declaration = index.declaration(item);
    const flags = this.flags(item);
    for (const [name, flag, amount] of FLAG_COSTS) if (flags & flag) cost.add(name, amount);
    if (!index.isDocumented(item) && !index.isDocumented(declaration)) cost.add('undocumented', UNDOCUMENTED_COST);

    const crate = index.crateOf(item);
    const isTransitive = crate?.entry.scope === 'transitive';
    // What a facade re-exports is as near as the facade.
    const scope = ((isTransitive && paths.of(item).root) || crate)?.entry.scope ?? 'transitive';
    cost.add('nearness', SCOPE_COSTS[scope]);
    const fame = Math.max(popularity.of(item), declaration === item ? 0 : popularity.of(declaration));
    cost.add(
      'popularity',
      POPULARITY_WEIGHT * Math.max(0, FAMOUS - fame - (scope === 'workspace' ? WORKSPACE_POPULARITY : 0)),
    );
    if (declaration !== item) cost.add('trait impl', TRAIT_IMPL_COST);
    if (index.kind(item) >= Kind.Function)
      cost.add('long name', NAME_PART_COST * (index.name(item).split('_').length - 1));
    return cost;
  }
}
