// A query with types on one or both sides of an arrow: its matches as written, its single calls and its longer
// expressions, as one list.
import type { ItemId } from '../index/linked-crate';
import { foldName } from '../index/name-table';
import { Flag } from '../model/crate';
import { type Pattern, type QueryPattern, toPatterns } from '../query/resolve-pattern';
import { MAX_MEANING_COST, type Reading, toReadings } from '../query/resolve-reading';
import { CEILING } from '../ranking/confidence';
import { WEIGHTS } from '../ranking/cost';
import { judgeRows } from '../ranking/doubt';
import { addSignatureSize, addWrittenFeatures } from '../ranking/match-features';
import { sortByCost } from '../ranking/ranker';
import { chooseRows } from '../ranking/rows';
import { innerHead } from '../types/term';
import { Budget } from './budget';
import { isWhole } from './calls/call-match';
import { findCalls } from './calls/call-search';
import { Context } from './expressions/context';
import { itemsOf } from './expressions/expression';
import { findExpressions } from './expressions/expression-search';
import { countBits, type Node } from './expressions/node';
import { chooseSyntax } from './expressions/syntax';
import { bestCost, Hit } from './hit';
import type { Found, Search } from './search';
import { isSettled } from './settled';
import { Words } from './words/words';
import { searchWritten } from './written/written-search';

/** Steps for a search with the usual limit. A higher limit raises the first two in proportion. */
const STEPS = { written: 40_000, calls: 6_000, expressions: 780, secondTry: 3_600 };
/** A quick fix wants only the likely expressions, which are the first to be found. */
const STEPS_FOR_LIKELY = 210;
const USUAL_LIMIT = 50;
const BRIEF_SCALE = 0.15;
const NARROWED_SCALE = 3;
const CANDIDATES_PER_CRATE = 800;

export interface FoundSignatures extends Found<Hit> {
  /** The query names its inputs and its result, and no expression is likely to be what it asks for. */
  isUnanswered: boolean;
  /** Some expression that was found fits the types, though it may not be shown. */
  fitsTypes: boolean;
  /** How many doubtful rows are left out. */
  heldBack: number;
}

/** A brief search has a fraction of the budget, and finds single calls only. */
export function searchSignatures(search: Search, effort: 'full' | 'brief' = 'full'): FoundSignatures {
  const { query, names, knowledge, params, limit, ranker } = search;
  const scale =
    effort === 'brief' ? BRIEF_SCALE : Math.max(1, limit / USUAL_LIMIT) * (isNarrowed(search) ? NARROWED_SCALE : 1);
  const patterns = toPatterns(query, names, knowledge.index.lang);
  for (const pattern of patterns[0].inputs.concat(patterns[0].outputs)) noteNamed(search, pattern);
  const [written, asVariables] = patterns
    .slice(params.asWritten ? -1 : 0)
    .map((pattern) => findWritten(search, pattern, scale));
  const readings = toReadings(query, names, knowledge);

  const isClosed = !params.asWritten && !!query.outputs?.length && query.inputs.length > 0 && readings.length > 0;
  // In a less likely meaning, arguments that were left off would stand for whatever the query wants.
  const isTried = ({ variableCount, isLoose }: Reading): boolean =>
    !isClosed || isLoose || variableCount <= readings[0].variableCount;
  const called = findAllCalls(search, readings.filter(isTried), scale);
  const merged = merge(search, written.hits, asVariables?.hits ?? [], called.hits).filter(
    ({ item }) => !query.takesNothing || !knowledge.index.signature(item)?.inputs.length,
  );
  const named = withPastedName(search, merged);
  const singles = named.length ? named : merged;
  for (const hit of singles) {
    const flags = hit.written ? search.memory.priors.flags(hit.item) : 0;
    hit.isHidden = (flags & Flag.Hidden) !== 0;
    hit.isUnstable = (flags & Flag.Unstable) !== 0;
    hit.cost.add(isClosed ? 'not callable' : 'not called', !hit.node && readings.length > 0);
    hit.cost.add(
      'other meaning',
      isClosed && hit.reading !== undefined && hit.reading !== readings[0] && !hit.reading.isLoose,
    );
    chargeForWords(search, hit, search.words.matches(hit.item));
  }

  const mayCompose =
    isClosed && effort === 'full' && !named.some(({ isWhole }) => isWhole) && !isSettled(search, readings[0], singles);
  const question = {
    reading: isClosed ? readings[0] : undefined,
    wordsCost: WEIGHTS['words missing'] * search.words.missingFrom([]),
    namesFunction: search.words.namesFunction(),
    wantsAll: limit > USUAL_LIMIT,
  };
  const answerWithin = (steps: number): { composed?: Composed; all: Hit[]; rows: Hit[] } => {
    const composed = mayCompose ? compose(search, readings[0], bestCost(singles), steps) : undefined;
    const all = composed ? singles.concat(named.length ? usingAny(composed.hits, named) : composed.hits) : singles;
    return { composed, all, rows: params.asWritten ? all : chooseRows(all, question) };
  };
  const first = answerWithin(params.leastConfidence ? STEPS_FOR_LIKELY : STEPS.expressions);
  const triesAgain = !first.rows.length && !params.leastConfidence && first.composed?.mayFindMore;
  const { composed, all, rows } = triesAgain ? answerWithin(STEPS.secondTry) : first;
  const isUnanswered = mayCompose && !rows.some((hit) => hit.isWhole || hit.isCompound || hit.match === 'exact');
  // At a place in the user's code there are other signs of what is meant, and a floor of confidence.
  const isJudged = (isClosed || (!!query.takesNothing && !params.asWritten)) && !params.inputs && !question.wantsAll;
  if (isJudged && readings.length) judgeRows(sortByCost(rows), readings[0], knowledge.types);
  const ordered = ranker.order(rows, limit + rows.filter(({ isDoubtful }) => isDoubtful).length);
  const shown = query.showsDoubtful ? ordered : ordered.filter(({ isDoubtful }) => !isDoubtful);
  return {
    hits: shown.slice(0, limit + 1),
    heldBack: ordered.length - shown.length,
    more: written.more || called.more,
    exhausted: written.exhausted || called.exhausted || (isUnanswered && !!composed?.isCutShort),
    isUnanswered,
    fitsTypes: all.some(({ isWhole, cost, wordsCost }) => isWhole && cost.total - wordsCost <= CEILING),
  };
}

/** One hit for each item. Where it matches both ways, it has the highlights of one and the call of the other. */
function merge({ params, names }: Search, written: Hit[], asVariables: Hit[], calls: Hit[]): Hit[] {
  const hits = new Map<ItemId, Hit>();
  for (const hit of written) hits.set(hit.item, hit);
  for (const hit of asVariables) {
    if (hits.has(hit.item)) continue;
    hit.match = 'partial';
    hit.cost.add('type as variable');
    hits.set(hit.item, hit);
  }
  for (const call of calls) {
    const twin = hits.get(call.item);
    if (!twin) {
      if (!params.asWritten) hits.set(call.item, call);
      continue;
    }
    const isExact = twin.match === 'exact';
    if (isExact && call.match === 'partial') continue;
    // A signature that is the query itself is not too general for it.
    if (params.asWritten) call.cost = twin.cost;
    else if (isExact && call.node?.isVague)
      call.cost = twin.cost.add('call').add('invalid', !call.isWhole && !!call.call && isWhole(call.call));
    // Someone who writes variables is likely to be spelling out a signature.
    const isSpeltOut = names.variables.length > 0 && !call.isObscure;
    if (!params.asWritten) call.cost.add(isSpeltOut ? 'as written with variables' : 'as written');
    if (isExact) call.match = 'exact';
    call.written = twin.written;
    call.isOfOtherMeaning = twin.isOfOtherMeaning;
    hits.set(call.item, call);
  }
  return [...hits.values()];
}

interface Composed {
  hits: Hit[];
  isCutShort: boolean;
  /** The counts guide the search well among std's types. With words or a library's types, a longer one often pays. */
  mayFindMore: boolean;
}

function compose(search: Search, reading: Reading, best: number, steps: number): Composed {
  return Context.run(search, reading, new Budget(steps), (context) => {
    const { nodes, isCutShort } = findExpressions(context, best);
    const mayFindMore = isCutShort && (search.words.list.length > 0 || !context.isAllStd);
    return { hits: nodes.flatMap((node) => toHit(context, node) ?? []), isCutShort, mayFindMore };
  });
}

function toHit(context: Context, node: Node): Hit | undefined {
  const { search, reading, inputs } = context;
  const { expression } = node;
  const items = itemsOf(expression);
  const { crate, scopes } = search.params;
  if ((crate || scopes) && !items.some((item) => search.ranker.admits(item))) return undefined;
  const cost = node.cost.copy().add('meaning', reading.cost);
  cost.add('unused input', inputs.length - countBits(node.used));
  cost.add('needs a path', chooseSyntax(context, expression));
  const match = node.hasGap ? 'partial' : items.length > 1 ? 'chain' : 'adapted';
  const hit = new Hit(items.at(-1) ?? innerHead(node.type), match, cost);
  chargeForWords(search, hit, node.words);
  hit.node = node;
  hit.reading = reading;
  hit.isWhole = !node.hasGap;
  if (expression.kind === 'call' && expression.args.every(({ kind }) => kind === 'input')) hit.call = expression.call;
  return hit;
}

function chargeForWords({ words }: Search, hit: Hit, matches: readonly number[]): void {
  const missing = words.missingFrom(matches);
  hit.words = matches;
  hit.cost.add('words missing', missing);
  hit.wordsCost = WEIGHTS['words missing'] * missing;
}

/** `parse String -> i32` names a function, and the answer is an expression around it. */
function usingAny(hits: Hit[], named: Hit[]): Hit[] {
  return hits.filter(
    ({ node }) => node && itemsOf(node.expression).some((item) => named.some((each) => each.item === item)),
  );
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
  const { knowledge, memory, ranker, params } = search;
  const hits: Hit[] = [];
  const budget = new Budget(STEPS.written * scale);
  const hasAll = searchWritten(pattern, {
    knowledge,
    signatures: memory.signatures,
    budget,
    enough: (params.asWritten ? 16 : 4) * USUAL_LIMIT * scale,
    admitsCrate: (crate) => ranker.mayAdmitFrom(crate),
    found(item, match) {
      if (!ranker.admits(item)) return false;
      const cost = ranker.newCost();
      const { missing, isWrapped } = addWrittenFeatures(cost, match, pattern);
      if (params.asWritten) addSignatureSize(cost, match);
      else cost.add('second listing', (knowledge.index.flags(item) & Flag.Copy) !== 0);
      const hit = new Hit(item, missing || isWrapped ? 'partial' : 'exact', ranker.addItemCosts(cost, item));
      hit.written = match;
      hit.isOfOtherMeaning = match.matched.some(({ node, pattern }) => isOtherMeaning(pattern, node.head));
      hits.push(hit);
      return true;
    },
  });
  return { hits, more: !hasAll, exhausted: budget.isSpent };
}

function isOtherMeaning({ heads }: Pattern, head: number): boolean {
  const cost = heads?.get(head);
  return !!heads && !!cost && cost > Math.min(...heads.values());
}

/** The cheapest call for each item, over all readings. */
function findAllCalls(search: Search, readings: Reading[], scale: number): Found<Hit> {
  const budget = new Budget(STEPS.calls * scale);
  const best = new Map<ItemId, Hit>();
  let more = false;
  for (const reading of readings) {
    Context.run(search, reading, budget, (context) => {
      const found = findCalls(context, CANDIDATES_PER_CRATE * scale);
      more ||= found.more;
      for (const hit of found.hits) {
        if (hit.cost.total >= (best.get(hit.item)?.cost.total ?? Infinity)) continue;
        if (hit.node) hit.cost.add('needs a path', chooseSyntax(context, hit.node.expression));
        best.set(hit.item, hit);
      }
    });
  }
  return { hits: [...best.values()], more, exhausted: budget.isSpent };
}

/** The hits with a pasted signature's name. If there are none it was the user's own, and is a hint for the rest. */
function withPastedName(search: Search, hits: Hit[]): Hit[] {
  const { query, knowledge } = search;
  const { index } = knowledge;
  if (query.functionName === null) return [];
  const wanted = foldName(query.functionName);
  const named = hits.filter(({ item }) => foldName(index.name(item)).includes(wanted));
  for (const { item, cost } of named) cost.add('other name', foldName(index.name(item)) !== wanted);
  if (named.length) return named;
  const words = new Words(knowledge, [query.functionName]);
  for (const { item, cost } of hits) cost.add('name hint', Math.max(0, ...words.matches(item)));
  return named;
}
