// Chains of two calls, searched from both ends. Forwards, the calls that take the inputs give a set of
// middle types; backwards, the calls that give the wanted type are grouped by what they take. A call
// whose result could be anything (`from`, `collect`, `Some`) gets its middle type from the second call.
import type { ItemId, LinkedCrate } from '../../index/linked-crate';
import { isUnsized } from '../../types/builtin-impls';
import { Head, isNumeric } from '../../types/heads';
import { canonical } from '../../types/inference';
import { Form, SignatureFlag } from '../../types/records';
import { equal, Holds, innerHead, isUnit, Tag, type Term, TermMap, withoutReferences } from '../../types/term';
import { type Candidate, firstItem, inputKey, resultKey } from './call-candidates';
import { Delivery, type Fit, type Wanted } from './call-match';
import type { CallSearch } from './call-search';
import { type Callable, isTraitArgument, unseenParams } from './callable';
import { foldChains } from './chain-folding';
import { addConversionBonus } from '../../ranking/fit-cost';
import { Hit, type Step } from '../hit';
import { borrowsFromFirst } from './lifetimes';
import { Borrow, type Offer } from './offer';
import { UNFIT } from '../../ranking/priors';

/** One end of a chain, and what its best item costs before any match. */
interface Link extends Candidate {
  item: ItemId;
  prior: number;
}

interface FirstCall {
  link: Link;
  fit: Fit;
  cost: number;
}

/** On top of the costs of both calls. */
const CHAIN_COST = 0.3;
/** `a.f().g()` reads better than `g(a.f())`. */
const NESTED_CALL_COST = 0.7;
/** A number or a flag keeps little of what it was made from. */
const NARROW_MIDDLE_COST = 3.5;
/** The first call is listed by itself already, with its result wrapped. */
const UNWRAP_COST = 2;
const LIMITS = {
  inputs: 3,
  candidates: 400,
  firstCalls: 160,
  middles: 20,
  secondsPerMiddle: 14,
  wantedMiddles: 8,
  itemsPerLink: 3,
};

/** `singles` are the items already listed: a chain that ends in one only takes a detour to it. */
export function findChains(calls: CallSearch, singles: ReadonlySet<ItemId>): Hit[] {
  const count = calls.offers.length;
  if (count === 0 || count > LIMITS.inputs || calls.offers.some(({ heads }) => !heads)) return [];
  const positions = calls.inputs;
  const hits: Hit[] = [];
  // The first call takes one input, or else all of them.
  for (const taken of count > 1 ? [positions, ...positions.map((at) => [at])] : [positions]) {
    new ChainSearch(calls, taken, singles, hits).run();
  }
  return foldChains(calls.search.knowledge.index, hits);
}

class ChainSearch {
  private readonly rest: number[];
  private readonly firstOffers: Offer[];
  private readonly restOffers: Offer[];
  private readonly wanted: Wanted;

  constructor(
    private readonly calls: CallSearch,
    private readonly taken: number[],
    private readonly singles: ReadonlySet<ItemId>,
    private readonly hits: Hit[],
  ) {
    this.rest = calls.inputs.filter((at) => !taken.includes(at));
    this.firstOffers = taken.map((at) => calls.offers[at]);
    this.restOffers = this.rest.map((at) => calls.offers[at]);
    this.wanted = { type: calls.wanted.type, goals: calls.wanted.goals, isLenient: false };
  }

  run(): void {
    const { keys } = this.calls.search.memory;
    const output = keys.ofWanted(this.wanted, true);
    const seconds = this.links(this.restOffers, this.wanted, 1).filter(
      (link) => output.accepts(resultKey(link)) && this.isTellingEnd(link),
    );
    if (!seconds.length) return;
    const { inference } = this.calls.search.knowledge.solver;
    const mark = inference.mark();
    const anything: Wanted = { type: inference.fresh(), goals: [], isLenient: false };
    const firsts = this.links(this.firstOffers, anything, 0);
    const open: Link[] = [];
    const middles = this.forwards(firsts, anything, open);
    inference.rollBack(mark);

    const byKey = new Map<number, Link[]>();
    for (const link of seconds) {
      for (let at = 0; at < link.arity; at++) {
        const key = inputKey(link, at);
        if (!byKey.get(key)?.push(link)) byKey.set(key, [link]);
      }
    }
    let joined = 0;
    for (const group of middles) if (joined < LIMITS.middles && this.joinForwards(group, byKey)) joined++;
    this.joinBackwards(open, seconds);
  }

  private links(offers: Offer[], wanted: Wanted, missing: number): Link[] {
    const { search } = this.calls;
    const { memory, words } = search;
    const query = {
      inputs: offers.map((offer) => memory.keys.ofOffer(offer)),
      output: memory.keys.ofWanted(wanted, true),
      leastMissing: missing,
      mostMissing: missing,
      quota: LIMITS.candidates,
      allowsVague: true,
    };
    const heads = offers.concat(this.firstOffers).flatMap((offer) => offer.heads ?? []);
    const isNear = (crate: LinkedCrate): boolean =>
      crate.entry.scope !== 'transitive' || heads.some((head) => crate.has(head));
    const links: Link[] = [];
    for (const candidate of memory.candidates.find(query, isNear).list) {
      const item = words.stems.length ? this.itemsOf(candidate)[0] : firstItem(candidate);
      if (item === undefined || !this.isFit(item)) continue;
      const { crate, signature, arity } = candidate;
      links.push({ crate, signature, arity, item, prior: this.priorOf(item) });
    }
    return links.sort((a, b) => a.prior - b.prior);
  }

  /** Not `into`, which only repeats `from`; nor an operator, which would join any middle value to any input. */
  private isTellingEnd(link: Link): boolean {
    const { keys } = this.calls.search.memory;
    let telling = 0;
    while (telling < link.arity && keys.isTelling(inputKey(link, telling))) telling++;
    if (telling === link.arity && resultKey(link) !== Head.Any) return true;
    const callable = this.callable(link);
    if (hasUnseenTraitArgument(callable)) return false;
    return !(
      link.arity > 1 &&
      withoutReferences(callable.output).tag === Tag.Projection &&
      callable.signature.flags & SignatureFlag.InTrait
    );
  }

  private isFit(item: ItemId): boolean {
    const { knowledge, memory, ranker } = this.calls.search;
    return !(knowledge.index.flags(item) & UNFIT) && !(memory.priors.flags(item) & UNFIT) && ranker.isListable(item);
  }

  private priorOf(item: ItemId): number {
    const { memory, words } = this.calls.search;
    return memory.priors.total(item) + (words.stems.length ? words.cost(item) : 0);
  }

  /** The best few with a signature. */
  private itemsOf(candidate: Candidate): ItemId[] {
    const items = this.calls.itemsOf(candidate).filter((item) => this.isFit(item));
    return items.sort((a, b) => this.priorOf(a) - this.priorOf(b)).slice(0, LIMITS.itemsPerLink);
  }

  /** The first calls by their result's type, the best first. Those whose result is not theirs to say go to `open`. */
  private forwards(firsts: Link[], anything: Wanted, open: Link[]): FirstCall[][] {
    const { matcher, search, budget } = this.calls;
    const byType = new TermMap<FirstCall[]>();
    const groups: FirstCall[][] = [];
    for (const link of firsts.slice(0, LIMITS.firstCalls)) {
      if (budget.isSpent) break;
      const callable = this.callable(link);
      const unseen = unseenParams(callable);
      if (hasUnseenTraitArgument(callable) || (unseen.length && callable.signature.form === Form.Constructor)) continue;
      if (ignoresValues(callable) && !search.words.isInAny(link.item)) continue;
      const result = withoutReferences(callable.output);
      if (callable.isWrapping || (result.tag === Tag.Param && unseen.includes(result.head))) {
        open.push(link);
        continue;
      }
      const fit = matcher.match(callable, this.firstOffers, anything);
      if (!fit) continue;
      if (withoutReferences(fit.output).tag === Tag.Variable) {
        open.push(link);
      } else if (this.isWorthPassing(fit.output, link)) {
        const cost =
          this.calls.stepCost(link.item, fit).total + search.words.cost(link.item) + this.middleCost(fit.output);
        const key = canonical(fit.output);
        const group = byType.get(key) ?? byType.add(key, (groups[groups.length] = []));
        group.push({ link, fit, cost });
      }
    }
    for (const group of groups) group.sort((a, b) => a.cost - b.cost);
    return groups.sort((a, b) => a[0].cost - b[0].cost);
  }

  /** Not if it is nothing, or what the user has or wants already; unless their words ask for this very call. */
  private isWorthPassing(middle: Term, { item }: Link): boolean {
    if (isUnit(middle) || innerHead(middle) === Head.Never || equal(middle, this.wanted.type)) return false;
    const isAtHand = this.firstOffers.some(({ places }) =>
      places.some(({ type }) => equal(type, withoutReferences(middle))),
    );
    return !isAtHand || this.firstOffers.length > 1 || this.calls.search.words.isInAny(item);
  }

  private middleCost(middle: Term): number {
    const isNarrow = (type: Term): boolean => isNumeric(innerHead(type)) || innerHead(type) === Head.Bool;
    return isNarrow(middle) && !this.firstOffers.some(({ type }) => isNarrow(type)) ? NARROW_MIDDLE_COST : 0;
  }

  private joinForwards(group: FirstCall[], byKey: Map<number, Link[]>): boolean {
    const { search, reading, budget } = this.calls;
    const { inference } = search.knowledge.solver;
    const mark = inference.mark();
    const middle = search.memory.offer(inference.freshen(group[0].fit.output, reading.variableCount));
    const filter = search.memory.keys.ofOffer(middle);
    const seconds = new Set<Link>();
    for (const [key, links] of byKey) if (filter.accepts(key)) for (const link of links) seconds.add(link);
    let joined = 0;
    for (const second of [...seconds].sort((a, b) => a.prior - b.prior)) {
      if (joined >= LIMITS.secondsPerMiddle || budget.isSpent) break;
      const fit = this.matchSecond(second, middle);
      if (!fit) continue;
      joined++;
      const type = middleOf(fit);
      for (const first of group) {
        const isSettled = !(first.fit.output.holds & Holds.Variable);
        this.add(first.link, isSettled ? first.fit : this.matchFirst(first.link, type), second, fit);
      }
    }
    inference.rollBack(mark);
    return joined > 0;
  }

  private joinBackwards(open: Link[], seconds: Link[]): void {
    const { search, budget } = this.calls;
    const { solver, types } = search.knowledge;
    let tried = 0;
    for (const second of open.length ? seconds : []) {
      if (tried >= LIMITS.wantedMiddles || budget.isSpent) break;
      if (resultKey(second) === Head.Any || types.isTrait(resultKey(second))) continue;
      const mark = solver.inference.mark();
      const unknown = search.memory.offer(solver.inference.fresh());
      const asked = this.calls.matcher.match(this.callable(second), [unknown, ...this.restOffers], this.wanted);
      solver.inference.rollBack(mark);
      if (!asked) continue;
      const parameter = middleOf(asked);
      const type =
        parameter.tag === Tag.Reference && !isUnsized(types, parameter.args[0]) ? parameter.args[0] : parameter;
      if (type.holds & Holds.Variable || !this.isWorthPassing(type, second)) continue;
      tried++;
      const fit = this.matchSecond(second, search.memory.offer(type));
      if (fit) for (const first of open) this.add(first, this.matchFirst(first, type), second, fit);
    }
  }

  private matchFirst(link: Link, middle: Term): Fit | undefined {
    const { inference } = this.calls.search.knowledge.solver;
    const mark = inference.mark();
    const type = inference.freshen(middle, this.calls.reading.variableCount);
    const fit = this.calls.matcher.match(this.callable(link), this.firstOffers, { type, goals: [], isLenient: false });
    inference.rollBack(mark);
    return fit && !(fit.delivery & Delivery.Reborrowed) ? fit : undefined;
  }

  private matchSecond(link: Link, middle: Offer): Fit | undefined {
    const fit = this.calls.matcher.match(this.callable(link), [middle, ...this.restOffers], this.wanted);
    return fit &&
      isSound(fit) &&
      !isLost(fit) &&
      !borrowsFromFirst(this.calls.search.knowledge.types, fit) &&
      !equal(middleOf(fit), fit.output)
      ? fit
      : undefined;
  }

  private add(first: Link, firstFit: Fit | undefined, second: Link, secondFit: Fit): void {
    const { calls } = this;
    if (!firstFit || !isSound(firstFit) || (firstFit.output.holds & Holds.Variable && !calls.reading.variableCount))
      return;
    const { ranker, words } = calls.search;
    for (const firstDeclared of this.itemsOf(first)) {
      for (const secondDeclared of this.itemsOf(second)) {
        const [before, item] = [
          calls.implementation(firstDeclared, firstFit),
          calls.implementation(secondDeclared, secondFit),
        ];
        if ((this.singles.has(item) && !words.isInAny(before)) || !(ranker.admits(before) || ranker.admits(item)))
          continue;
        const cost = calls.stepCost(before, firstFit).include(calls.stepCost(item, secondFit));
        cost
          .add('chain', CHAIN_COST + this.middleCost(firstFit.output) + (this.unwraps(secondFit) ? UNWRAP_COST : 0))
          .add('meaning', calls.reading.cost);
        if (!(secondFit.callable.signature.flags & SignatureFlag.Receiver)) cost.add('chain', NESTED_CALL_COST);
        // `u64::from(n)` is hardly a step at all.
        if (firstFit.callable.output.tag === Tag.Param)
          addConversionBonus(cost, calls.search.knowledge.index, before, firstFit);
        const steps: Step[] = [
          { item: before, fit: firstFit, inputs: this.taken },
          { item, fit: secondFit, inputs: [-1, ...this.rest] },
        ];
        this.hits.push(Hit.ofCall('chain', cost.add('words', words.cost(before, item)), steps, calls.reading));
      }
    }
  }

  /** Whether it only gets at the value inside an `Option` or a `Result`, as `unwrap` does, or `from_iter`. */
  private unwraps(fit: Fit): boolean {
    const { option, result } = this.calls.search.knowledge.index.lang;
    const { inputs, output } = fit.callable;
    const isWrapped = [option, result].includes(innerHead(middleOf(fit)));
    return (
      isWrapped && inputs.length === 1 && (output.tag === Tag.Param || withoutReferences(inputs[0]).tag === Tag.Param)
    );
  }

  private callable({ crate, signature }: Link): Callable {
    return this.calls.search.memory.signatures.callable(crate, signature);
  }
}

const isSound = ({ progress, isUndetermined }: Fit): boolean => !progress.stuck.length && !isUndetermined;
const middleOf = ({ arguments: given, output }: Fit): Term =>
  given.find((argument) => argument?.input === 0)?.type ?? output;

/** All that the call does is change the middle value, which nobody keeps. */
function isLost({ arguments: given, output }: Fit): boolean {
  return (
    isUnit(output) &&
    given.some(
      (argument) =>
        argument?.input === 0 && argument.view.borrow === Borrow.Mutable && argument.offer.type.tag !== Tag.Reference,
    )
  );
}

/** Like `size_of_val`, it takes any value and gives none of it back, so nothing after it is made from the value. */
function ignoresValues({ isWrapping, output }: Callable): boolean {
  return isWrapping && !(output.holds & Holds.Param);
}

/** Code would have to spell out the trait's argument, as in `<String as Into<PathBuf>>::into`. */
function hasUnseenTraitArgument(callable: Callable): boolean {
  return unseenParams(callable).some((head) => isTraitArgument(callable, { tag: Tag.Param, head }));
}
