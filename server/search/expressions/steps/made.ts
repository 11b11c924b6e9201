// An argument or a receiver made from nothing: `Ordering::SeqCst`, `&mut rand::rng()`, `ThreadPoolBuilder::new()`.
// It adds something that the user did not say, so it must be what people usually put there, or the only thing that fits.
import { hashText } from '../../../index/hash';
import type { ItemId } from '../../../index/linked-crate';
import { Flag, Kind } from '../../../model/crate';
import { UNFIT } from '../../../ranking/priors';
import { Head, isFloat, isNumeric } from '../../../types/heads';
import { hasVariableFrom } from '../../../types/inference';
import { Form } from '../../../types/records';
import { equal, innerHead, named, Tag, type Term, UNIT, withoutReferences } from '../../../types/term';
import { type CallMatch, isProved } from '../../calls/call-match';
import { callNode } from '../call-node';
import type { Entry } from '../catalog';
import type { Context } from '../context';
import { Idea } from '../ideas';
import { type Node, withStep } from '../node';
import type { Attempt } from './call';

const MOST_CONSTANTS = 2;
const MOST_MAKERS = 3;
/** A constant is usual if it is passed in at least one of this many calls. */
const USUAL_ONE_IN = 4;
/** A constructor with this many uses is known well enough that a sequence never seen is not written. */
const WELL_KNOWN = 8;

export function mayBeMade(context: Context, entry: Entry, slot: number): boolean {
  return (
    context.knowledge.usage.constants(entry.item, slot).length > 0 ||
    makersFor(context, entry, slot, entry.parameterKeys[slot]).length > 0 ||
    isOperand(context, entry, slot) ||
    takesUnit(context, entry, slot) ||
    // The wanted type may say what a bare `T` is.
    (slot > 0 && entry.parameterKeys[slot] === Head.Any && !entry.crate.isStd)
  );
}

export function madeArguments(attempt: Attempt, call: CallMatch, slot: number): Node[] {
  const { entry, frontier, isLast } = attempt;
  const { context, goal } = frontier;
  const { habits } = context.memory;
  const parameter = withoutReferences(call.parameters[slot]);
  const made: Node[] = [];
  const isNamed = context.hasWord(entry.item);
  // Which number to add, or to compare with, is never a matter of habit.
  const { inputs } = call.callable;
  const isOperator = (context.memory.operators.get(entry.item)?.form ?? 'index') !== 'index';
  const isArithmetic = isOperator || (inputs.length === 2 && equal(inputs[0], inputs[1]));
  const usual = isArithmetic ? [] : context.knowledge.usage.constants(entry.item, slot);
  for (const { literal, item, count } of usual.slice(0, MOST_CONSTANTS)) {
    if (!isNamed && count * USUAL_ONE_IN < habits.uses(entry.item)) break;
    const node = item === undefined ? literalNode(context, literal ?? '', parameter) : itemNode(context, item);
    if (!node || (slot === 0 && item === undefined)) continue;
    node.cost.add('constant argument').add('unusual constant', habits.constantRarity(entry.item, count));
    made.push(node);
  }

  const unit = takesUnit(context, entry, slot) ? literalNode(context, '()', parameter) : undefined;
  unit?.cost.add('made argument');
  if (unit) made.push(unit);

  // An operator's usual constants are those of other types.
  const isUnusual = usual.length > 0 && !isOperand(context, entry, slot);
  if (isUnusual && entry.crate.isStd) return made;
  let key = parameter.tag === Tag.Named ? parameter.head : entry.parameterKeys[slot];
  // In `Instant::now() + a0` the left operand has the wanted type.
  if (isLast && parameter.tag === Tag.Variable && isOperand(context, entry, slot)) key = innerHead(goal.wanted.type);
  for (const maker of makersFor(context, entry, slot, key).slice(0, MOST_MAKERS)) {
    const node = made.some(({ trail }) => trail[0] === maker) ? undefined : itemNode(context, maker);
    // A constant that people use is as good a start as a constructor, as `UNIX_EPOCH` is beside `now()`.
    if (habits.uses(maker) > 0 && context.knowledge.index.signature(maker)?.form === Form.Value)
      node?.cost.add('constant', -1);
    node?.cost
      .add('made argument')
      .add('constant argument', isUnusual)
      .add('unusual constant', isUnusual && habits.constantRarity(entry.item, 0));
    if (node) made.push(node);
  }
  return made;
}

/** A library implements its trait for `()` so that a caller can say "none", as for a statement's parameters. */
function takesUnit({ knowledge: { index, types } }: Context, { item, parameterKeys }: Entry, slot: number): boolean {
  const key = parameterKeys[slot];
  const home = index.crateOf(item);
  const isOwnTrait = types.isTrait(key) && home?.isStd === false && index.crateOf(key) === home;
  return slot > 0 && isOwnTrait && types.impls(key, innerHead(UNIT)).length > 0;
}

/** Whether it is the left operand of one of std's operators, which takes many types and whose result depends on it. */
function isOperand(
  { knowledge: { index, types } }: Context,
  { item, arity, resultKeys, crate }: Entry,
  slot: number,
): boolean {
  return slot === 0 && arity === 2 && resultKeys[0] === Head.Any && crate.isStd && types.isTrait(index.owner(item));
}

/** std's own types are made only as receivers. As arguments they would be empty strings and vectors, which say nothing. */
function makersFor(context: Context, entry: Entry, slot: number, key: number): ItemId[] {
  const { item } = entry;
  const { index, usage, types } = context.knowledge;
  const { catalog, habits } = context.memory;
  if (key < Head.FirstDefinition) return [];
  const isOfStd = index.crateOf(key)?.isStd ?? true;
  if (isOfStd && (slot > 0 || types.isTrait(key))) return [];
  // A type with a `Default` is made empty, and adding to that is no conversion.
  const isStartingPoint = isOperand(context, entry, slot) && !types.impls(types.lang.default, key).length;
  // One constant among several has a meaning of its own, and is no blank to build on.
  const isBlank = (maker: Entry): boolean =>
    ![Kind.Constant, Kind.AssociatedConstant].includes(index.kind(maker.item)) ||
    habits.uses(maker.item) > 0 ||
    (catalog.makersOf(key).length === 1 && !types.impls(types.lang.default, key).length);
  const isLikely = (maker: Entry): boolean =>
    isStartingPoint ||
    habits.follows(maker.item, item) > 0 ||
    (!isOfStd && (slot > 0 || (isBlank(maker) && (!usage.covers(item) || habits.uses(maker.item) < WELL_KNOWN))));
  const makers = catalog
    .makersOf(key)
    .filter(isLikely)
    .map((maker) => maker.item)
    .sort((a, b) => habits.follows(b, item) - habits.follows(a, item));
  // A builder with no `new` starts from its default.
  const isBuilder = !isOfStd && slot === 0 && entry.resultKeys[0] === key && !types.inherentMembers(key).has('new');
  const start = isBuilder && !makers.length ? types.impls(types.lang.default, key).at(0)?.member('default') : undefined;
  return start ? [start] : makers;
}

export function itemNode(context: Context, given: ItemId): Node | undefined {
  const { memory, search, knowledge } = context;
  const item = knowledge.index.constructorOf(given) ?? given;
  const signature = knowledge.index.signature(item);
  if (
    !signature ||
    signature.inputs.length ||
    memory.priors.flags(item) & (UNFIT | Flag.Private) ||
    !search.ranker.isReachable(item)
  )
    return undefined;
  const call = context.matchItem(item, []);
  if (!call || !isProved(call) || hasVariableFrom(call.output, 0)) return undefined;
  const { node, isValid } = callNode(context, item, call, []);
  node.calls = 0;
  node.operations = 0;
  return isValid ? node : undefined;
}

function literalNode(context: Context, text: string, parameter: Term): Node | undefined {
  const type = literalType(context, text, parameter);
  return type && withStep(context.leaf({ kind: 'constant', text }, type), Idea.Constant - (hashText(text) & 0xffff));
}

function literalType({ knowledge: { types }, usize }: Context, text: string, parameter: Term): Term | undefined {
  if (text === '()') return UNIT;
  if (text === '..') return named(types.lang.rangeFull);
  if (text === 'true' || text === 'false') return named(Head.Bool);
  if (!/^\d+(\.\d+)?$/.test(text)) return undefined;
  const hasPoint = text.includes('.');
  if (parameter.tag === Tag.Variable) return hasPoint ? undefined : usize;
  const fits = parameter.tag === Tag.Named && isNumeric(parameter.head) && isFloat(parameter.head) === hasPoint;
  return fits && Number(text) < 128 ? parameter : undefined;
}
