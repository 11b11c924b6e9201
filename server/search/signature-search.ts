// A query with types on one or both sides of an arrow: its matches as written, its calls and its chains, as one list.
import type { ItemId } from '../index/linked-crate';
import { foldName } from '../index/name-table';
import { type Pattern, type QueryPattern, toPatterns } from '../query/resolve-pattern';
import { MAX_MEANING_COST, type Reading, toReadings } from '../query/resolve-reading';
import { Flag } from '../model/crate';
import { innerHead, type Term } from '../types/term';
import { Budget } from './budget';
import { CallSearch } from './calls/call-search';
import { findChains } from './calls/chains';
import { addSizeCost, addWrittenCosts } from '../ranking/fit-cost';
import { Hit } from './hit';
import type { Found, Search } from './search';
import { Words } from './words/words';
import { searchWritten } from './written/written-search';

/** Steps for a search with the usual limit; a higher limit raises them in proportion. */
const STEPS = { written: 40_000, calls: 6_000, chains: 5_000 };
const USUAL_LIMIT = 50;
const BRIEF_SCALE = 0.15;
const NARROWED_SCALE = 3;
const CANDIDATES_PER_CRATE = 800;
/** The compiler would not take it as the query has it, or its types were too vague to tell. */
const NOT_CALLABLE_COST = 1;
/** Who writes variables is likely to be spelling out a signature. */
const AS_WRITTEN_BONUSES = { concrete: 0.4, generic: 1.2 };
/** With a call cheaper than this, nobody wants two. */
const GOOD_CALL_COST = 3;
/** A call cheaper than this goes before any chain. */
const FAIR_CALL_COST = 5;
const BEHIND_SINGLE_COST = 0.4;
/** Above this a call that is no match as written is noise. */
const MAX_ADAPTED_COST = 11;
/** A row that is there only because rustdoc has it. */
const COPY_COST = 10;
const TYPE_AS_VARIABLE_COST = 15;
const OTHER_NAME_COST = 1.5;

/** A brief search has a fraction of the budget, and makes no chains. */
export function searchSignatures(search: Search, effort: 'full' | 'brief' = 'full'): Found<Hit> {
  const { query, names, knowledge, params, limit, ranker } = search;
  const scale =
    effort === 'brief' ? BRIEF_SCALE : Math.max(1, limit / USUAL_LIMIT) * (isNarrowed(search) ? NARROWED_SCALE : 1);
  const patterns = toPatterns(query, names, knowledge.index.lang);
  for (const pattern of patterns[0].inputs.concat(patterns[0].outputs)) noteNamed(search, pattern);
  const [written, asVariables] = patterns
    .slice(params.asWritten ? -1 : 0)
    .map((pattern) => findWritten(search, pattern, scale));
  const readings = toReadings(query, names, knowledge);
  const called = findCalls(search, readings, scale);

  const merged = merge(search, written.hits, asVariables?.hits ?? [], called.hits);
  const named = withPastedName(search, merged);
  const singles = named.length ? named : merged;
  for (const hit of singles) {
    if (!hit.steps && readings.length) hit.cost.add('not callable', NOT_CALLABLE_COST);
    hit.cost.add('words', search.words.cost(hit.item));
  }

  const budget = new Budget(STEPS.chains);
  const mayChain = effort === 'full' && !params.asWritten && readings.length && query.outputs?.length && !named.length;
  const chains = mayChain ? chainsIfNeeded(search, readings[0], singles, budget) : [];
  return {
    hits: ranker.order(singles.concat(chains), limit),
    more: written.more || called.more,
    exhausted:
      written.exhausted || called.exhausted || (budget.isSpent && singles.every(({ match }) => match === 'partial')),
  };
}

/** One hit for each item. Where it matches both ways, it has the highlights of one and the call of the other. */
function merge({ params, names }: Search, written: Hit[], asVariables: Hit[], calls: Hit[]): Hit[] {
  const hits = new Map<ItemId, Hit>();
  for (const hit of written) hits.set(hit.item, hit);
  for (const hit of asVariables) {
    if (hits.has(hit.item)) continue;
    hit.match = 'partial';
    hit.cost.add('meaning', TYPE_AS_VARIABLE_COST);
    hits.set(hit.item, hit);
  }
  const bonus = names.variables.length ? AS_WRITTEN_BONUSES.generic : AS_WRITTEN_BONUSES.concrete;
  for (const call of calls) {
    const twin = hits.get(call.item);
    if (!twin) {
      if (!params.asWritten && call.cost.total <= MAX_ADAPTED_COST) hits.set(call.item, call);
      continue;
    }
    const isExact = twin.match === 'exact';
    if (isExact && call.match === 'partial') continue;
    // A signature that is the query itself is not too general for it.
    const isQuery = isExact && twin.cost.total + NOT_CALLABLE_COST < call.cost.total;
    const cost = params.asWritten || isQuery ? twin.cost : call.cost;
    if (!params.asWritten) cost.add('generality', isQuery ? NOT_CALLABLE_COST : 0).add('as written', -bonus);
    if (isExact) call.match = 'exact';
    call.written = twin.written;
    call.cost = cost;
    hits.set(call.item, call);
  }
  return [...hits.values()];
}

function chainsIfNeeded(search: Search, reading: Reading, singles: Hit[], budget: Budget): Hit[] {
  const whole = singles.filter(({ match }) => match !== 'partial');
  const best = whole.reduce((least, { cost }) => Math.min(least, cost.total), Infinity);
  if (best < GOOD_CALL_COST || isAnsweredAsWritten(search, reading, whole)) return [];
  const chains = findChains(new CallSearch(search, reading, budget), new Set(whole.map(({ item }) => item)));
  const lead = best - (chains[0]?.cost.total ?? Infinity);
  if (best < FAIR_CALL_COST && lead >= 0) for (const { cost } of chains) cost.add('chain', lead + BEHIND_SINGLE_COST);
  return chains;
}

function isAnsweredAsWritten({ query, names, knowledge, memory }: Search, reading: Reading, hits: Hit[]): boolean {
  if (query.words.length) return false;
  // An unstable answer is as good as any for an unstable type, or to someone who is browsing.
  const isUnstable = (type: Term): boolean => (knowledge.index.flags(innerHead(type)) & Flag.Unstable) !== 0;
  const takesAny =
    reading.variableCount > 0 || names.variables.length > 0 || [reading.output, ...reading.inputs].some(isUnstable);
  const unfit = Flag.Deprecated | (takesAny ? 0 : Flag.Unstable | Flag.OtherPlatform);
  return hits.some(({ match, item }) => match === 'exact' && !(memory.priors.flags(item) & unfit));
}

function noteNamed(search: Search, { heads, generics }: Pattern): void {
  heads?.forEach((cost, head) => cost <= MAX_MEANING_COST && search.ranker.noteNamed(head));
  for (const each of generics) noteNamed(search, each);
}

/** Words or a name pick out rows that the usual order would not reach. */
function isNarrowed({ query }: Search): boolean {
  return query.words.length > 0 || query.functionName !== null;
}

export function findWritten(search: Search, pattern: QueryPattern, scale: number): Found<Hit> {
  const { knowledge, memory, ranker } = search;
  const hits: Hit[] = [];
  const budget = new Budget(STEPS.written * scale);
  const isWhole = searchWritten(pattern, {
    knowledge,
    signatures: memory.signatures,
    budget,
    enough: (search.params.asWritten ? 16 : 4) * USUAL_LIMIT * scale,
    admitsCrate: (crate) => ranker.mayAdmitFrom(crate),
    found(item, match) {
      if (!ranker.admits(item)) return false;
      const cost = ranker.newCost();
      const { missing, isWrapped } = addWrittenCosts(cost, match, pattern);
      if (search.params.asWritten) addSizeCost(cost, match);
      else if (knowledge.index.flags(item) & Flag.Copy) cost.add('repeat', COPY_COST);
      const hit = new Hit(item, missing || isWrapped ? 'partial' : 'exact', ranker.addItemCosts(cost, item));
      hit.written = match;
      hits.push(hit);
      return true;
    },
  });
  return { hits, more: !isWhole, exhausted: budget.isSpent };
}

/** The cheapest call for each item. */
function findCalls(search: Search, readings: Reading[], scale: number): Found<Hit> {
  const budget = new Budget(STEPS.calls * scale);
  const best = new Map<ItemId, Hit>();
  let more = false;
  for (const reading of readings) {
    const calls = new CallSearch(search, reading, budget);
    const hits = calls.find(CANDIDATES_PER_CRATE * scale);
    for (const hit of hits) if (hit.cost.total < (best.get(hit.item)?.cost.total ?? Infinity)) best.set(hit.item, hit);
    more ||= calls.more;
  }
  return { hits: [...best.values()], more, exhausted: budget.isSpent };
}

/** The hits with a pasted signature's name. If there are none it was the user's own, and costs the rest as a hint. */
function withPastedName({ query, knowledge }: Search, hits: Hit[]): Hit[] {
  const { index } = knowledge;
  if (query.functionName === null) return [];
  const wanted = foldName(query.functionName);
  const named = hits.filter(({ item }) => foldName(index.name(item)).includes(wanted));
  const hint = new Words(knowledge, [query.functionName]);
  for (const { item, cost } of named.length ? named : hits) {
    if (foldName(index.name(item)) !== wanted) cost.add('name', named.length ? OTHER_NAME_COST : hint.cost(item) / 3);
  }
  return named;
}
