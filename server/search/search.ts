// What the parts of a search share.
import type { Knowledge } from '../index/knowledge';
import type { ItemId } from '../index/linked-crate';
import type { Viewpoint } from '../index/viewpoint';
import type { SearchParams } from '../protocol';
import type { NameResolver } from '../query/resolve-names';
import type { QuerySyntax } from '../query/syntax';
import { Habits } from '../ranking/habits';
import { Priors } from '../ranking/priors';
import type { Ranker } from '../ranking/ranker';
import { type Term, TermMap } from '../types/term';
import { CandidateFinder } from './calls/call-candidates';
import { CallKeys } from './calls/call-keys';
import { type CallMatch, CallMatcher } from './calls/call-match';
import { MethodLookup } from './calls/method-lookup';
import { findOperators, type Operator } from './calls/operators';
import type { Value } from './calls/value';
import { Adapters } from './expressions/adapters';
import { Catalog } from './expressions/catalog';
import type { Goal } from './expressions/goal';
import { SignatureCache } from './signature-cache';
import type { Words } from './words/words';

const MAX_KEPT = { values: 1500, goals: 150, matches: 8000 };

/** Kept between queries. It saves time, and never changes an answer. */
export class SearchCache {
  readonly signatures: SignatureCache;
  readonly habits: Habits;
  readonly priors: Priors;
  readonly matcher: CallMatcher;
  readonly lookup: MethodLookup;
  readonly adapters: Adapters;
  readonly values = new TermMap<Value>();
  readonly goals = new TermMap<Goal>();
  /** Null where the call does not fit. */
  readonly matches = new Map<string, CallMatch | null>();
  private readonly typeIds = new TermMap<number>();
  private lastTypeId = 0;
  private callKeys: CallKeys | undefined;
  private finder: CandidateFinder | undefined;
  private functions: Catalog | undefined;
  private operatorTable: ReadonlyMap<ItemId, Operator> | undefined;

  constructor(readonly knowledge: Knowledge) {
    this.signatures = new SignatureCache(knowledge);
    this.habits = new Habits(knowledge);
    this.priors = new Priors(knowledge, this.habits);
    this.matcher = new CallMatcher(knowledge.solver);
    this.lookup = new MethodLookup(knowledge);
    this.adapters = new Adapters(knowledge);
  }

  get keys(): CallKeys {
    return (this.callKeys ??= new CallKeys(this.knowledge));
  }

  get candidates(): CandidateFinder {
    return (this.finder ??= new CandidateFinder(this.knowledge.index.crates, this.keys.index));
  }

  get catalog(): Catalog {
    return (this.functions ??= new Catalog(this.knowledge, this.keys, this.candidates, this.habits, this.signatures));
  }

  get operators(): ReadonlyMap<ItemId, Operator> {
    return (this.operatorTable ??= findOperators(this.knowledge.index));
  }

  /** A number for a type, to put in the key of a cache. */
  idOf(type: Term): number {
    return this.typeIds.get(type) ?? this.typeIds.add(type, ++this.lastTypeId);
  }

  /** Call between queries. */
  trim(): void {
    this.signatures.trim();
    this.functions?.trim();
    if (this.goals.size > MAX_KEPT.goals) this.goals.clear();
    if (this.values.size <= MAX_KEPT.values && this.matches.size <= MAX_KEPT.matches) return;
    this.values.clear();
    this.matches.clear();
    this.typeIds.clear();
  }
}

export interface Search {
  knowledge: Knowledge;
  memory: SearchCache;
  params: SearchParams;
  limit: number;
  query: QuerySyntax;
  names: NameResolver;
  viewpoint: Viewpoint;
  ranker: Ranker;
  words: Words;
}

export interface Found<Result> {
  hits: Result[];
  /** There are matches that were not looked for, because enough were found. */
  more: boolean;
  exhausted: boolean;
}
