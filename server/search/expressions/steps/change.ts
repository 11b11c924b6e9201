// A call that is made for its effect: `{ a0.sort(); a0 }` where the value is wanted back, `{ a0.pop(); }` where `()` is.
import { isUnit, Tag, type Term, UNIT } from '../../../types/term';
import { type CallMatch, isReference } from '../../calls/call-match';
import { Borrow } from '../../calls/value';
import { isFuture, isGuard, isHandle, isText } from '../content';
import type { Context } from '../context';
import type { Frontier } from '../frontier';
import { Idea } from '../ideas';
import { combine, isVariable, type Node, withStep } from '../node';

/** `node` is the call's. Gives true if the call changes a temporary and returns nothing, so that it is useless as it is. */
export function addChange(node: Node, call: CallMatch, values: readonly Node[], frontier: Frontier): boolean {
  const { context, goal, task } = frontier;
  const first = call.arguments.at(0);
  if (!first || !isReference(call.callable.inputs[0], true) || task.isInClosure) return false;
  const receiver = values[first.input];
  const isOwned = first.adjustment.borrow === Borrow.Mutable && receiver.type.tag !== Tag.Reference;
  const { types } = context.knowledge;
  const isLocked = isGuard(types, receiver.type.head);
  const isInside = [receiver, receiver.parent].some(
    (each) => each?.type.tag === Tag.Named && isHandle(types, each.type.head),
  );
  // Types alone do not say which change is meant. A word or another input must.
  const isAskedFor = node.used !== receiver.used || context.foundWords(node) !== context.foundWords(receiver);

  if (isUnit(goal.wanted.type)) {
    if (
      !isUnit(node.type) &&
      (isVariable(receiver) || isLocked || isInside) &&
      isAskedFor &&
      !isFuture(types, node.type) &&
      !(node.type.tag === Tag.Named && node.type.head === types.lang.result)
    ) {
      const block = inBlock(node, UNIT, false);
      block.loans = 0;
      block.cost.add('discarded result');
      frontier.add(block);
    }
  } else if (isOwned && isUnit(node.type) && isAskedFor && receiver.used && context.isMovable(receiver)) {
    // To get a value of its own to change, it is copied, and not made lower case.
    if (isReworkedUnasked(receiver, context)) return true;
    const block = inBlock(node, receiver.type, true);
    block.loans = context.hasLifetime(receiver.type) ? values.reduce((all, { loans }) => all | loans, 0) : 0;
    block.cost.add('in place');
    if (goal.isMetBy(block.type)) frontier.add(block);
  }
  return isOwned && isUnit(node.type) && !isVariable(receiver) && !isLocked;
}

function isReworkedUnasked({ item, idea, parent, used, type }: Node, context: Context): boolean {
  const { types } = context.knowledge;
  const isFromText = !!parent && parent.used === used && isText(types, parent.type) && isText(types, type);
  return isFromText && item !== undefined && (idea.at(-1) ?? 0) > 0 && !context.isNamedByWords(item);
}

function inBlock(statement: Node, type: Term, givesValue: boolean): Node {
  return withStep(
    combine({ kind: 'block', statement: statement.expression, givesValue }, type, [statement]),
    Idea.Block,
  );
}
