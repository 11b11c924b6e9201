// Search by name. The path before the name counts most, then how the name matches, then what the item is.
import type { ItemId, LinkedCrate } from '../../index/linked-crate';
import { NO_ITEM } from '../../index/linked-index';
import { foldName } from '../../index/name-table';
import { allowedEdits, editDistance } from '../../query/edit-distance';
import { passesFilter } from '../../query/kinds';
import type { KindFilter } from '../../query/syntax';
import { Flag, isStdCrate, Kind } from '../../model/crate';
import type { Feature } from '../../ranking/features';
import { Hit } from '../hit';
import { membersInReach, primitivesByAlias } from './member-reach';
import { pathDistance, Tier, tierOf, USUAL_EDITS } from './name-distance';
import type { Found, Search } from '../search';

export interface NameQuery {
  qualifiers: readonly string[];
  /** Empty for all the members of what the qualifiers name. */
  name: string;
  filter: KindFilter | null;
  isQuoted: boolean;
}

/** `ptr::read` is the module's function before it is the method of raw pointers, whose doc alias is `ptr`. */
const DOC_ALIAS_DISTANCE = 0.02;
/** Their weights set each tier further from the next than any two items of one tier are from each other. */
const TIER_FEATURES: Partial<Record<Tier, Feature>> = {
  [Tier.Alias]: 'doc alias',
  [Tier.Prefix]: 'name begins so',
  [Tier.Substring]: 'name contains it',
  [Tier.Typo]: 'name misspelt',
};
/** Entries looked at for each row that is wanted, where a path or a filter turns most of them down. */
const SCAN_PER_ROW = 150;
/** Holders whose whole import paths one query may trace. After that, a holder's own name must fit the qualifier. */
const MAX_TRACED_HOLDERS = 300;
const MAX_ALIASES_EXPANDED = 200;

export function searchNames(search: Search, query: NameQuery): Found<Hit> {
  return new NameSearch(search, query).run();
}

class NameSearch {
  private readonly hits = new Map<ItemId | string, Hit>();
  private readonly folded: string;
  private readonly qualifiers: string[];
  private readonly maxPathEdits: number;
  private readonly distances = new Map<ItemId, number | undefined>();
  private readonly fittingNames = new Map<string, boolean>();
  private readonly wanted: number;
  private readonly aliased: number[];
  private named: Set<number> | undefined;
  private scans: number;
  private traced = 0;
  /** Rows that are sure to stay above any of a later tier. */
  private good = 0;
  private more = false;

  constructor(
    private readonly search: Search,
    private readonly query: NameQuery,
  ) {
    this.folded = foldName(query.name);
    this.qualifiers = query.qualifiers.map((segment) => segment.toLowerCase());
    this.maxPathEdits = query.isQuoted ? 0 : Math.ceil(query.qualifiers.join('').length / 3);
    this.aliased = this.qualifiers.slice(-1).flatMap((last) => primitivesByAlias(search, last));
    this.wanted = search.limit + 10;
    this.scans = SCAN_PER_ROW * this.wanted;
  }

  run(): Found<Hit> {
    const { folded, query, search } = this;
    const crates = search.knowledge.index.crates.filter((crate) => search.ranker.mayAdmitFrom(crate));
    if (this.qualifiers.length) this.addMembers();
    if (folded) {
      this.eachCrate(crates, (crate, visit) => visit(crate.names.find(folded), Tier.Exact, 0));
      if (!query.isQuoted) this.addInexact(crates);
    }
    return { hits: search.ranker.order([...this.hits.values()], search.limit), more: this.more, exhausted: false };
  }

  private addInexact(crates: LinkedCrate[]): void {
    const { folded } = this;
    this.eachCrate(crates, ({ names }, visit) => names.eachWithPrefix(folded, (at) => visit(at, Tier.Prefix, 0)));
    this.eachCrate(crates, ({ names }, visit) => names.eachContaining(folded, (at) => visit(at, Tier.Substring, 0)));
    for (const limit of new Set([Math.min(allowedEdits(folded), USUAL_EDITS), allowedEdits(folded)])) {
      if (!limit || (limit > USUAL_EDITS && this.hits.size)) continue;
      this.eachCrate(crates, ({ names }, visit) =>
        names.eachNear(folded, limit, false, (at) => {
          const name = names.name(at);
          const edits = editDistance(folded, name, limit);
          if (edits <= limit && !name.includes(folded)) visit(at, Tier.Typo, edits);
        }),
      );
    }
  }

  /** Runs one tier, unless earlier ones filled the list. Each crate has a share, so that none crowds out the rest. */
  private eachCrate(
    crates: LinkedCrate[],
    run: (crate: LinkedCrate, visit: (at: number, tier: Tier, edits: number) => boolean) => void,
  ): void {
    if (this.good >= this.wanted || this.scans <= 0) return void (this.more = true);
    const { index } = this.search.knowledge;
    for (const crate of crates) {
      const isNear = crate.isStd || crate.entry.scope === 'workspace';
      const share = isNear ? this.wanted : Math.ceil(this.wanted / Math.sqrt(Math.max(1, crates.length / 8)));
      let taken = 0;
      let sunk = 0;
      run(crate, (at, tier, edits) => {
        if (at < 0) return false;
        for (const entry of crate.names.entries(at)) {
          if (taken >= share || (this.scans-- <= 0 && tier !== Tier.Exact)) return !(this.more = true);
          const isSunk = !this.qualifiers.length && (crate.columns.flags[entry] & Flag.InTraitImpl) !== 0;
          if (isSunk && sunk++ >= share - this.good) {
            this.more = true;
            continue;
          }
          const { id, spelling, isAlias, isRenamed } = index.nameEntry(crate, entry);
          // A doc alias is for its whole word.
          if (isAlias && tier !== Tier.Exact && this.folded.length < 3) continue;
          const distance = this.distance(id);
          if (distance === undefined) continue;
          const hit = this.add(id, spelling, distance, isAlias && tier === Tier.Exact ? Tier.Alias : tier, edits);
          if (!hit) continue;
          if (isAlias || isRenamed) hit.alias = spelling;
          if (isAlias && tier !== Tier.Exact) hit.cost.add('doc alias');
          if (isSunk) hit.cost.add('one of many impls');
          else taken++;
          if (!isSunk && distance === 0) this.good++;
        }
        return true;
      });
    }
  }

  /** What the types and modules that the qualifiers name hold, or can reach through `Deref` and their traits. */
  private addMembers(): void {
    const { index } = this.search.knowledge;
    const { folded, query } = this;
    const tiers = new Map<string, ReturnType<typeof tierOf>>();
    const matches = (name: string): ReturnType<typeof tierOf> => {
      if (!folded) return { tier: Tier.Exact, edits: 0 };
      if (!tiers.has(name)) tiers.set(name, tierOf(foldName(name), folded, query.isQuoted));
      return tiers.get(name);
    };
    for (const { item, through, owner, note, impl } of membersInReach(
      this.search,
      query.qualifiers,
      (name) => matches(name) !== undefined,
    )) {
      const name = index.name(item);
      const match = matches(name);
      const distance = this.distanceOf(through);
      const hit = match && distance !== undefined && this.add(item, name, distance, match.tier, match.edits, owner);
      if (hit && impl) hit.impl = impl;
      if (hit && note) Object.assign(hit, { note }).cost.add('indirect');
    }
  }

  private add(
    item: ItemId,
    spelling: string,
    distance: number,
    tier: Tier,
    edits: number,
    owner?: number,
  ): Hit | undefined {
    const { knowledge, ranker, words } = this.search;
    const { index } = knowledge;
    const { name, filter } = this.query;
    const key = owner === undefined ? item : `${owner} ${item}`;
    const kind = index.kind(item);
    const flags = index.flags(item);
    if (this.hits.has(key) || flags & Flag.Positional || !passesFilter(filter, kind, flags) || !ranker.admits(item))
      return undefined;
    const cost = ranker.newCost().add('path', distance).add('name edits', edits);
    const tierFeature = TIER_FEATURES[tier];
    if (tierFeature) cost.add(tierFeature);
    if (name) cost.add('name length', Math.abs(spelling.length - name.length));
    if (tier !== Tier.Typo && !spelling.replaceAll('_', '').includes(name.replaceAll('_', ''))) {
      // Capitals are typed on purpose; a name all in lower case may just be quick typing.
      if (name !== name.toLowerCase()) cost.add('lacks your capitals');
      else cost.add(spelling === spelling.toUpperCase() ? 'all capitals' : 'has capitals');
    }
    cost.add('member', !this.qualifiers.length && isMemberKind(kind));
    if (!name && flags & Flag.InTraitImpl) cost.add('indirect');
    const hit = new Hit(
      item,
      'name',
      ranker.addItemCosts(cost, item).add('words missing by name', words.missing(item)),
    );
    hit.owner = owner;
    this.hits.set(key, hit);
    return hit;
  }

  /** How far the qualifiers are from the path before the item's name. */
  private distance(item: ItemId): number | undefined {
    if (!this.qualifiers.length) return 0;
    const { index, paths } = this.search.knowledge;
    const owner = index.owner(item);
    const isMember = isMemberKind(index.kind(item));
    if (this.traced >= MAX_TRACED_HOLDERS && !this.distances.has(owner) && !this.hasFittingName(owner))
      return undefined;
    if (isMember) return this.distanceOf(owner);
    this.traced++;
    const own = paths.of(item);
    const modules = new Set([own.module, owner, ...paths.all(item).map(({ module }) => module)]);
    const distances = [...modules].flatMap((module) =>
      module === NO_ITEM ? [] : (this.distanceOf(module, module !== own.module) ?? []),
    );
    return distances.length ? Math.min(...distances) : undefined;
  }

  private hasFittingName(holder: ItemId): boolean {
    const name = this.search.knowledge.index.name(holder);
    let fits = this.fittingNames.get(name);
    if (fits === undefined) {
      fits = pathDistance([name.toLowerCase()], this.qualifiers.slice(-1), this.maxPathEdits) !== undefined;
      this.fittingNames.set(name, fits);
    }
    return fits || this.names(holder);
  }

  /** A path other than the best one counts only if it was typed exactly. */
  private distanceOf(holder: ItemId, isExact = false): number | undefined {
    const key = isExact ? -holder : holder;
    if (this.distances.has(key)) return this.distances.get(key);
    this.traced++;
    const { index, paths } = this.search.knowledge;
    const lower = (segments: readonly string[]): string[] => segments.map((segment) => segment.toLowerCase());
    const best = lower(paths.of(holder).segments);
    const isPrimitive = index.kind(holder) === Kind.Primitive;
    let distance = pathDistance(
      isPrimitive ? ['std', ...best] : best,
      this.qualifiers,
      isExact ? 0 : this.maxPathEdits,
    );
    if (distance !== 0 && isPrimitive && this.aliased.includes(holder)) {
      if (this.qualifiers.length === 1 || isStdCrate(this.qualifiers[0])) distance = DOC_ALIAS_DISTANCE;
    } else if (distance !== 0 && (this.qualifiers.length > 1 || this.names(holder))) {
      const others = [paths.definition(holder), ...paths.all(holder).map(({ segments }) => segments)];
      const isTyped = (path: readonly string[]): boolean => pathDistance(lower(path), this.qualifiers, 0) === 0;
      if (this.names(holder) && this.qualifiers.length === 1) distance = 0;
      else if (others.some(isTyped)) distance = 0;
    }
    this.distances.set(key, distance);
    return distance;
  }

  /** Whether the last qualifier is a name for the type: its own, an alias's or a renaming `use`'s. */
  private names(holder: ItemId): boolean {
    const { index, types } = this.search.knowledge;
    const last = this.query.qualifiers[this.qualifiers.length - 1];
    this.named ??= new Set(
      index
        .typesNamed(last)
        .map(({ head }, at) =>
          at < MAX_ALIASES_EXPANDED && types.isAlias(head) ? (types.definition(head).body[0]?.head ?? head) : head,
        ),
    );
    return this.named.has(holder);
  }
}

function isMemberKind(kind: Kind): boolean {
  return (
    (kind >= Kind.Method && kind <= Kind.Variant) || kind === Kind.AssociatedConstant || kind === Kind.AssociatedType
  );
}
