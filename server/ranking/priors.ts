// The features of an item that no query changes: whether it is fit for use, how much it is used, and how near it is.
import type { Knowledge } from '../index/knowledge';
import type { ItemId } from '../index/linked-crate';
import { NO_ITEM } from '../index/linked-index';
import { Flag, Kind } from '../model/crate';
import { Cost } from './cost';
import type { Feature } from './features';
import type { Habits } from './habits';

const FLAG_FEATURES: [Feature, Flag][] = [
  ['unsafe', Flag.Unsafe],
  ['unstable', Flag.Unstable],
  ['deprecated', Flag.Deprecated],
  ['hidden', Flag.Hidden],
  ['other platform', Flag.OtherPlatform],
];
/** What keeps an item from everyday use. */
export const UNFIT = FLAG_FEATURES.reduce((all, [, flag]) => all | flag, 0);

export class Priors {
  /** By item, and 0 until it is asked for. */
  private readonly totals: Float64Array;
  private readonly doubts: Float64Array;
  private readonly allFlags: Int32Array;

  constructor(
    private readonly knowledge: Knowledge,
    private readonly habits: Habits,
  ) {
    this.totals = new Float64Array(knowledge.index.idCount);
    this.doubts = new Float64Array(knowledge.index.idCount);
    this.allFlags = new Int32Array(knowledge.index.idCount);
  }

  /** An item's own flags, with those of its path and of the trait's item that it implements. */
  flags(item: ItemId): number {
    return ~(this.allFlags[item] ||= ~this.findFlags(item));
  }

  addTo(cost: Cost, item: ItemId): void {
    if (cost.amounts) return void cost.include(this.itemize(item, true));
    if (!this.totals[item]) ({ total: this.totals[item], doubt: this.doubts[item] } = this.itemize(item, false));
    cost.total += this.totals[item];
    cost.doubt += this.doubts[item];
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

  private itemize(item: ItemId, explain: boolean): Cost {
    const { index, paths } = this.knowledge;
    const cost = new Cost(explain);
    const declaration = index.declaration(item);
    const flags = this.flags(item);
    if (flags & UNFIT) for (const [feature, flag] of FLAG_FEATURES) cost.add(feature, (flags & flag) !== 0);
    cost.add('undocumented', !index.isDocumented(item) && !index.isDocumented(declaration));

    const crate = index.crateOf(item);
    const isTransitive = crate?.entry.scope === 'transitive';
    // What a facade re-exports is as near as the facade.
    const scope = ((isTransitive && paths.of(item).root) || crate)?.entry.scope ?? 'transitive';
    cost.add('outside workspace', scope !== 'workspace').add('transitive dependency', scope === 'transitive');
    cost.add('rare', this.habits.rarity(declaration)).add('trait impl', index.implementedTrait(item) !== NO_ITEM);
    if (index.kind(item) >= Kind.Function) cost.add('long name', index.name(item).split('_').length - 1);
    return cost;
  }
}
