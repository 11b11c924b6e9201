// Calls that undo or waste the step before them. Each rule goes by the shapes of the types, and names no function.
import { Kind } from '../../model/crate';
import type { CallStep } from '../../ranking/step-features';
import { Head } from '../../types/heads';
import { Form } from '../../types/records';
import { equal, innerHead, Tag, type Term, UNKNOWN, withoutReferences } from '../../types/term';
import { isWrapper } from '../calls/call-match';
import { isOpenType, unseenParams } from '../calls/callable';
import { holdsBytes, isEncoded, isPrinted, isScalar, isText, payloadOf } from './content';
import type { Context } from './context';
import { Idea, isConversion } from './ideas';
import { Content, countBits, isVariable, type Node } from './node';
import { WRONG_VALUE_RULES } from './wrong-value';

export interface Link extends CallStep {
  /** The first operand that is made from an input. */
  value: Node;
  /** No other operand is. */
  isAlone: boolean;
  /** How much of the value the call keeps. */
  loss: Content;
  /** What the call gives, outside any `Option` or `Result`. */
  result: Term;
}

const RULES = [
  unpacksInputs,
  unpacksCopies,
  measuresArray,
  copiesCopy,
  dropsError,
  rereadsText,
  enlargesText,
  wrapsPanic,
  convertsVariant,
  opensWhatItMade,
  reinterpretsSum,
  ordersConstant,
  readsBlank,
  ...WRONG_VALUE_RULES,
];

/** `given` are the operands that are made from inputs. */
export function isDetour(context: Context, step: CallStep, given: readonly Node[], loss: Content): boolean {
  const { item, idea, call, operands } = step;
  const result = payloadOf(context.knowledge.types, call.output);
  const link = { item, idea, call, operands, value: given[0], isAlone: given.length === 1, loss, result };
  return RULES.some((rule) => rule(context, link));
}

/** The inputs were put in an array or a range only to count them, to search them, or to take one out again. */
function unpacksInputs({ memory }: Context, { item, call, value, loss, result, operands }: Link): boolean {
  const { expression } = value;
  if (expression.kind === 'literal' && call.callable.signature.form === Form.Field) return true;
  const picksOne = isScalar(result) || memory.operators.get(item)?.form === 'index';
  const isOfInputs = expression.kind === 'literal' && expression.elements.length > 1;
  if (isOfInputs && picksOne && (expression.form === 'array' || loss !== Content.Whole)) return true;
  const isSearched = operands.some((operand) => operand?.expression.kind === 'closure');
  return (isSearched || loss === Content.Element || loss === Content.Summary) && startsAtArray(value);
}

function startsAtArray({ expression, parent, used }: Node): boolean {
  if (expression.kind === 'literal') return expression.form === 'array';
  return parent?.used === used && !(expression.kind === 'call' && expression.args.length > 1) && startsAtArray(parent);
}

/** `repeat_n(a0, a1)` is `a0` many times over, so to count it or pick from it gives back an input. */
function unpacksCopies(context: Context, { value, loss }: Link): boolean {
  return loss !== Content.Whole && isOfCopies(context, value);
}

function isOfCopies(context: Context, { expression, type, parent }: Node): boolean {
  const item = context.memory.adapters.itemOf(type);
  if (!item || !parent || expression.kind !== 'call') return false;
  const isRepeated = expression.call.callable.inputs[0].tag === Tag.Param && equal(item, parent.type);
  return isRepeated || isOfCopies(context, parent);
}

/** An array's length is in its type, and says nothing of the value that it was made from. */
function measuresArray(_: Context, { value, loss }: Link): boolean {
  return loss === Content.Summary && value.type.tag === Tag.Array && value.calls > 0;
}

/** A copy of a reference is the same reference, and a value that a call gave is owned already. */
function copiesCopy(_: Context, { idea, call, value }: Link): boolean {
  const isSame = call.output.tag === Tag.Reference || (value.calls > 0 && equal(call.output, value.type));
  return idea === Idea.Own && isSame && !isVariable(value);
}

/** An input that became the error is lost when the error is. */
function dropsError({ knowledge: { types } }: Context, { call, value, isAlone }: Link): boolean {
  const { option, result } = types.lang;
  const { expression: made } = value;
  const isJoined = made.kind === 'call' && made.args.length > 1 && made.call.callable.inputs[0].head === option;
  return isJoined && isAlone && value.type.head === result && innerHead(call.output) !== result;
}

/** A value was printed, or text was joined, only to parse or measure the result. */
function rereadsText({ knowledge: { index, types } }: Context, { idea, call, value, isAlone, loss }: Link): boolean {
  const isJoined = value.type.head === types.lang.string && countBits(value.used) > 1;
  const isParsed = idea === Idea.Parse || (isWrapper(types, call.output) && unseenParams(call.callable).length > 0);
  return ((isPrinted(index, value) || isJoined) && isParsed) || (isJoined && isAlone && loss === Content.Summary);
}

/** The text of a part of the input, such as a response's status, is not made into something larger. */
function enlargesText(context: Context, { item, value, isAlone, result }: Link): boolean {
  const isLarger = !isText(context.knowledge.types, result) && !isScalar(result);
  const { index } = context.knowledge;
  const isEncoding = !!value.parent && isEncoded(index, value.parent) && holdsBytes(value.type);
  const isInFormat =
    value.expression.kind === 'unwrap' && (isPrinted(index, value) || isEncoding) && !context.foundWords(value);
  return (
    isLarger &&
    isAlone &&
    countBits(value.used) === 1 &&
    (isTextOfPart(context, value) || isInFormat) &&
    !context.hasWord(item)
  );
}

function isTextOfPart(context: Context, { type, parent }: Node): boolean {
  const { index, types } = context.knowledge;
  if (!parent || !isText(types, type)) return false;
  return index.crateOf(innerHead(parent.type))?.isStd === false ? parent.calls > 0 : isTextOfPart(context, parent);
}

/** `Some(a0[a1])` and `Ok(a0.unwrap())` promise to report a failure, and panic instead. */
function wrapsPanic({ knowledge: { types }, memory }: Context, { call, value: { item, expression } }: Link): boolean {
  const mayPanic =
    expression.kind === 'unwrap'
      ? !expression.isTry
      : item !== undefined && memory.operators.get(item)?.form === 'index';
  const { inputs, output } = call.callable;
  return mayPanic && inputs.length === 1 && isWrapper(types, call.output) && equal(inputs[0], output.args[0] ?? output);
}

/** `f64::from_bits(a0 * a1)`: a number that was worked out is converted to another type, and not decoded as one. */
function reinterpretsSum({ knowledge: { index } }: Context, { item, idea, call, value, isAlone }: Link): boolean {
  const isWorkedOut = isScalar(value.type) && countBits(value.used) > 1 && isScalar(value.parent?.type ?? UNKNOWN);
  const isConstructor = idea > 0 && !index.takesSelf(item) && index.owner(item) === call.output.head;
  return isWorkedOut && isAlone && isConstructor && isScalar(call.output);
}

/** Whoever names a constant asks whether a value is that one, and not whether it comes before it. */
function ordersConstant({ memory }: Context, { item, call, operands }: Link): boolean {
  const [, other] = operands;
  if (!other || other.used || !other.words.some(Boolean)) return false;
  const isComparison = call.output.head === Head.Bool && call.callable.inputs.every(isOpenType);
  return isComparison && memory.operators.get(item)?.sign !== '==';
}

/** `BytesMut::new().split_to(a0)` asks an empty value for a part of itself, and `insert` for what it held before. */
function readsBlank(
  { knowledge: { index, types } }: Context,
  { call, operands: [receiver], result, value }: Link,
): boolean {
  if (!receiver || receiver.used || call.callable.inputs[0].tag !== Tag.Reference || !receiver.trail.length)
    return false;
  const isBlank =
    index.crateOf(receiver.type.head)?.isStd === false &&
    types.impls(types.lang.default, receiver.type.head).length > 0;
  const isOperator = !!call.impl;
  return (
    isBlank &&
    !isOperator &&
    (equal(call.output, receiver.type) ||
      (isWrapper(types, call.output) && equal(result, withoutReferences(value.type))))
  );
}

/** What converts a value of nearly any type needs it in no enum first. */
function convertsVariant({ knowledge: { index } }: Context, { idea, call, value: { item } }: Link): boolean {
  const isOpen = call.impl?.argumentHead === Head.Any && isConversion(idea);
  return isOpen && item !== undefined && index.kind(item) === Kind.Variant && !index.crateOf(item)?.isStd;
}

/** `timeout(a0, a1).into_inner()` is `a1` again, and `a0` has done nothing. */
function opensWhatItMade({ knowledge: { index } }: Context, { call, value, operands }: Link): boolean {
  const { expression, type, used } = value;
  if (operands.length > 1 || expression.kind !== 'call' || countBits(used) < 2) return false;
  const isArgument = expression.call.arguments.some((argument) => argument && equal(argument.type, call.output));
  return isArgument && index.crateOf(type.head)?.isStd === false && type.args.some((arg) => equal(arg, call.output));
}
