// Which items a search may list, what each costs this user, and the order of the final list.
import { relative } from 'node:path';
import type { Knowledge } from '../index/knowledge';
import type { ItemId, LinkedCrate } from '../index/linked-crate';
import { locationOf, type Viewpoint } from '../index/viewpoint';
import type { SearchParams, SourceLocation } from '../protocol';
import { Flag, Kind } from '../model/crate';
import { isNumeric } from '../types/heads';
import { Cost } from './cost';
import type { Hit } from '../search/hit';
import type { Priors } from './priors';

/** Picks count by their doublings, up to this many. */
const MOST_PICKS = 3;
/** Later rows with one name count as this many repeats. */
const MOST_REPEATS = 3;

export const crateLabel = ({ isStd, segment }: LinkedCrate): string => (isStd ? 'std' : segment.crateName);

export class Ranker {
  private readonly named = new Set<LinkedCrate | undefined>();
  private sources: Set<LinkedCrate | undefined> | undefined;

  constructor(
    private readonly knowledge: Knowledge,
    private readonly priors: Priors,
    private readonly viewpoint: Viewpoint,
    private readonly params: SearchParams,
  ) {}

  /** A crate that the query names is hardly penalised for being out of reach. */
  noteNamed(head: number): void {
    const crate = this.knowledge.index.crateOf(head);
    if (crate && crate.entry.scope !== 'workspace') this.named.add(crate);
  }

  newCost(): Cost {
    return new Cost(this.params.explain ?? false);
  }

  /** Whether any of its items could be admitted. */
  mayAdmitFrom(crate: LinkedCrate): boolean {
    if (this.admitsCrate(crate)) return true;
    if (crate.isStd) return false;
    const { index } = this.knowledge;
    const reexported = (from: LinkedCrate): (LinkedCrate | undefined)[] =>
      Array.from(from.columns.exportTargets, (head) => index.crateOf(from.link(head)));
    return (this.sources ??= new Set(index.crates.filter((each) => this.admitsCrate(each)).flatMap(reexported))).has(
      crate,
    );
  }

  private admitsCrate(crate: LinkedCrate): boolean {
    const { crate: wanted, scopes } = this.params;
    if (scopes && !scopes.includes(crate.entry.scope)) return false;
    return !wanted || wanted === crate.segment.crateName || wanted === crateLabel(crate);
  }

  /** Whether the filters let it through. A crate's re-exports count as its own. */
  admits(item: ItemId): boolean {
    const { index, paths } = this.knowledge;
    const crate = index.crateOf(item);
    if (!crate || !this.isListable(item)) return false;
    if (this.admitsCrate(crate)) return true;
    if (!this.mayAdmitFrom(crate)) return false;
    const holder = index.kind(index.owner(item)) === Kind.Module ? item : index.owner(item);
    const candidates = this.params.crate ? paths.all(holder) : [paths.of(holder)];
    return candidates.some(
      ({ root, flags }) => root && !(flags & (Flag.Hidden | Flag.Private)) && this.admitsCrate(root),
    );
  }

  /** Other crates' internals are never listed, and as written nothing is that rustdoc hides. */
  isListable(item: ItemId): boolean {
    const flags = this.priors.flags(item);
    if (this.params.context?.enclosing && this.isEnclosing(item, this.params.context.enclosing)) return false;
    if (flags & Flag.Unstable && (flags & Flag.Hidden || this.params.unstable === false)) return false;
    if (!(flags & (Flag.Hidden | Flag.Private))) return true;
    const { index } = this.knowledge;
    if (index.crateOf(item)?.entry.scope === 'workspace') return true;
    if (this.params.asWritten || index.flags(item) & Flag.Private) return false;
    // A method can be called on a value whose type has no path.
    return (flags & Flag.InImpl) !== 0 || !(flags & Flag.Private);
  }

  isReachable(item: ItemId): boolean {
    const { index } = this.knowledge;
    const flags = index.flags(item);
    if (!(flags & Flag.InImpl)) return this.viewpoint.pathTo(item) !== undefined;
    const trait = index.implementedTrait(item);
    return (
      this.viewpoint.canSee(item, flags) &&
      this.viewpoint.pathTo(index.owner(item)) !== undefined &&
      (!trait || this.viewpoint.pathTo(trait) !== undefined)
    );
  }

  /** A type's own method can be called on a value whether or not the open file can name the type. */
  isCallableOnValue(item: ItemId): boolean {
    const { index } = this.knowledge;
    const flags = index.flags(item);
    const isInherent = (flags & (Flag.InImpl | Flag.InTraitImpl)) === Flag.InImpl && index.takesSelf(item);
    return isInherent ? this.viewpoint.canSee(item, flags) : this.isReachable(item);
  }

  addItemCosts(cost: Cost, item: ItemId, hasReceiver = false): Cost {
    const { index } = this.knowledge;
    const { viewpoint } = this;
    this.priors.addTo(cost, item);
    const crate = index.crateOf(item);
    const isPublicStd = crate?.isStd && !(this.priors.flags(item) & Flag.Private);
    if (!isPublicStd && !(hasReceiver ? this.isCallableOnValue(item) : this.isReachable(item))) {
      // With no file open, the user may well be inside the crate that a private item belongs to.
      const isUncertain = this.named.has(crate) || (!this.params.context?.file && crate?.entry.scope === 'workspace');
      cost.add(isUncertain ? 'maybe unreachable' : 'unreachable');
    }
    if (crate && crate === viewpoint.crate) cost.add('current crate');
    if (viewpoint.hasImports) {
      const isMember = index.kind(item) === Kind.Method || index.kind(item) === Kind.Field;
      if (viewpoint.isImported(isMember ? index.owner(item) : item)) cost.add('imported');
    }
    const picked = this.timesPicked(item);
    if (picked > 0) cost.add('picked', Math.min(MOST_PICKS, Math.log2(1 + picked)));
    return cost;
  }

  private isEnclosing(item: ItemId, enclosing: SourceLocation): boolean {
    const { index } = this.knowledge;
    const location = index.crateOf(item)?.entry.scope === 'workspace' ? locationOf(index, item) : null;
    return location?.line === enclosing.line && !relative(location.file, enclosing.file);
  }

  private timesPicked(item: ItemId): number {
    const { picks } = this.params;
    if (!picks) return 0;
    const path = this.knowledge.paths.of(item).text;
    return Object.hasOwn(picks, path) ? picks[path] : 0;
  }

  /** The best first, one row for each path, with repeats of an idea sunk. Gives at most one more than `limit`. */
  order(hits: Hit[], limit: number): Hit[] {
    const { index } = this.knowledge;
    const rows = new Set<string | ItemId>();
    const repeats = new Map<string, number>();
    const kept: Hit[] = [];
    let unsunk = 0;
    for (const hit of sortByCost(hits)) {
      // Later hits cannot reach the top `limit`.
      if (unsunk > limit || kept.length > 4 * limit) break;
      const { item } = hit;
      const name = index.name(item);
      const owner = hit.owner ?? index.owner(item);
      const trait = index.implementedTrait(item);
      if (hit.isCompound) {
        kept.push(hit);
        unsunk++;
        continue;
      }
      const row = trait || hit.owner || index.flags(item) & Flag.InImpl ? `${owner} ${trait} ${name}` : item;
      if (rows.has(row)) continue;
      rows.add(row);
      const seen = index.kind(item) < Kind.Function ? 0 : (repeats.get(name) ?? 0);
      repeats.set(name, seen + 1);
      // Impls of one trait's method, and one method of each number type, are more alike than mere namesakes.
      hit.cost.add('repeat', Math.min(seen, MOST_REPEATS) * (trait || isNumeric(owner) ? 1.25 : 0.5));
      if (!seen) unsunk++;
      kept.push(hit);
    }
    return sortByCost(kept).slice(0, limit + 1);
  }
}

const byCost = (a: Hit, b: Hit): number => a.cost.total - b.cost.total || a.item - b.item;

export function sortByCost<Row extends Hit>(hits: Row[]): Row[] {
  return hits.length > 1 ? hits.sort(byCost) : hits;
}
