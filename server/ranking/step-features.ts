// The features of one call inside an expression: how usual it is there, and whether it does more than was asked.
import type { ItemId } from '../index/linked-crate';
import { Kind } from '../model/crate';
import { type CallMatch, isWrapper } from '../search/calls/call-match';
import { needsKnownResult, unseenParams } from '../search/calls/callable';
import { Borrow } from '../search/calls/value';
import { isScalar, payloadOf } from '../search/expressions/content';
import type { Context } from '../search/expressions/context';
import { Idea, isConversion } from '../search/expressions/ideas';
import { isVariable, type Node } from '../search/expressions/node';
import { wrapsByFrom } from '../search/expressions/steps/worth';
import { hasLifetime, mayBorrow } from '../types/builtin-impls';
import { Head } from '../types/heads';
import { boundsOfParam, Form, SignatureFlag } from '../types/records';
import { contains, equal, innerHead, Tag, UNKNOWN, withoutReferences } from '../types/term';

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
    cost.add('plain conversion', isConversion(idea));
    cost.add('named conversion', !isConversion(idea) && CONVERSION_NAME.test(index.name(item)));
  }
  cost.add('untyped conversion', needsKnownResult(call.callable));
  cost.add('wraps by conversion', wrapsByFrom(context, call));

  // Libraries are counted far more thinly than std, so their methods look rarer than they are.
  const home = index.crateOf(item);
  cost.add(
    'library method',
    home?.isStd === false &&
      call.arguments.length > 0 &&
      home === index.crateOf(innerHead(call.arguments[0]?.adjustment.type ?? UNKNOWN)),
  );
  cost.add('unasked format', decodesAnyType(context, step));
  cost.add('function for method', index.owner(item) === index.lang.fromIterator);
  cost.add('borrow', index.owner(item) === index.lang.deref);

  // The first operation is the answer. Any further one needs a reason: another input, a word, or a change of form.
  const inputsJoined = step.operands.filter((operand) => operand?.used).length;
  const result = payloadOf(context.knowledge.types, call.output);
  const opens = call.arguments.length === 1 && !!parent?.type.args.some((arg) => equal(arg, result));
  const isOperation =
    idea > 0 && !opens && inputsJoined < 2 && !unseenParams(call.callable).length && !context.hasWord(item);
  cost.add(
    'opens a layer',
    opens && idea > 0 && contains(result, (part) => equal(part, context.reading.output)) && !isScalar(result),
  );
  cost.add('extra operation', isOperation && node.operations > 0);
  if (isOperation) node.operations++;
  addEffects(context, node, step);
}

function addHabits(
  { memory: { habits }, knowledge: { types }, isOpen }: Context,
  { cost }: Node,
  { item, call, operands }: CallStep,
): void {
  const first = call.arguments.at(0);
  if (first) {
    const head = innerHead(first.adjustment.type);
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
  for (const operand of operands) {
    if (operand?.item === undefined) continue;
    cost.add('unusual sequence', habits.sequenceRarity(operand.item, item));
    cost.add('usual sequence', habits.sequenceFame(operand.item, item));
  }
}

/** `serde_json::from_slice` gives a `[u8; 32]` as readily as a `Config`. Only for the user's own types is it a good guess. */
function decodesAnyType(context: Context, { item, call: { callable, typeArguments } }: CallStep): boolean {
  const { index } = context.knowledge;
  const scopeOf = (head: number): string | undefined => index.crateOf(head)?.entry.scope;
  return unseenParams(callable).some(
    (param) =>
      param >= callable.signature.outer.params.length &&
      boundsOfParam(callable.signature, param).some(
        ({ tag, head }) =>
          tag === Tag.Trait &&
          scopeOf(head) !== 'std' &&
          index.crateOf(head) !== index.crateOf(innerHead(typeArguments[param])),
      ) &&
      !contains(
        typeArguments[param],
        ({ tag, head }) => tag === Tag.Rigid || (tag === Tag.Named && scopeOf(head) === 'workspace'),
      ) &&
      !context.hasWord(item),
  );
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
    const isFallible = isWrapper(types, wanted) && (from?.head === types.lang.result || !isResult(wanted.head));
    cost
      .add('unwrap')
      .add('needless unwrap', isFallible && !isWrapper(types, output) && !(from && context.mayReturnEarly(from)));
  } else if (from && isWrapper(types, from) && operands[0]?.calls && operands.length === 1) {
    cost.add('hidden error', !isWrapper(types, output));
  }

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
    (parent?.item !== undefined &&
      (index.owner(parent.item) === types.lang.toStringTrait || parent.expression.kind === 'format') &&
      !isConversion(idea)) ||
      (idea === Idea.Parse && !!parent && (parent.operations > 0 || parent.idea.at(-1) === Idea.Own)),
  );
  if (!first || !operands[0]) return;
  const isOwnedInput = isVariable(operands[0]) && first.type.tag !== Tag.Reference;
  cost.add('changes input', isOwnedInput && first.adjustment.borrow === Borrow.Mutable);
  cost.add('leak', leaks(context, call) && !context.reading.wantsStatic);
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
