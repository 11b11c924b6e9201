// Whether the input arrives. `Vec::with_capacity(v.len())` is common code, so no count can tell that it is no way to turn
// `v` into a `Vec`. What tells is that all of `v` but its length is lost on the way.
import type { ItemId } from '../../index/linked-crate';
import type { LinkedIndex } from '../../index/linked-index';
import type { CallStep } from '../../ranking/step-features';
import { Head, isNumeric } from '../../types/heads';
import { innerHead, Tag, type Term, withoutReferences } from '../../types/term';
import type { TypeWorld } from '../../types/world';
import { isWrapper } from '../calls/call-match';
import { paramsIn, unseenParams } from '../calls/callable';
import type { Context } from './context';
import { Idea, isConversion } from './ideas';
import { Content, isVariable, type Node } from './node';

/** Sets what is left of the inputs in a call's node, and counts what is lost. Gives false if the call is senseless. */
export function contentAfter(context: Context, node: Node, step: CallStep): boolean {
  const { index, types } = context.knowledge;
  const { call, idea } = step;
  const operands = step.operands.filter((operand): operand is Node => operand !== undefined && operand.used !== 0);
  if (!operands.length || idea === Idea.Unwrap) return true;
  const result = payloadOf(types, call.output);

  if (servesAsSizeOrMessage(context, step)) {
    node.cost.add('size or message');
    node.content = Content.Summary;
    return operands.every((operand) => isVariable(operand) || (operand.calls === 0 && isScalar(operand.type)));
  }
  // The inputs were put in an array only to count them, or to take one out again.
  const [{ expression: made }] = operands;
  const picksOne = isScalar(result) || context.memory.operators.get(step.item)?.form === 'index';
  if (
    made.kind === 'literal' &&
    made.elements.length > 1 &&
    picksOne &&
    (made.form === 'array' || lossOf(types, step, operands[0]))
  )
    return false;
  if (lossOf(types, step, operands[0]) === Content.Summary && startsAtArray(operands[0])) return false;
  // A copy of a reference is the same reference.
  if (idea === Idea.Own && call.output.tag === Tag.Reference && !isVariable(operands[0])) return false;
  // An input that became the error is lost when the error is.
  const isJoined =
    made.kind === 'call' && isWrapper(types, made.call.callable.inputs[0] ?? result) && made.args.length > 1;
  if (
    isJoined &&
    operands[0].type.head === types.lang.result &&
    operands.length === 1 &&
    innerHead(call.output) !== types.lang.result &&
    made.call.callable.inputs[0].head === types.lang.option
  )
    return false;

  // Printing a value only to parse the text again.
  const { parent } = operands[0];
  const isPrinted =
    operands[0].expression.kind === 'format' ||
    (operands[0].item !== undefined && index.owner(operands[0].item) === types.lang.toStringTrait);
  const isParsed = idea === Idea.Parse || (isWrapper(types, call.output) && unseenParams(call.callable).length > 0);
  if (parent && isPrinted && isParsed) return false;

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
  // Each loss is counted once, at the step after it.
  node.content = Math.max(
    worst === Content.Summary && isScalar(result) ? worst : Content.Whole,
    lossOf(types, step, operands[0]),
  );
  // Mapping all the elements only to keep one of them, or their sum, is a loss too.
  const { expression } = operands[0];
  const isMapped =
    expression.kind === 'call' && expression.args.some((arg) => arg.kind === 'closure' && arg.body.kind !== 'gap');
  node.cost.add(
    'converted summary',
    isMapped && isScalar(call.output) && operands[0].used === operands[0].parent?.used,
  );
  node.cost.add('one element', node.content === Content.Element && operands[0].calls > 1);
  return true;
}

function startsAtArray({ expression, parent, used }: Node): boolean {
  if (expression.kind === 'literal') return expression.form === 'array';
  return parent?.used === used && !(expression.kind === 'call' && expression.args.length > 1) && startsAtArray(parent);
}

function lossOf(types: TypeWorld, { call: { callable, output }, idea, operands }: CallStep, operand: Node): Content {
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
  return picks ? Content.Element : Content.Whole;
}

/** A size is known by its parameter's name. A message is text that a function which returns only a `T` cannot put in it. */
function servesAsSizeOrMessage(
  { knowledge: { index } }: Context,
  { item, call: { callable }, operands }: CallStep,
): boolean {
  const { inputs, output } = callable;
  return operands.some((operand, at) => {
    if (!operand?.used) return false;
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

export function isSizeParameter(index: LinkedIndex, item: ItemId, parameter: number): boolean {
  return index.parameterNames(item)[parameter]?.includes('capacity') ?? false;
}

export function payloadOf(types: TypeWorld, type: Term): Term {
  return isWrapper(types, type) ? type.args[0] : type;
}

export function isScalar(type: Term): boolean {
  const head = innerHead(type);
  return isNumeric(head) || head === Head.Bool;
}
