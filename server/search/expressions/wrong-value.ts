// Calls that work on something other than the value that the user means: its address, its error, its holder or its path.
import { Kind } from '../../model/crate';
import { Head } from '../../types/heads';
import { boundsOfParam } from '../../types/records';
import {
  contains,
  equal,
  innerHead,
  isMutable,
  isUnit,
  Tag,
  type Term,
  UNKNOWN,
  withoutReferences,
} from '../../types/term';
import { isWrapper } from '../calls/call-match';
import { unseenParams } from '../calls/callable';
import { Borrow } from '../calls/value';
import { holdsBytes, isFuture, isOfPointer, isPath, isScalar, isText } from './content';
import type { Context } from './context';
import type { Link } from './detours';
import { Idea } from './ideas';
import { Content, countBits, isVariable, type Node } from './node';

export const WRONG_VALUE_RULES = [
  decodesPath,
  parsesPath,
  printsObscurePart,
  asksAboutFuture,
  measuresHolder,
  changesTemporary,
  passesOverLent,
  writesToOwned,
  mistakesPath,
  castsElement,
  encodesElement,
  usesAddress,
  iteratesWrapper,
  usesError,
];

/** A path says where data is. Until a step that can fail has fetched it, there is nothing for a library to decode. */
function decodesPath({ knowledge: { index, types } }: Context, { item, call, value }: Link): boolean {
  if (index.crateOf(item)?.isStd || !unseenParams(call.callable).length || !value.calls) return false;
  let source: Node | undefined = value;
  while (source && source.type.head !== types.lang.result && !isPath(index, source.type)) source = source.parent;
  return !!source && source !== value && isPath(index, source.type);
}

/** A whole path is not the text of a number. What is wanted of it is in the file, or in its name. */
function parsesPath({ knowledge: { index } }: Context, { idea, result, value }: Link): boolean {
  if (idea !== Idea.Parse || !isScalar(result)) return false;
  const isWhole = (step: number): boolean => step < 0 || /^(?:as|to|into)_/.test(index.name(step));
  return (
    isPath(index, sourceOf(value).type) && value.trail.every((step) => isWhole(step) || index.name(step) === 'unwrap')
  );
}

/** A library's type has the methods of many traits. One that nobody is seen to call is no step towards its text. */
function printsObscurePart(context: Context, { item, value: { item: getter, words } }: Link): boolean {
  const { index } = context.knowledge;
  if (index.owner(item) !== index.lang.toStringTrait || getter === undefined || words.some(Boolean)) return false;
  return index.kind(index.owner(getter)) === Kind.Trait && !context.memory.habits.uses(getter);
}

/** A future does nothing until it is awaited, so a number or a flag about a new one is no outcome of the call. */
function asksAboutFuture({ knowledge: { types } }: Context, { call, value }: Link): boolean {
  return value.calls > 0 && isFuture(types, value.type) && isScalar(call.callable.output);
}

/** `Arc::strong_count` is no method, so that it is not mistaken for one of the content's. It says nothing of the content. */
function measuresHolder(context: Context, { item, call, value, loss }: Link): boolean {
  const isMeasure = loss === Content.Summary && call.arguments.length === 1;
  const isOfHolder = isOfPointer(context, item, value) || isOfPointer(context, value.item, value.parent);
  return isMeasure && value.calls > 0 && isOfHolder && !context.isNamedByWords(item);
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

/** `a0.clone_into(&mut a1)` changes an input that was given away, so nobody will see it. */
function writesToOwned({ inputs, reading }: Context, { call, operands }: Link): boolean {
  const isWritten = (operand: Node | undefined, at: number): boolean =>
    at > 0 &&
    !!operand &&
    isVariable(operand) &&
    call.arguments[at]?.adjustment.borrow === Borrow.Mutable &&
    call.arguments[at].adjustment.place.derefs === 0;
  return isUnit(reading.output) && inputs.some(({ type }) => type.tag === Tag.Reference) && operands.some(isWritten);
}

/** A number of a collection's own element type is to be put in or taken out. It is not made into an index or a size. */
function castsElement(context: Context, { item, call, operands: [receiver, argument] }: Link): boolean {
  if (!receiver || !argument?.parent || argument.isWrapped || !isUnit(context.reading.output)) return false;
  const { type } = sourceOf(argument);
  const isAskedFor = isUnit(call.output) && context.isNamedByWords(item);
  // A buffer of bytes takes numbers of any width.
  const isPlace = contains(argument.type, (part) => equal(part, context.usize));
  const isHeld =
    contains(receiver.type, (part) => equal(part, type)) || (isPlace && holdsBytes(withoutReferences(receiver.type)));
  const isElement = isScalar(type) && !equal(type, context.usize) && isHeld;
  return isElement && !equal(argument.type, type) && !isAskedFor;
}

const sourceOf = (node: Node): Node => (node.parent ? sourceOf(node.parent) : node);

/** A path can be compared with text, and iterated. Neither is what is meant when a library's text or a list meets one. */
function mistakesPath({ knowledge: { index, types }, memory }: Context, { item, call, operands }: Link): boolean {
  const [first, second] = operands;
  if (!first || !second || !isPath(index, second.type)) return false;
  const declared = call.callable.inputs[1];
  const isList = ({ head }: Term): boolean => head === types.lang.intoIterator;
  if (declared.tag === Tag.Param && boundsOfParam(call.callable.signature, declared.head).some(isList))
    return !isPath(index, first.type);
  return first.calls > 0 && memory.operators.has(item) && isText(types, first.type) && first.usesLibrary;
}

/** `to_vec(&a0.last())` compiles where the collection itself cannot be encoded, and leaves out the rest of it. */
function encodesElement({ knowledge: { index, types } }: Context, { item, call, value, operands }: Link): boolean {
  const isOpen = operands.length === 1 && withoutReferences(call.callable.inputs[0]).tag === Tag.Param;
  const source = innerHead(value.parent?.type ?? UNKNOWN);
  const isOfCollection = countBits(value.used) === 1 && types.impls(types.lang.intoIterator, source).length > 0;
  return isOpen && index.crateOf(item)?.isStd === false && isWrapper(types, value.type) && isOfCollection;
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
  // A `Box` or an `Arc` is an error only if its content is.
  const isError = ({ tag, head, args }: Term): boolean =>
    tag === Tag.Named &&
    head >= Head.FirstDefinition &&
    types.impls(types.lang.error, head).length > 0 &&
    (!types.impls(types.lang.deref, head).length || args.some(isError));
  const isFresh = isError(value.type) && !!value.parent && !contains(value.parent.type, isError);
  return isFresh && !isError(context.reading.output) && !context.foundWords(value);
}
