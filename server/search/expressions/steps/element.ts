// One part of a tuple that is the wanted type: `a0.insert_full(a1).0`.
import { Tag } from '../../../types/term';
import type { Step } from '../frontier';
import { Idea } from '../ideas';
import { combine, isVariable, withStep } from '../node';

export const element: Step = (node, frontier) => {
  const { context, goal, task } = frontier;
  const { type, expression } = node;
  if (type.tag !== Tag.Tuple || expression.kind === 'literal' || task.isInClosure || task.required & ~node.used) return;
  if (goal.wanted.type.tag === Tag.Variable || !context.isMovable(node)) return;
  type.args.forEach((part, index) => {
    if (!goal.isMetBy(part)) return;
    const taken = withStep(
      combine({ kind: 'element', operand: expression, index }, part, [node]),
      Idea.Element - index,
    );
    if (!context.hasLifetime(part)) taken.loans = 0;
    taken.cost.add('field').add('half of a pair', !isVariable(node));
    frontier.add(taken);
  });
};
