// What an item costs whatever the query: how fit it is for use, how well known, and how near.
import type { Knowledge } from '../index/knowledge';
import type { ItemId } from '../index/linked-crate';
import type { Scope } from '../protocol';
import { Flag, Kind } from '../model/crate';
import { Cost } from './cost';

const FLAG_COSTS = [
  { name: 'unsafe', flag: Flag.Unsafe, amount: 2 },
  { name: 'unstable', flag: Flag.Unstable, amount: 4 },
  { name: 'deprecated', flag: Flag.Deprecated, amount: 5 },
  { name: 'hidden', flag: Flag.Hidden, amount: 5 },
  { name: 'other platform', flag: Flag.OtherPlatform, amount: 4 },
];
/** What keeps an item from everyday use. */
export const UNFIT = FLAG_COSTS.reduce((all, { flag }) => all | flag, 0);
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
  /** By item, and 0 until it is asked for. */
  private readonly totals: Float64Array;
  private readonly allFlags: Int32Array;

  constructor(private readonly knowledge: Knowledge) {
    this.totals = new Float64Array(knowledge.index.idCount);
    this.allFlags = new Int32Array(knowledge.index.idCount);
  }

  /** An item's own flags, with those of its path and of the trait's item that it implements. */
  flags(item: ItemId): number {
    return ~(this.allFlags[item] ||= ~this.findFlags(item));
  }

  total(item: ItemId): number {
    return (this.totals[item] ||= this.itemize(item, new Cost(false)).total);
  }

  addTo(cost: Cost, item: ItemId): void {
    if (cost.parts) this.itemize(item, cost);
    else cost.add('', this.total(item));
  }

  private findFlags(item: ItemId): number {
    const { index, paths } = this.knowledge;
    const declaration = index.declaration(item);
    const ofPath = Flag.Private | Flag.Restricted | Flag.Hidden;
    const flags = (index.flags(item) & ~ofPath) | paths.flagsOf(item);
    if (declaration === item) return flags;
    // An impl is often hidden only to keep a page short.
    return (flags & ~Flag.Hidden) | (paths.flagsOf(index.owner(item)) & Flag.Hidden) | paths.flagsOf(declaration);
  }

  private itemize(item: ItemId, cost: Cost): Cost {
    const { index, popularity, paths } = this.knowledge;
    const declaration = index.declaration(item);
    const flags = this.flags(item);
    if (flags & UNFIT) for (const { name, flag, amount } of FLAG_COSTS) if (flags & flag) cost.add(name, amount);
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
    if (index.kind(item) >= Kind.Function) cost.add('long name', NAME_PART_COST * underscoresIn(index.name(item)));
    return cost;
  }
}

function underscoresIn(name: string): number {
  let count = 0;
  for (let at = 0; (at = name.indexOf('_', at) + 1) > 0;) count++;
  return count;
}
