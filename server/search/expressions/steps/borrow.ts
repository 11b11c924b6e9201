// `&` and `*`, where they alone give the wanted type. Before a call they are a part of passing the argument.
import { isUnsized } from '../../../types/builtin-impls';
import { Tag } from '../../../types/term';
import { type Adjustment, Borrow } from '../../calls/value';
import { lendsToWrite } from '../content';
import type { Frontier, Step } from '../frontier';
import { Idea } from '../ideas';
import { adjustedLoans } from '../loans';
import { combine, type Node, withStep } from '../node';

export const borrow: Step = (node, frontier) => {
  const { context, goal, task } = frontier;
  // Whatever has a wanted trait behind a reference has better ways to say so.
  if (task.required & ~node.used || goal.wanted.type.tag === Tag.Variable || node.isWrapped) return;
  const value = context.valueOf(node);
  const adjustment = [...value.adjustments, ...outOfBox(node, frontier)].find(
    ({ type }) => type !== value.type && goal.isMetBy(type),
  );
  if (adjustment) frontier.add(adjusted(node, adjustment, frontier));
};

export function adjusted(operand: Node, adjustment: Adjustment, { context }: Frontier): Node {
  const expression = { kind: 'borrow', operand: operand.expression, adjustment, from: operand.type } as const;
  const node = withStep(combine(expression, adjustment.type, [operand]), Idea.Borrow);
  const isCopy = adjustment.borrow === Borrow.None && !context.hasLifetime(adjustment.type);
  node.loans = isCopy ? 0 : adjustedLoans(operand, context.valueOf(operand), adjustment);
  node.wastesAccess ||= adjustment.borrow !== Borrow.Mutable && lendsToWrite(context.knowledge.types, operand);
  node.cost.add('borrow').add('passing', adjustment.cost);
  return node;
}

/** A `Box` is the one type that `*` can move out of. */
function outOfBox(node: Node, { context }: Frontier): Adjustment[] {
  const { types } = context.knowledge;
  const place = context.valueOf(node).places.at(1);
  if (
    node.type.tag !== Tag.Named ||
    node.type.head !== types.lang.box ||
    !place ||
    isUnsized(types, place.type) ||
    !context.isMovable(node)
  )
    return [];
  return [{ type: place.type, place, borrow: Borrow.None, cost: 0, isContrived: false }];
}
