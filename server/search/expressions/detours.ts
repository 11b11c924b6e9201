// Calls that undo or waste the step before them. Each rule goes by the shapes of the types, and names no function.
import { Kind } from '../../model/crate';
import type { CallStep } from '../../ranking/step-features';
import { builtinHead, Head } from '../../types/heads';
import { Form } from '../../types/records';
import { contains, equal, innerHead, isMutable, isUnit, Tag, type Term, UNKNOWN } from '../../types/term';
import { isWrapper } from '../calls/call-match';
import { unseenParams } from '../calls/callable';
import { Borrow } from '../calls/value';
import { isEncoded, isPath, isPrinted, isScalar, isText, payloadOf } from './content';
import type { Context } from './context';
import { Idea, isConversion } from './ideas';
import { Content, countBits, isVariable, type Node } from './node';

interface Link extends CallStep {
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
  measuresArray,
  copiesCopy,
  dropsError,
  rereadsText,
  decodesPath,
  enlargesText,
  wrapsPanic,
  convertsVariant,
  usesError,
  usesAddress,
  iteratesWrapper,
  printsObscurePart,
  asksAboutFuture,
  measuresHolder,
  opensWhatItMade,
  changesTemporary,
  passesOverLent,
];

/** `given` are the operands that are made from inputs. */
export function isDetour(context: Context, step: CallStep, given: readonly Node[], loss: Content): boolean {
  const { item, idea, call, operands } = step;
  const result = payloadOf(context.knowledge.types, call.output);
  const link = { item, idea, call, operands, value: given[0], isAlone: given.length === 1, loss, result };
  return RULES.some((rule) => rule(context, link));
}

/** The inputs were put in an array or a range only to count them, or to take one out again. */
function unpacksInputs({ memory }: Context, { item, call, value, loss, result }: Link): boolean {
  const { expression } = value;
  if (expression.kind === 'literal' && call.callable.signature.form === Form.Field) return true;
  const picksOne = isScalar(result) || memory.operators.get(item)?.form === 'index';
  const isOfInputs = expression.kind === 'literal' && expression.elements.length > 1;
  if (isOfInputs && picksOne && (expression.form === 'array' || loss !== Content.Whole)) return true;
  return (loss === Content.Element || loss === Content.Summary) && startsAtArray(value);
}

function startsAtArray({ expression, parent, used }: Node): boolean {
  if (expression.kind === 'literal') return expression.form === 'array';
  return parent?.used === used && !(expression.kind === 'call' && expression.args.length > 1) && startsAtArray(parent);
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

/** A path says where data is. Until a step that can fail has fetched it, there is nothing for a library to decode. */
function decodesPath({ knowledge: { index, types } }: Context, { item, call, value }: Link): boolean {
  if (index.crateOf(item)?.isStd || !unseenParams(call.callable).length || !value.calls) return false;
  let source: Node | undefined = value;
  while (source && source.type.head !== types.lang.result && !isPath(index, source.type)) source = source.parent;
  return !!source && source !== value && isPath(index, source.type);
}

/** The text of a part of the input, such as a response's status, is not made into something larger. */
function enlargesText(context: Context, { item, value, isAlone, result }: Link): boolean {
  const isLarger = !isText(context.knowledge.types, result) && !isScalar(result);
  const { index } = context.knowledge;
  const isEncoding = !!value.parent && isEncoded(index, value.parent) && isBytes(value.type);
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

const isBytes = ({ args }: Term): boolean => args.at(0)?.head === builtinHead('u8');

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

/** What converts a value of nearly any type needs it in no enum first. */
function convertsVariant({ knowledge: { index } }: Context, { idea, call, value: { item } }: Link): boolean {
  const isOpen = call.impl?.argumentHead === Head.Any && isConversion(idea);
  return isOpen && item !== undefined && index.kind(item) === Kind.Variant && !index.crateOf(item)?.isStd;
}

/** A library's type has the methods of many traits. One that nobody is seen to call is no step towards its text. */
function printsObscurePart(context: Context, { item, value: { item: getter, words } }: Link): boolean {
  const { index } = context.knowledge;
  if (index.owner(item) !== index.lang.toStringTrait || getter === undefined || words.some(Boolean)) return false;
  return index.kind(index.owner(getter)) === Kind.Trait && !context.memory.habits.uses(getter);
}

/** A future does nothing until it is awaited, so a number or a flag about a new one is no outcome of the call. */
function asksAboutFuture({ knowledge: { types } }: Context, { call, value }: Link): boolean {
  const { type, calls } = value;
  const isFuture =
    type.tag === Tag.Opaque
      ? type.args.some(({ head }) => head === types.lang.future)
      : type.tag === Tag.Named && types.impls(types.lang.future, type.head).length > 0;
  return calls > 0 && isFuture && isScalar(call.callable.output);
}

/** `Arc::strong_count` is no method, so that it is not mistaken for one of the content's. It says nothing of the content. */
function measuresHolder(context: Context, { item, call, value, loss }: Link): boolean {
  const { index, types } = context.knowledge;
  const isOfPointer = ({ item, parent }: Pick<Node, 'item' | 'parent'>): boolean => {
    const head = innerHead(parent?.type ?? UNKNOWN);
    const isOwn = item !== undefined && index.owner(item) === head && !index.takesSelf(item);
    return isOwn && types.impls(types.lang.deref, head).length > 0;
  };
  const isMeasure = loss === Content.Summary && call.arguments.length === 1;
  const isOfHolder = isOfPointer({ item, parent: value }) || isOfPointer(value);
  return isMeasure && value.calls > 0 && isOfHolder && !context.isNamedByWords(item);
}

/** `timeout(a0, a1).into_inner()` is `a1` again, and `a0` has done nothing. */
function opensWhatItMade({ knowledge: { index } }: Context, { call, value, operands }: Link): boolean {
  const { expression, type, used } = value;
  if (operands.length > 1 || expression.kind !== 'call' || countBits(used) < 2) return false;
  const isArgument = expression.call.arguments.some((argument) => argument && equal(argument.type, call.output));
  return isArgument && index.crateOf(type.head)?.isStd === false && type.args.some((arg) => equal(arg, call.output));
}

/** `a0.join(a1).pop()` changes a value that nobody will see, and only says whether it did. */
function changesTemporary({ memory }: Context, { call, value, operands }: Link): boolean {
  const isChanged = operands[0] === value && call.arguments[0]?.adjustment.borrow === Borrow.Mutable;
  const isOwned = value.calls > 0 && call.arguments[0]?.adjustment.place.derefs === 0;
  return isChanged && isOwned && call.output.head === Head.Bool && !memory.adapters.itemOf(value.type);
}

/** Whoever lends a value mutably and wants nothing back wants that value changed, and not another input. */
function passesOverLent({ inputs, reading }: Context, { call, operands }: Link): boolean {
  const [receiver, ...rest] = operands;
  const isOwned = !!receiver && isVariable(receiver) && receiver.type.tag !== Tag.Reference;
  const isOnlyRead = ({ used, type }: Node): boolean =>
    isMutable(type) && rest.some((each) => !!each && (each.used & used) !== 0 && !isMutable(each.type));
  const isChanged = call.arguments.at(0)?.adjustment.borrow === Borrow.Mutable;
  return isUnit(reading.output) && isOwned && isChanged && inputs.some(isOnlyRead);
}

/** Where a value is kept says nothing of what it is. */
function usesAddress(context: Context, { value, result }: Link): boolean {
  const isFresh = value.type.tag === Tag.Pointer && !!value.parent && value.parent.type.tag !== Tag.Pointer;
  return isFresh && isScalar(result) && !context.search.words.list.length;
}

/** An `Option` or a `Result` has many of its content's traits, but to pass it for its content hides that it may be empty. */
function iteratesWrapper({ knowledge: { types } }: Context, { call, value, operands }: Link): boolean {
  const { inputs } = call.callable;
  const isGeneric = operands.length === 1 && inputs[0].tag === Tag.Param;
  return (
    isGeneric &&
    value.calls > 0 &&
    isWrapper(types, value.type) &&
    !contains(call.output, (part) => isWrapper(types, part))
  );
}

/** An error that a call returns says why there is no result. It is no step towards one. */
function usesError(context: Context, { value }: Link): boolean {
  const { types } = context.knowledge;
  const isError = ({ tag, head }: Term): boolean =>
    tag === Tag.Named && head >= Head.FirstDefinition && types.impls(types.lang.error, head).length > 0;
  const isFresh = isError(value.type) && !!value.parent && !contains(value.parent.type, isError);
  return isFresh && !isError(context.reading.output) && !context.foundWords(value);
}
