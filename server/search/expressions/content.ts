// Whether the input arrives. `Vec::with_capacity(v.len())` is common code, so no count can tell that it is no way to turn
// `v` into a `Vec`. What tells is that all of `v` but its length is lost on the way.
import type { ItemId } from '../../index/linked-crate';
import type { LinkedIndex } from '../../index/linked-index';
import type { CallStep } from '../../ranking/step-features';
import { builtinHead, Head, isNumeric } from '../../types/heads';
import { innerHead, isMutable, Tag, type Term, withoutReferences } from '../../types/term';
import type { TypeWorld } from '../../types/world';
import { isWrapper } from '../calls/call-match';
import { paramsIn } from '../calls/callable';
import type { Context } from './context';
import { isDetour } from './detours';
import { Idea, isConversion } from './ideas';
import { Content, countBits, isVariable, type Node } from './node';

/** Sets what is left of the inputs in a call's node, and counts what is lost. Gives false if the call is senseless. */
export function contentAfter(context: Context, node: Node, step: CallStep): boolean {
  const { types } = context.knowledge;
  const { call, idea } = step;
  const operands = step.operands.filter((operand): operand is Node => operand !== undefined && operand.used !== 0);
  if (!operands.length || idea === Idea.Unwrap) return true;
  const result = payloadOf(types, call.output);

  if (servesAsSizeOrMessage(context, step)) {
    node.cost.add('size or message');
    node.content = Content.Summary;
    return operands.every((operand) => isVariable(operand) || (operand.calls === 0 && isScalar(operand.type)));
  }
  const loss = lossOf(types, step, operands[0]);
  if (isDetour(context, step, operands, loss)) return false;

  // Where the query names the content, it is the content that is asked about.
  const [held] = withoutReferences(operands[0].type).args;
  const isOfHolder =
    loss === Content.Summary && held?.tag === Tag.Named && isOfPointer(context, step.item, operands[0]);
  node.cost.add('about the pointer', isOfHolder && !context.hasWord(step.item));
  const isCount = loss === Content.Summary && call.arguments.length === 1 && innerHead(result) !== Head.Bool;
  if (isCount) node.counts = true;
  const kept = Math.min(...operands.map(({ content }) => content));
  const worst = node.content;
  if (worst === Content.Summary) {
    const isAlone = kept === Content.Summary;
    // A length may be converted to another number. A flag is good for nothing more.
    const isFlag = innerHead(operands[0].type) === Head.Bool;
    if (isAlone && (isFlag || (!isScalar(result) && !context.foundWords(operands[0])))) return false;
    node.cost.add(isScalar(result) ? 'converted summary' : 'lost content');
  } else if (worst === Content.Number) {
    node.cost.add('converted summary');
  } else if (worst === Content.Element) {
    node.cost.add('one element', !isConversion(idea) || innerHead(result) !== innerHead(operands[0].type));
  }
  // `a0.product() * a1` is a matrix again, but all that it has of `a0` is one number.
  const isRebuilt = ({ type, parent, content }: Node): boolean =>
    !!parent && content === Content.Whole && isScalar(type) && innerHead(result) === innerHead(parent.type);
  node.cost.add('lost content', !isScalar(result) && operands.some(isRebuilt));
  // Each loss is counted once, at the step after it.
  node.content = Math.max(worst === Content.Summary && isScalar(result) ? worst : Content.Whole, loss);
  // Mapping all the elements only to keep one of them, or their sum, is a loss too.
  const { expression } = operands[0];
  const isMapped =
    expression.kind === 'call' && expression.args.some((arg) => arg.kind === 'closure' && arg.body.kind !== 'gap');
  // To convert just one element, take it first.
  if (isMapped && node.content === Content.Element && operands[0].idea.at(-2) === Idea.Own) return false;
  node.cost.add(
    'converted summary',
    isMapped && isScalar(call.output) && operands[0].used === operands[0].parent?.used,
  );
  node.cost.add('one element', node.content === Content.Element && operands[0].calls > 1);
  node.cost.add('made to be measured', node.content === Content.Summary && isReworked(context, operands[0]));
  node.cost.add('glued pieces', idea === Idea.Collect && gluesPieces(context, operands[0], call.output));
  node.cost.add('glued pieces', idea === Idea.Own && isGluedText(context, operands[0]) && !isText(types, result));
  return true;
}

/** Text that a call has made, and not only looked up or read: `a0.to_string()`, `a0.join(a1)`, `a0.trim_matches(a1)`. */
function isReworked({ knowledge: { types } }: Context, { type, expression, used, parent }: Node): boolean {
  if (expression.kind !== 'call' || isWrapper(types, expression.call.callable.inputs[0] ?? type)) return false;
  const isCut = innerHead(type) === Head.Str && countBits(used) > 1 && innerHead(parent?.type ?? type) === Head.Str;
  return isCut || type.head === types.lang.string;
}

/** `a0.split(a1).collect::<String>()` compiles, but the pieces were not made to be run together. Characters are. */
function gluesPieces({ memory }: Context, iterator: Node, output: Term): boolean {
  const item = memory.adapters.itemOf(iterator.type);
  const isMade = iterator.idea.some((idea) => idea > 0);
  return !!item && isMade && output.tag === Tag.Named && !output.args.length && innerHead(item) !== Head.Char;
}

/** `a0.concat()`: text that was made of a list of texts, with nothing to put between them. */
function isGluedText({ knowledge: { types } }: Context, { type, parent, expression }: Node): boolean {
  if (type.head !== types.lang.string || expression.kind !== 'call' || expression.args.length > 1) return false;
  const list = parent && withoutReferences(parent.type);
  return !!list?.args.length && !isWrapper(types, list) && isText(types, list.args[0]) && list.tag !== Tag.Opaque;
}

function lossOf(types: TypeWorld, { call, idea, operands }: CallStep, operand: Node): Content {
  const { callable, output } = call;
  if (isConversion(idea)) return Content.Whole;
  const declared = withoutReferences(payloadOf(types, callable.output));
  const head = innerHead(declared);
  if (head === Head.Bool) return Content.Summary;
  const from = payloadOf(types, withoutReferences(operand.type));
  if (isNumeric(head) && !isScalar(from)) return types.name(head) === 'usize' ? Content.Summary : Content.Number;
  // What a function that is generic over its elements returns as a bare `T` can only be one of them.
  const isElement =
    declared.tag === Tag.Projection ||
    (declared.tag === Tag.Param && callable.inputs.some((input) => paramsIn(input).includes(declared.head)));
  const isChosenByUs =
    operands.length === 1 ? isWrapper(types, output) : operands.some((each) => each?.expression.kind === 'constant');
  const picks =
    isElement && isChosenByUs && !isScalar(operand.type) && !isWrapper(types, withoutReferences(operand.type));
  return picks && !holdsOnlyOne(types, call.arguments[0]?.adjustment.type) ? Content.Element : Content.Whole;
}

/** A `BufWriter<W>` is no collection, so the `W` that it gives is all that it has. */
function holdsOnlyOne(types: TypeWorld, type: Term | undefined): boolean {
  const { intoIterator, iterator } = types.lang;
  if (type?.tag !== Tag.Named || type.head < Head.FirstDefinition) return false;
  return !types.impls(intoIterator, type.head).length && !types.impls(iterator, type.head).length;
}

/** A size is known by its parameter's name. A message is text that a function which returns only a `T` cannot put in it. */
function servesAsSizeOrMessage(
  { knowledge: { index } }: Context,
  { item, call: { callable }, operands }: CallStep,
): boolean {
  const { inputs, output } = callable;
  return operands.some((operand, at) => {
    // A wildcard stands for any argument, a size too.
    if (!operand?.used || operand.type.tag === Tag.Variable) return false;
    const head = innerHead(inputs[at]);
    if (isNumeric(head)) return isSizeParameter(index, item, at);
    return (
      at > 0 &&
      head === Head.Str &&
      callable.paramCount === callable.signature.outer.params.length &&
      output.tag === Tag.Param &&
      paramsIn(inputs[0]).includes(output.head)
    );
  });
}

/** `pop` takes one of many elements, where `into_inner` takes all that there is. */
export function picksOneOfMany(types: TypeWorld, { type, parent }: Node): boolean {
  if (parent?.type.tag !== Tag.Named || isWrapper(types, parent.type) || !isWrapper(types, type)) return false;
  return types.impls(types.lang.intoIterator, parent.type.head).length > 0;
}

/** Whether it is a smart pointer's own function, such as `Arc::strong_count`, which takes no `self`. */
export function isOfPointer({ knowledge: { index, types } }: Context, item?: ItemId, operand?: Node): boolean {
  if (item === undefined || !operand || index.takesSelf(item)) return false;
  const head = innerHead(operand.type);
  return index.owner(item) === head && types.impls(types.lang.deref, head).length > 0;
}

/** A guard, such as a `MutexGuard` or a `Ref`, lends what its holder keeps. */
export function isGuard(types: TypeWorld, head: number): boolean {
  return (
    head >= Head.FirstDefinition &&
    types.borrows(head) &&
    !types.impls(types.lang.clone, head).length &&
    types.impls(types.lang.deref, head).length > 0
  );
}

/** A call gave it, as a mutable reference or as a guard that can be written through. */
export function lendsToWrite(types: TypeWorld, { type, calls }: Node): boolean {
  return calls > 0 && (isMutable(type) || isWritableGuard(types, type.head));
}

export function isWritableGuard(types: TypeWorld, head: number): boolean {
  return isGuard(types, head) && types.impls(types.lang.derefMut, head).length > 0;
}

/** A handle, such as a map's `Entry`, is a way to change what it borrows. */
export function isHandle(types: TypeWorld, head: number): boolean {
  const lacks = (trait: number): boolean => !types.impls(trait, head).length;
  return (
    head >= Head.FirstDefinition &&
    types.borrows(head) &&
    [types.lang.clone, types.lang.iterator, types.lang.deref].every(lacks)
  );
}

export function isFuture(types: TypeWorld, { tag, head, args }: Term): boolean {
  if (tag === Tag.Opaque) return args.some((each) => each.head === types.lang.future);
  return tag === Tag.Named && types.impls(types.lang.future, head).length > 0;
}

export function isSizeParameter(index: LinkedIndex, item: ItemId, parameter: number): boolean {
  const names = index.parameterNames(item);
  // `with_capacity(n)` says it in the function's name.
  return names[parameter]?.includes('capacity') || (names.length === 1 && index.name(item).endsWith('_capacity'));
}

export function payloadOf(types: TypeWorld, type: Term): Term {
  return isWrapper(types, type) ? type.args[0] : type;
}

/** It is the text that `to_string`, `format!` or a library's like of them makes of a value of nearly any type. */
export function isPrinted(index: LinkedIndex, node: Node): boolean {
  const { expression, item, type, parent } = node;
  if (expression.kind === 'unwrap' && parent) return type.head === index.lang.string && isEncoded(index, parent);
  return expression.kind === 'format' || (item !== undefined && index.owner(item) === index.lang.toStringTrait);
}

/** A library made it by a function that takes a value of any type with some trait. */
export function isEncoded(index: LinkedIndex, { expression }: Node): boolean {
  if (expression.kind !== 'call' || index.crateOf(expression.item)?.isStd || index.takesSelf(expression.item))
    return false;
  const { inputs } = expression.call.callable;
  return inputs.length === 1 && withoutReferences(inputs[0]).tag === Tag.Param;
}

export const holdsBytes = ({ args }: Term): boolean => args.at(0)?.head === builtinHead('u8');

export function isPath(index: LinkedIndex, type: Term): boolean {
  return innerHead(type) === index.lang.path || innerHead(type) === index.lang.pathBuf;
}

export function isText(types: TypeWorld, type: Term): boolean {
  return innerHead(type) === Head.Str || innerHead(type) === types.lang.string;
}

export function isScalar(type: Term): boolean {
  const head = innerHead(type);
  return isNumeric(head) || head === Head.Bool;
}
