// The functions that can take a type or give one, the most used first. None of this depends on the query, so it is kept.
import type { Knowledge } from '../../index/knowledge';
import type { ItemId, LinkedCrate } from '../../index/linked-crate';
import { CallKey } from '../../index/signature-table';
import { Flag, Kind } from '../../model/crate';
import { WEIGHTS } from '../../ranking/cost';
import type { Habits } from '../../ranking/habits';
import { UNFIT } from '../../ranking/priors';
import { Head } from '../../types/heads';
import { SignatureFlag } from '../../types/records';
import { positionalCount, Tag, type Term, withoutReferences } from '../../types/term';
import type { Candidate, CandidateFinder } from '../calls/call-candidates';
import type { CallKeys, KeyFilter } from '../calls/call-keys';
import type { Value } from '../calls/value';
import type { SignatureCache } from '../signature-cache';

/** A function, field or constant, known by its call keys. Its signature is decoded only when it is tried. */
export interface Entry extends Candidate {
  item: ItemId;
  parameterKeys: number[];
  /** The result's key, then that of what awaiting it gives, then that of what is inside its `Option` or `Result`. */
  resultKeys: number[];
  /** Roughly what a call to it costs. */
  cost: number;
  /** Like `Some` and `size_of_val`, it fits a value of any type. */
  takesAnything: boolean;
  isUsed: boolean;
  /** A bit for each parameter that an argument can be made for, and for each that none can. Set when first asked. */
  fillable: number;
  unfillable: number;
}

/** An entry, and roughly what it costs to call on one type. */
export interface Use {
  entry: Entry;
  cost: number;
  /** How it takes the value: by its very type, by a trait that the type has, or as it would take nearly any other. */
  by: 'type' | 'trait' | 'anything';
  /** A bit for each parameter that may take the value. */
  slots: number;
  /** These two repeat what the entry says, so that thousands of uses can be passed over without a look at theirs. */
  standing: Standing;
  /** The key of the type that it returns, perhaps in a future or a `Result`. */
  lastKey: number;
}

export const enum Standing {
  Usual,
  /** It is of a dependency. */
  Library,
  /** It is one of std's traits or generic functions, and is seldom used. */
  Rare,
  /** It fits nearly anything, and is seldom used. */
  FarFetched,
}

function standingOf({ crate, isUsed, takesAnything }: Entry, by: Use['by']): Standing {
  const isUnused = !isUsed && !takesAnything;
  if (isUnused && by === 'anything') return Standing.FarFetched;
  if (crate.isStd) return isUnused && by !== 'type' ? Standing.Rare : Standing.Usual;
  return crate.entry.scope === 'workspace' ? Standing.Usual : Standing.Library;
}

const MAX_ARITY = 4;
const SIGNATURES_PER_CRATE = 2500;
/** Generated code can have thousands of items with one signature. */
const ITEMS_PER_SIGNATURE = 24;
const LEAST_USES = 3;
const MAX_KEPT_LISTS = 200;
const MAX_KEPT_SIGNATURES = 30_000;

export class Catalog {
  private readonly entries = new Map<number, Entry[]>();
  private readonly usesByKeys = new Map<string, Use[]>();
  private readonly besideAnything = new WeakMap<readonly Use[], Use[]>();
  private near: Set<LinkedCrate | undefined> | undefined;
  private makersByKey: Map<number, Entry[]> | undefined;
  private readonly makersByTrait = new Map<number, Entry[]>();

  constructor(
    private readonly knowledge: Knowledge,
    private readonly keys: CallKeys,
    private readonly finder: CandidateFinder,
    private readonly habits: Habits,
    private readonly signatures: SignatureCache,
  ) {}

  /** What can be done with a value. A function that takes it as a bare `T` beside other arguments is found from those. */
  usesOf(value: Value, filter: KeyFilter): readonly Use[] {
    const name = filter.keys?.join();
    if (name === undefined || !value.heads) return [];
    let uses = this.usesByKeys.get(name);
    if (uses) return uses;
    const { heads } = value;
    uses = [];
    for (const entry of this.find([filter], this.keys.anything, MAX_ARITY - 1, heads)) {
      if (entry.arity > 1 && !takesByKey(entry, filter)) continue;
      let rarity = Infinity;
      for (const head of heads) rarity = Math.min(rarity, this.habits.rarityOn(entry.item, head));
      const byTrait = entry.parameterKeys.some((key) => !this.keys.isWeak(key) && filter.accepts(key));
      const by = entry.parameterKeys.some((key) => heads.includes(key)) ? 'type' : byTrait ? 'trait' : 'anything';
      uses.push({
        entry,
        by,
        slots: slotsFor(entry, filter),
        standing: standingOf(entry, by),
        lastKey: entry.resultKeys[entry.resultKeys.length - 1],
        cost: entry.cost + (rarity === Infinity ? 0 : WEIGHTS['rare on type'] * rarity),
      });
    }
    uses.sort((a, b) => a.cost - b.cost || a.entry.item - b.entry.item);
    this.usesByKeys.set(name, uses);
    return uses;
  }

  /** Those of a value's uses that also take a bare `T`. */
  usesBesideAnything(value: Value, filter: KeyFilter): readonly Use[] {
    const all = this.usesOf(value, filter);
    let uses = this.besideAnything.get(all);
    if (!uses) {
      uses = all.filter(({ entry }) => entry.arity > 1 && entry.parameterKeys.includes(Head.Any));
      this.besideAnything.set(all, uses);
    }
    return uses;
  }

  /** The functions whose result, or what is inside it, has one of the filter's own keys. */
  producersOf(filter: KeyFilter): Entry[] {
    const gives = (key: number): boolean => key !== Head.Any && filter.accepts(key);
    return this.find([], filter, MAX_ARITY, filter.heads ?? [])
      .filter(({ resultKeys }) => resultKeys.some(gives))
      .sort(byCost);
  }

  /** The constants and the functions without parameters that give a type with this head, or with this trait. */
  makersOf(key: number): readonly Entry[] {
    const byKey = (this.makersByKey ??= this.findMakers());
    const { types, index } = this.knowledge;
    if (!types.isTrait(key)) return byKey.get(key) ?? [];
    let makers = this.makersByTrait.get(key);
    if (!makers) {
      // Only a crate that names a trait is searched for its types, which keeps this short.
      const crates = index.cratesNaming(key).filter(({ isStd }) => !isStd);
      const hasTrait = (head: number): boolean =>
        crates.some((crate) => crate.has(head)) && this.keys.ofHeads([head]).accepts(key);
      makers = [...byKey].flatMap(([head, entries]) => (hasTrait(head) ? entries : [])).sort(byCost);
      this.makersByTrait.set(key, makers);
    }
    return makers;
  }

  /** Call between queries. */
  trim(): void {
    if (this.usesByKeys.size > MAX_KEPT_LISTS || this.entries.size > MAX_KEPT_SIGNATURES) this.usesByKeys.clear();
    if (this.entries.size > MAX_KEPT_SIGNATURES) this.entries.clear();
  }

  private findMakers(): Map<number, Entry[]> {
    const byKey = new Map<number, Entry[]>();
    const isNominal = (key: number): boolean => key >= Head.FirstDefinition && !this.knowledge.types.isTrait(key);
    const key = (candidate: Candidate): number => resultKeysOf(candidate)[0];
    for (const entry of this.find([], this.keys.anything, 0, [], (each) => isNominal(key(each))).sort(byCost))
      if (!byKey.get(entry.resultKeys[0])?.push(entry)) byKey.set(entry.resultKeys[0], [entry]);
    return byKey;
  }

  private find(
    inputs: KeyFilter[],
    output: KeyFilter,
    mostMissing: number,
    heads: readonly number[],
    admits?: (candidate: Candidate) => boolean,
  ): Entry[] {
    const near = (this.near ??= nearCrates(this.knowledge));
    const query = { inputs, output, leastMissing: 0, mostMissing, quota: SIGNATURES_PER_CRATE, allowsVague: true };
    const { list } = this.finder.find(query, (crate) => near.has(crate) || heads.some((head) => crate.has(head)));
    const entries: Entry[] = [];
    for (const candidate of list) if (!admits || admits(candidate)) entries.push(...this.entriesOf(candidate));
    return entries;
  }

  private entriesOf(candidate: Candidate): Entry[] {
    const { crate, signature, arity } = candidate;
    let entries = this.entries.get(crate.base + signature);
    if (entries) return entries;
    entries = [];
    const { signatureItemStarts: starts, signatureItems, callKeys, callKeyStarts } = crate.columns;
    const parameterKeys: number[] = [];
    for (let at = 0; at < arity; at++)
      parameterKeys.push(crate.link(callKeys[callKeyStarts[signature] + CallKey.First + at]));
    const resultKeys = resultKeysOf(candidate);
    const takesAnything =
      arity > 0 && parameterKeys.every((key) => this.keys.isWeak(key)) && this.fitsAnyType(candidate);
    const end = Math.min(starts[signature + 1], starts[signature] + ITEMS_PER_SIGNATURE);
    for (let at = starts[signature]; at < end; at++) {
      const item = crate.base + signatureItems[at];
      if (!this.isEveryday(item, parameterKeys)) continue;
      const cost =
        WEIGHTS.call +
        WEIGHTS['outside workspace'] +
        WEIGHTS.rare * this.habits.rarity(this.knowledge.index.declaration(item));
      entries.push({
        crate,
        signature,
        arity,
        item,
        parameterKeys,
        resultKeys,
        cost,
        takesAnything,
        isUsed: this.habits.uses(item) >= LEAST_USES,
        fillable: 0,
        unfillable: 0,
      });
    }
    this.entries.set(crate.base + signature, entries);
    return entries;
  }

  /** A trait's method is left to its impls, and a bound with arguments, as `Into<String>`, does say something. */
  private fitsAnyType({ crate, signature }: Candidate): boolean {
    const { inputs, predicates, signature: written } = this.signatures.callable(crate, signature);
    const isWeak = (bound: Term): boolean =>
      bound.tag !== Tag.Trait ||
      bound.head === this.knowledge.index.lang.sized ||
      (!positionalCount(bound) && this.keys.isWeak(bound.head));
    return (
      !(written.flags & SignatureFlag.InTrait) &&
      inputs.every((input) => withoutReferences(input).tag === Tag.Param) &&
      predicates.every(({ args }) => isWeak(args[1]))
    );
  }

  /** An unsafe function is everyday code only for someone who holds a raw pointer. */
  private isEveryday(item: ItemId, parameterKeys: number[]): boolean {
    const { index } = this.knowledge;
    const flags = index.flags(item);
    if (flags & UNFIT & ~Flag.Unsafe || (flags & Flag.Unsafe && !parameterKeys.includes(Head.Pointer))) return false;
    if (flags & Flag.Private && index.crateOf(item)?.entry.scope !== 'workspace') return false;
    return index.kind(item) !== Kind.Static && index.owner(item) !== index.lang.drop;
  }
}

/** Whether one of its parameters takes the value by its type or by a bound. */
export function takesByKey({ parameterKeys }: Entry, filter: KeyFilter): boolean {
  for (let at = 0; at < parameterKeys.length; at++)
    if (parameterKeys[at] !== Head.Any && filter.accepts(parameterKeys[at])) return true;
  return false;
}

export function slotsFor({ parameterKeys }: Entry, filter: KeyFilter): number {
  let slots = 0;
  for (let at = 0; at < parameterKeys.length; at++) if (filter.accepts(parameterKeys[at])) slots |= 1 << at;
  return slots;
}

const byCost = (a: Entry, b: Entry): number => a.cost - b.cost || a.item - b.item;

function resultKeysOf({ crate, signature, arity }: Candidate): number[] {
  const { callKeys, callKeyStarts } = crate.columns;
  const start = callKeyStarts[signature];
  const keys: number[] = [];
  for (let at = 0; at < callKeys[start + CallKey.ResultCount]; at++)
    keys.push(crate.link(callKeys[start + CallKey.First + arity + at]));
  return keys;
}

/** The crates that the user's code can name, and those whose items these re-export. */
function nearCrates({ index }: Knowledge): Set<LinkedCrate | undefined> {
  const near = new Set<LinkedCrate | undefined>(index.crates.filter(({ entry }) => entry.scope !== 'transitive'));
  for (const crate of near) {
    if (crate && !crate.isStd)
      for (const target of crate.columns.exportTargets) near.add(index.crateOf(crate.link(target)));
  }
  return near;
}
