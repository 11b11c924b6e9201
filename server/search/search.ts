// What the parts of a search share.
import type { Knowledge } from '../index/knowledge';
import type { Viewpoint } from '../index/viewpoint';
import type { SearchParams } from '../protocol';
import type { NameResolver } from '../query/resolve-names';
import type { QuerySyntax } from '../query/syntax';
import { Holds, type Term, TermMap } from '../types/term';
import { CandidateFinder } from './calls/call-candidates';
import { CallKeys } from './calls/call-keys';
import { makeOffer, type Offer } from './calls/offer';
import { Priors } from '../ranking/priors';
import type { Ranker } from '../ranking/ranker';
import { SignatureCache } from './signature-cache';
import type { Words } from './words/words';

const MAX_KEPT_OFFERS = 150;

/** Kept between queries. It saves time, and never changes an answer. */
export class Memory {
  readonly signatures: SignatureCache;
  readonly priors: Priors;
  private readonly offers = new TermMap<Offer>();
  private callKeys: CallKeys | undefined;
  private finder: CandidateFinder | undefined;

  constructor(readonly knowledge: Knowledge) {
    this.signatures = new SignatureCache(knowledge);
    this.priors = new Priors(knowledge);
  }

  get keys(): CallKeys {
    return (this.callKeys ??= new CallKeys(this.knowledge));
  }

  get candidates(): CandidateFinder {
    return (this.finder ??= new CandidateFinder(this.knowledge.index.crates, this.keys.index));
  }

  offer(type: Term): Offer {
    const { solver } = this.knowledge;
    if (type.holds & Holds.Rigid && solver.hasAssumptions) return makeOffer(solver, type);
    return this.offers.get(type) ?? this.offers.add(type, makeOffer(solver, type));
  }

  /** Call between queries. */
  trim(): void {
    this.signatures.trim();
    if (this.offers.size > MAX_KEPT_OFFERS) this.offers.clear();
  }
}

export interface Search {
  knowledge: Knowledge;
  memory: Memory;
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
