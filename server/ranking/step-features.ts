// The features of one call inside an expression: how usual it is there, and whether it does more than was asked.
import type { ItemId } from '../index/linked-crate';
import { Flag, Kind } from '../model/crate';
import { type Argument, type CallMatch, isWrapper } from '../search/calls/call-match';
import { needsKnownResult, unseenParams } from '../search/calls/callable';
import { Borrow } from '../search/calls/value';
import {
  isGuard,
  isPrinted,
  isScalar,
  isText,
  lendsToWrite,
  payloadOf,
  picksOneOfMany,
} from '../search/expressions/content';
import type { Context } from '../search/expressions/context';
import { Idea, isConversion } from '../search/expressions/ideas';
import { countBits, isVariable, type Node } from '../search/expressions/node';
import { wrapsByFrom } from '../search/expressions/steps/worth';
import { WORD_IN_PATH } from '../search/words/words';
import { hasLifetime, mayBorrow } from '../types/builtin-impls';
import { Head } from '../types/heads';
import { Form, SignatureFlag } from '../types/records';
import { contains, equal, innerHead, isMutable, isUnit, Tag, UNKNOWN, withoutReferences } from '../types/term';
import type { Habits } from './habits';
import { decodesAnyType, encodesText, isUnheardOf, isUnrelated } from './incidental-calls';

export interface CallStep {
  /** A declaration. */
  item: ItemId;
  idea: number;
  call: CallMatch;
  /** By parameter. */
  operands: readonly (Node | undefined)[];
}

const CONVERSION_NAME = /^(?:try_)?(?:from|into|to|as)_/;

export function addStepFeatures(context: Context, node: Node, step: CallStep): void {
  const { cost, parent } = node;
  const { call, idea, item } = step;
  cost.add('call');
  addHabits(context, node, step);
  if (context.isOpen) return addBrowsing(node, step);
  addRoute(context, node, step);

  const { index } = context.knowledge;
  const { signature } = call.callable;
  const isChained = parent !== undefined && parent.calls > 0;
  cost.add('further call', isChained && idea !== Idea.Unwrap);
  cost.add(
    'nested call',
    isChained &&
      (step.operands[0] !== parent || (!(signature.flags & SignatureFlag.Receiver) && signature.form !== Form.Field)),
  );
  if (call.arguments.length === 1 && !call.missing && call.arguments[0]?.type.tag !== Tag.Rigid) {
    // One conversion is what the query asks for. A second is a step like any other.
    cost.add('plain conversion', isConversion(idea) && !parent?.idea.some(isConversion));
    const isNamed = (step: number): boolean => step > 0 && CONVERSION_NAME.test(index.name(step));
    cost.add('named conversion', !isConversion(idea) && isNamed(item) && !parent?.trail.some(isNamed));
  }
  cost.add('untyped conversion', needsKnownResult(call.callable));
  cost.add('wraps by conversion', wrapsByFrom(context, call));

  // Libraries are counted far more thinly than std, so their methods look rarer than they are.
  const source = index.crateOf(innerHead(call.arguments.at(0)?.adjustment.type ?? UNKNOWN));
  const isOwnMethod = source?.isStd === false && source === index.crateOf(item);
  cost.add('library method', isOwnMethod);
  const isOwnOperator = source?.isStd === false && context.memory.operators.has(item);
  const { types } = context.knowledge;
  const result = payloadOf(types, call.output);
  const isOfUnrelated = isUnrelated(context, step);
  const givesWanted =
    index.crateOf(item)?.isStd === false && !isOfUnrelated && equal(result, payloadOf(types, context.reading.output));
  node.usesLibrary ||= index.crateOf(item)?.isStd === false;
  node.isRemote ||= isOfUnrelated || (context.memory.priors.flags(item) & Flag.Hidden) !== 0;
  if (!isChained && (isOwnMethod || isOwnOperator || givesWanted)) node.ownMethodInputs = countBits(node.used);
  cost.add('unasked format', decodesAnyType(context, step) || encodesText(context, step));
  cost.add('unrelated library', isOfUnrelated);
  cost.add('never used', context.memory.habits.isNeverUsed(item) && !context.hasWord(item));
  cost.add('never on this type', isUnheardOf(context, step));
  const isWordInName = context.search.words.matches(item).some((match) => match > WORD_IN_PATH);
  if (isWordInName) node.wordedCalls++;
  cost.add('more than your words', isWordInName && !context.isNamedByWords(item));
  // People write `collect()` for `from_iter`, and more often `parse()` than `from_str`.
  const trait = index.owner(item);
  cost.add('function for method', trait === index.lang.fromIterator ? 1 : trait === index.lang.fromStr ? 0.3 : 0);
  cost.add('borrow', trait === index.lang.deref);

  // The first operation is the answer. Any further one needs a reason: another input, a word, or a change of form.
  const inputsJoined = step.operands.filter((operand) => operand?.used).length;
  node.joinsByWord ||= isWordInName && inputsJoined > 1;
  const opens = call.arguments.length === 1 && !!parent?.type.args.some((arg) => equal(arg, result));
  const isOperation =
    idea > 0 &&
    !opens &&
    !isGuard(types, result.head) &&
    inputsJoined < 2 &&
    !unseenParams(call.callable).length &&
    !context.hasWord(item);
  cost.add(
    'opens a layer',
    opens &&
      idea > 0 &&
      !picksOneOfMany(types, node) &&
      contains(result, (part) => equal(part, context.reading.output)) &&
      !isScalar(result),
  );
  cost.add('extra operation', isOperation && node.operations > 0);
  if (isOperation) node.operations++;
  addEffects(context, node, step);
}

function addHabits(
  { memory: { habits, operators }, knowledge: { index, types }, isOpen }: Context,
  node: Node,
  step: CallStep,
): void {
  const { cost } = node;
  const { item, call, operands } = step;
  const first = call.arguments.at(0);
  if (first) {
    const head = countedHead(habits, step, first);
    if (head !== Head.Any && head !== Head.Opaque) cost.add('rare on type', habits.rarityOn(item, head));
    const result = innerHead(payloadOf(types, call.output));
    const isChosen =
      withoutReferences(payloadOf(types, call.callable.output)).tag === Tag.Param &&
      unseenParams(call.callable).length > 0;
    if (isChosen && !isOpen && result !== Head.Any)
      cost.add('rare conversion', habits.conversionRarity(item, head === Head.Opaque ? Head.Any : head, result));
  }
  if (!call.arguments.length && call.impl) {
    const head = innerHead(call.output);
    cost
      .add('rare on type', habits.rarityOn(item, head))
      .add('rare conversion', habits.conversionRarity(item, Head.Any, head));
  }
  // A call is no more usual for following two things that it often follows, such as `iter` and a closure.
  let fame = 0;
  for (const operand of operands) {
    if (operand?.item === undefined) continue;
    cost.add('unusual sequence', habits.sequenceRarity(operand.item, item));
    // Nearly everything is seen after `[]` or `+`, whose results can have any type.
    if (!operators.has(operand.item)) fame = Math.max(fame, habits.sequenceFame(operand.item, item));
  }
  // In `File::create(a0).map(BufWriter::new)`, the closure's first step is what follows `create`.
  const [source, closure] = operands;
  const next = closure?.expression.kind === 'closure' ? closure.trail.at(0) : undefined;
  if (source?.item !== undefined) {
    const isMapped = isWrapper(types, source.type) && next !== undefined && next > 0;
    if (isMapped) fame = Math.max(fame, habits.sequenceFame(source.item, next));
    // Nobody else has the user's own items, so the counts cannot know what follows them.
    const isCounted = index.crateOf(source.item)?.entry.scope !== 'workspace';
    if (step.idea !== Idea.Unwrap && !operators.has(source.item) && isCounted)
      node.weakestLink = Math.min(node.weakestLink, habits.follows(source.item, isMapped ? next : item));
  }
  cost.add('usual sequence', fame);
}

/** The type by which a step is counted. `to_string` on an `Arc<str>` is as usual as it is on a `str`. */
function countedHead(habits: Habits, { item, idea }: CallStep, { adjustment, value }: Argument): number {
  const own = innerHead(adjustment.type);
  const isCopy = idea === Idea.Own && adjustment.type.tag === Tag.Reference;
  if (!isCopy || !value.heads) return own;
  return value.heads.reduce(
    (best, head) => (habits.rarityOn(item, head) < habits.rarityOn(item, best) ? head : best),
    own,
  );
}

function addRoute({ memory, knowledge: { index } }: Context, { cost, end }: Node, step: CallStep): void {
  const { item, call, idea } = step;
  const { habits } = memory;
  const first = call.arguments.find((argument) => argument !== undefined);
  if (!first || idea === Idea.Unwrap) return;
  const from = index.owner(item) === index.lang.iterator ? index.lang.iterator : countedHead(habits, step, first);
  const { obscurity, rarity } = habits.onRoute(item, from, end);
  cost.add('seldom leads there', obscurity).add('unusual route', rarity);
}

/** Someone who asks what can be done with a type wants its own methods first. */
function addBrowsing({ cost }: Node, { call }: CallStep): void {
  const first = call.arguments.at(0);
  if (!call.arguments.some(Boolean)) return;
  const declared = call.impl?.scheme().self ?? call.callable.inputs[0];
  const isNamed = withoutReferences(declared).tag !== Tag.Param || first?.type.tag === Tag.Opaque;
  cost.add('not its own', !first || !isNamed ? 1 : call.impl ? 0.5 : 0);
}

function addEffects(context: Context, node: Node, { item, idea, call, operands }: CallStep): void {
  const { index, types } = context.knowledge;
  const { cost, parent } = node;
  const { callable, output } = call;
  const wanted = context.reading.output;
  const first = call.arguments.at(0);
  const from = first && withoutReferences(first.type);
  const isResult = (head: number): boolean => head === types.lang.result;

  if (idea === Idea.Unwrap) {
    // A lock fails only after another thread has panicked, which nobody reports as an absent value.
    const isFallible =
      !isGuard(types, output.head) &&
      isWrapper(types, wanted) &&
      (from?.head === types.lang.result || !isResult(wanted.head));
    // In `from_str::<Option<T>>(a0).unwrap()` the `Option` was only chosen to fit, and the failure still panics.
    const made = operands[0]?.expression;
    const isChosen = made?.kind === 'call' && unseenParams(made.call.callable).length > 0;
    const reportsFailure = isWrapper(types, output) && !isChosen && output.head !== from?.head;
    cost.add('unwrap').add('needless unwrap', isFallible && !reportsFailure && !(from && context.mayReturnEarly(from)));
  } else if (from && isWrapper(types, from) && operands[0]?.calls && operands.length === 1) {
    cost.add('hidden error', !isWrapper(types, output));
  }
  // `flatten` is written for an `Option` in an `Option`, where `unwrap_or_default` only happens to fit.
  const isNested = !!from && isWrapper(types, from) && output.head === from.head && operands.length === 1;
  cost.add('roundabout', isNested && idea !== Idea.Unwrap && callable.output.tag === Tag.Param ? 2 : 0);

  // `core` and `alloc` know nothing of the operating system. `std`'s free functions and its errors are about that.
  const isOfStd = (id: ItemId): boolean => index.crateOf(id)?.segment.crateName === 'std';
  const mayFailOutside =
    isWrapper(types, output) &&
    isResult(output.head) &&
    index.name(innerHead(output.args[1] ?? output)) === 'Error' &&
    isOfStd(innerHead(output.args[1]));
  cost.add(
    'outside world',
    !isResult(wanted.head) && (mayFailOutside || (index.kind(item) === Kind.Function && isOfStd(item))),
  );

  cost.add('wrapped to fit', callable.isWrapping && parent !== undefined && parent.calls > 0);
  cost.add(
    'through text',
    parent !== undefined && !(isConversion(idea) && isText(types, output)) && goesThroughText(context, parent, idea),
  );
  if (!first || !operands[0]) return;
  const printsNumber = index.owner(item) === types.lang.toStringTrait && isScalar(first.type);
  const { inputs } = context.reading;
  const hasText = inputs.length === 1 && contains(inputs[0], (part) => isText(types, part));
  cost.add('printed number', printsNumber && (hasText || !isVariable(operands[0])));
  const isOwnedInput = isVariable(operands[0]) && first.type.tag !== Tag.Reference;
  cost.add('changes input', isOwnedInput && first.adjustment.borrow === Borrow.Mutable);
  // Whoever lends a value and asks for a result is reading it, even where a lock would let them write.
  const isThroughGuard = first.adjustment.borrow === Borrow.Mutable && first.adjustment.place.derefs > 0;
  const isLent = context.inputs.some(
    ({ used, type }) => used === operands[0]?.used && type.tag === Tag.Reference && !isMutable(type),
  );
  // A `T` that is not copied can only be moved out, as `RefCell::take` does through a shared reference.
  const holder = callable.inputs.length === 1 ? withoutReferences(callable.inputs[0]) : UNKNOWN;
  const movesOut =
    callable.output.tag === Tag.Param &&
    holder.args.some((arg) => equal(arg, callable.output)) &&
    !callable.predicates.some(({ args }) => [types.lang.clone, types.lang.copy].includes(args[1].head));
  const isChanged = isThroughGuard || (movesOut && callable.inputs[0].tag === Tag.Reference);
  cost.add('changes what is shared', isChanged && isLent && !isUnit(wanted) && !context.hasWord(item));
  node.wastesAccess ||= first.adjustment.borrow === Borrow.Shared && lendsToWrite(types, operands[0]);
  cost.add('leak', leaks(context, call) && !context.reading.wantsStatic);
}

/** Whether a step works on, or parses, text that only stands for a value. */
function goesThroughText({ knowledge: { index } }: Context, text: Node, idea: number): boolean {
  const isConverted = isConversion(text.idea.at(-1) ?? 0);
  if (idea === Idea.Parse) return text.operations > 0 || isConverted;
  const isOfLibrary = index.crateOf(innerHead(text.parent?.type ?? UNKNOWN))?.isStd === false;
  return isPrinted(index, text) || (isConverted && isOfLibrary && innerHead(text.type) === Head.Str);
}

/** It turns an owned value into a reference that borrows from nothing. */
export function leaks(
  { knowledge: { types } }: Context,
  { arguments: [first, second], callable, output }: CallMatch,
): boolean {
  const takesOwned =
    first !== undefined && !second && !hasLifetime(types, first.adjustment.type) && first.type.tag !== Tag.Pointer;
  return takesOwned && output.tag === Tag.Reference && mayBorrow(types, callable.output);
}
