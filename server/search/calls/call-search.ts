// Single calls: the functions that the compiler would accept for one reading of a query.
import type { ItemId } from '../../index/linked-crate';
import type { Reading } from '../../query/resolve-reading';
import type { Budget } from '../budget';
import { type Candidate, firstItem, inputKey } from './call-candidates';
import { CallMatcher, Delivery, type Fit, type Wanted } from './call-match';
import type { Cost } from '../../ranking/cost';
import { addConversionBonus, addFitCosts, addMissingCost } from '../../ranking/fit-cost';
import { Hit } from '../hit';
import type { Offer } from './offer';
import { UNFIT } from '../../ranking/priors';
import type { Search } from '../search';

/** A query that gives a bound means it to matter. */
const UNUSED_BOUND_COST = 3;
const MAX_MISSING_FROM_OPEN_QUERY = 3;
const BEGGED_TRAIT_COST = 4;
const ASYNC_MISMATCH_COST = 1.5;
/** Items listed for one signature. Generated code can have thousands with the same one. */
const MIN_ITEMS_PER_SIGNATURE = 50;

/** Making one takes over the solver for its reading, until the next one is made. */
export class CallSearch {
  readonly offers: Offer[];
  /** The places of all the offers. */
  readonly inputs: number[];
  readonly wanted: Wanted;
  readonly matcher: CallMatcher;
  /** Whether some crate had more candidates than were looked at. */
  more = false;

  constructor(
    readonly search: Search,
    readonly reading: Reading,
    readonly budget: Budget,
  ) {
    const { solver } = search.knowledge;
    solver.inference.rollBack(0);
    solver.inference.freshList(reading.variableCount);
    solver.assume(reading.assumptions);
    this.offers = reading.inputs.map((type) => search.memory.offer(type));
    this.inputs = this.offers.map((_, at) => at);
    this.wanted = { type: reading.output, goals: reading.goals, isLenient: true };
    this.matcher = new CallMatcher(solver, budget);
  }

  /** The query names no result, or no inputs. */
  get isOpen(): boolean {
    return !this.search.query.outputs?.length || this.offers.length === 0;
  }

  /** The calls that take just the inputs, and if those are few, the calls that need more. */
  find(quota: number): Hit[] {
    const { search, offers } = this;
    const { memory } = search;
    const inputs = offers.map((offer) => memory.keys.ofOffer(offer));
    const output = memory.keys.ofWanted(this.wanted, offers.length > 0);
    const mostMissing = this.isOpen && offers.length ? MAX_MISSING_FROM_OPEN_QUERY : 1;
    const { list, isWhole } = memory.candidates.find({
      inputs,
      output,
      leastMissing: 0,
      mostMissing,
      quota,
      allowsVague: false,
    });
    this.more ||= !isWhole;
    const hits: Hit[] = [];
    for (const candidate of list) if (candidate.arity === offers.length) this.addHits(candidate, hits);
    if (!this.isOpen && hits.length >= search.limit) return hits;
    for (const candidate of list) if (candidate.arity > offers.length) this.addHits(candidate, hits);
    return hits;
  }

  private addHits(candidate: Candidate, hits: Hit[]): void {
    const { search, reading, offers } = this;
    const { memory, ranker, knowledge } = search;
    if (this.budget.isSpent || !this.isWorthMatching(candidate)) return;
    const fit = this.matcher.match(
      memory.signatures.callable(candidate.crate, candidate.signature),
      offers,
      this.wanted,
    );
    if (!fit) return;
    const isPartial = fit.missing > 0 || (fit.delivery & (Delivery.Wrapped | Delivery.Discarded)) !== 0;
    for (const item of this.itemsOf(candidate, fit)) {
      if (!ranker.admits(item)) continue;
      const cost = this.stepCost(item, fit).add('meaning', reading.cost);
      addMissingCost(cost, fit.missing, this.isOpen);
      if (!this.isOpen) addConversionBonus(cost, knowledge.index, item, fit);
      if (reading.assumptions.length && !fit.progress.usesAssumption) cost.add('unused bound', UNUSED_BOUND_COST);
      // The wanted trait would be had from an argument that has it already.
      if (fit.missing && reading.goals.length && fit.progress.stuck.length) cost.add('unproved', BEGGED_TRAIT_COST);
      if (search.query.async && !(fit.delivery & Delivery.Awaited)) cost.add('not async', ASYNC_MISMATCH_COST);
      hits.push(Hit.ofCall(isPartial ? 'partial' : 'adapted', cost, [{ item, fit, inputs: this.inputs }], reading));
    }
  }

  /** A function that fits any type and is not for everyday use would only be matched to be thrown away. */
  private isWorthMatching(candidate: Candidate): boolean {
    const { memory, ranker } = this.search;
    const item = firstItem(candidate);
    if (!ranker.isListable(item)) return false;
    if (!(memory.priors.flags(item) & UNFIT)) return true;
    // The last of these keys is the result's.
    for (let at = 0; at <= candidate.arity; at++) if (memory.keys.isTelling(inputKey(candidate, at))) return true;
    return false;
  }

  stepCost(item: ItemId, fit: Fit): Cost {
    const { ranker, knowledge } = this.search;
    const cost = ranker.newCost();
    addFitCosts(cost, fit, knowledge.index.name(item), knowledge.types, this.reading.variableCount > 0);
    return ranker.addItemCosts(cost, item);
  }

  /** The items with a signature. A trait's member gives way to the impl's own, where the call goes to one. */
  itemsOf({ crate, signature }: Candidate, fit?: Fit): ItemId[] {
    const { index } = this.search.knowledge;
    const { signatureItemStarts: starts, signatureItems } = crate.columns;
    const end = Math.min(
      starts[signature + 1],
      starts[signature] + Math.max(MIN_ITEMS_PER_SIGNATURE, this.search.limit),
    );
    const items: ItemId[] = [];
    for (let at = starts[signature]; at < end; at++) {
      const item = crate.base + signatureItems[at];
      // Only the compiler may call a destructor.
      if (index.owner(item) !== index.lang.drop) items.push(fit ? this.implementation(item, fit) : item);
    }
    return items;
  }

  implementation(item: ItemId, { impl }: Fit): ItemId {
    const { index } = this.search.knowledge;
    return impl?.member(index.name(item)) ?? item;
  }
}
