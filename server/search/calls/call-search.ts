// Single calls: every function that the compiler would accept for one reading of a query, or would with one more argument.
import type { ItemId } from '../../index/linked-crate';
import { Flag } from '../../model/crate';
import { isIncidental } from '../../ranking/incidental-calls';
import { addMissing } from '../../ranking/match-features';
import { UNFIT } from '../../ranking/priors';
import { callNode } from '../expressions/call-node';
import type { Context } from '../expressions/context';
import { Loan } from '../expressions/node';
import { awaited } from '../expressions/steps/await';
import { Hit } from '../hit';
import type { Found } from '../search';
import { type Candidate, firstItem, inputKey } from './call-candidates';
import { type CallMatch, Delivery, isWhole, type Wanted } from './call-match';
import type { Value } from './value';

const MAX_MISSING_FROM_OPEN_QUERY = 3;
/** Items listed for one signature. Generated code can have thousands with the same one. */
const MIN_ITEMS_PER_SIGNATURE = 50;

/** The calls that take just the inputs, and if those are few, the calls that need more. */
export function findCalls(context: Context, quota: number): Omit<Found<Hit>, 'exhausted'> {
  const { memory, search, reading, isOpen } = context;
  const values = context.inputs.map((input) => context.valueOf(input));
  const wanted: Wanted = { type: reading.output, goals: reading.goals, isLenient: true };
  const { list, isWhole: hasAll } = memory.candidates.find({
    inputs: values.map((value) => memory.keys.ofValue(value)),
    output: memory.keys.ofWanted(wanted, values.length > 0),
    leastMissing: 0,
    mostMissing: isOpen && values.length ? MAX_MISSING_FROM_OPEN_QUERY : 1,
    quota,
    allowsVague: false,
  });
  const hits: Hit[] = [];
  for (const candidate of list)
    if (candidate.arity === values.length) addHits(context, candidate, values, wanted, hits);
  if (isOpen || hits.length < search.limit)
    for (const candidate of list)
      if (candidate.arity > values.length) addHits(context, candidate, values, wanted, hits);
  return { hits, more: !hasAll };
}

function addHits(context: Context, candidate: Candidate, values: Value[], wanted: Wanted, hits: Hit[]): void {
  const { memory, search, budget, knowledge } = context;
  if (budget.isSpent || !isWorthMatching(context, candidate)) return;
  const call = memory.matcher.match(memory.signatures.callable(candidate.crate, candidate.signature), {
    values,
    wanted,
  });
  budget.spend(1 + memory.matcher.attempts);
  if (!call) return;
  const { index } = knowledge;
  const { crate, signature } = candidate;
  const { signatureItemStarts: starts, signatureItems } = crate.columns;
  const end = Math.min(starts[signature + 1], starts[signature] + Math.max(MIN_ITEMS_PER_SIGNATURE, search.limit));
  for (let at = starts[signature]; at < end; at++) {
    const declaration = crate.base + signatureItems[at];
    // A trait's member gives way to the impl's own, where the call goes to one.
    const item = call.impl?.member(index.name(declaration)) ?? declaration;
    // Only the compiler may call a destructor.
    if (index.owner(declaration) !== index.lang.drop && search.ranker.admits(item))
      hits.push(toHit(context, declaration, item, call));
  }
}

function toHit(context: Context, declaration: ItemId, item: ItemId, call: CallMatch): Hit {
  const { search, reading, memory, isOpen } = context;
  const checked = callNode(context, declaration, call, context.inputs);
  const node = call.delivery & Delivery.Awaited ? awaited(context, checked.node, checked.node.type) : checked.node;
  const { cost } = node;
  addMissing(cost, call.missing, isOpen);
  cost.add('meaning', reading.cost);
  cost.add('unused bound', reading.assumptions.length > 0 && !call.progress.usesAssumption);
  // The missing argument would itself need the wanted trait.
  cost.add('takes what it returns', call.missing > 0 && reading.goals.length > 0 && call.progress.stuck.length > 0);
  cost.add('not async', search.query.async && !(call.delivery & Delivery.Awaited));

  const isPartial = call.missing > 0 || (call.delivery & (Delivery.Wrapped | Delivery.Discarded)) !== 0;
  const hit = new Hit(item, isPartial ? 'partial' : 'adapted', cost);
  hit.node = node;
  hit.reading = reading;
  hit.call = call;
  const isAllowed =
    !(node.loans & Loan.Temporary) &&
    !(reading.wantsStatic && node.loans) &&
    !(call.delivery & Delivery.Awaited && search.params.context?.async === false) &&
    !(memory.priors.flags(item) & Flag.OtherPlatform);
  hit.isWhole = isWhole(call) && checked.isValid && isAllowed && !reading.isLoose;
  cost.add('invalid', isWhole(call) && !(checked.isValid && isAllowed));
  hit.isIncidental = hit.isWhole && isIncidental(context, { item: declaration, call, operands: context.inputs });
  hit.isObscure = reading.inputs.length > 1 && !reading.variableCount && memory.habits.isNeverUsed(declaration);
  return hit;
}

/** A function that fits any type and is not for everyday use would only be matched to be thrown away. */
function isWorthMatching({ memory, search }: Context, candidate: Candidate): boolean {
  const item = firstItem(candidate);
  if (!search.ranker.isListable(item)) return false;
  if (!(memory.priors.flags(item) & UNFIT)) return true;
  // The last of these keys is the result's.
  for (let at = 0; at <= candidate.arity; at++) if (memory.keys.isSelective(inputKey(candidate, at))) return true;
  return false;
}
