// In a closure, what is usually done with an element's field: `|x| x.id == a1` and `|x| x.name.clone()`.
import { Head } from '../../../types/heads';
import { equal, innerHead, isUnit, reference } from '../../../types/term';
import { isProved } from '../../calls/call-match';
import { callNode } from '../call-node';
import type { Context } from '../context';
import { areAlike, fieldsOf } from '../fields';
import type { Frontier, Step } from '../frontier';
import { Content, type Node } from '../node';
import { adjusted } from './borrow';

export const field: Step = (node, frontier) => {
  const { context, goal } = frontier;
  if (node.expression.kind !== 'variable') return;
  const { index } = context.knowledge;
  const captured = frontier.unused(node).filter(({ expression }) => expression.kind === 'input');
  // An element is looked for by its field. Only a change, such as `retain`, is as likely to be about the others.
  const tests = isUnit(context.reading.output) ? ['ne', 'eq'] : ['eq'];
  const add = (trait: number, name: string, operands: Node[]): void => {
    const result = called(context, index.members(trait).get(name), operands);
    if (result) frontier.add(result);
  };
  for (const item of fieldsOf(context, node.type)) {
    const read = called(context, item, [node]);
    if (!read) continue;
    // A number that the element holds is no mere measure of it.
    read.content = Content.Whole;
    if (equal(read.type, reference(goal.wanted.type, false))) add(index.lang.clone, 'clone', [read]);
    if (goal.wanted.type.head !== Head.Bool) continue;
    for (const input of captured.filter(({ type }) => areAlike(context, type, read.type)))
      for (const name of tests) add(index.lang.partialEq, name, [read, asWritten(input, read, frontier)]);
  }
};

function called(context: Context, item: number | undefined, operands: Node[]): Node | undefined {
  const call = item === undefined ? undefined : context.matchItem(item, operands);
  if (item === undefined || !call || !isProved(call)) return undefined;
  const { node, isValid } = callNode(context, item, call, operands);
  return isValid ? node : undefined;
}

/** A `String` is compared with a `&str` as it stands: `x.name == a1`, and not `&x.name == a1`. */
function asWritten(input: Node, read: Node, frontier: Frontier): Node {
  const { context } = frontier;
  const isText = innerHead(input.type) === Head.Str && innerHead(read.type) === context.knowledge.types.lang.string;
  const borrow = context.valueOf(input).adjustments.find(({ type }) => equal(type, reference(input.type, false)));
  return isText && borrow ? { ...adjusted(input, borrow, frontier), cost: input.cost } : input;
}
