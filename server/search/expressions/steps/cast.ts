// `as`, between numbers, and from a `bool`, a `char` or an enum without fields.
import { Kind } from '../../../model/crate';
import { Head, isFloat, isNumeric } from '../../../types/heads';
import { Form } from '../../../types/records';
import { Tag, type Term, withoutReferences } from '../../../types/term';
import { Borrow } from '../../calls/value';
import type { Context } from '../context';
import type { Step } from '../frontier';
import { Idea, isConversion } from '../ideas';
import { combine, Content, type Node, withStep } from '../node';
import { adjusted } from './borrow';
import { targetsOf } from './choose-result';

export const cast: Step = (node, frontier) => {
  const { context } = frontier;
  const from = withoutReferences(node.type);
  const lastIdea = node.idea.findLast((idea) => idea !== Idea.Unwrap) ?? 0;
  // A number that was just converted could have been converted to the right type at once.
  if (from.tag !== Tag.Named || lastIdea === Idea.Cast || isConversion(lastIdea)) return;
  if (from.head === Head.Bool && node.content === Content.Summary) return;
  if (
    from.head >= Head.FirstDefinition ? context.knowledge.index.kind(from.head) !== Kind.Enum : from.head === Head.Str
  )
    return;
  const copy =
    from === node.type
      ? undefined
      : context.valueOf(node).adjustments.find(({ type, borrow }) => borrow === Borrow.None && type.tag === Tag.Named);
  if (!copy && (from !== node.type || !context.isMovable(node))) return;

  for (const { type } of targetsOf(frontier)) {
    if (!isCastable(context, from, type)) continue;
    const operand: Node = copy ? { ...adjusted(node, copy, frontier), cost: node.cost } : node;
    const result = withStep(combine({ kind: 'cast', operand: operand.expression, type }, type, [operand]), Idea.Cast);
    result.item = undefined;
    result.cost.add('cast').add('rare cast', context.memory.habits.castRarity(from.head, type.head));
    result.cost
      .add('converted summary', node.content >= Content.Number)
      .add('one element', node.content === Content.Element);
    frontier.add(result);
  }
};

function isCastable({ knowledge: { index, types } }: Context, from: Term, to: Term): boolean {
  if (to.tag !== Tag.Named || to.head === from.head) return false;
  if (to.head === Head.Char) return types.name(from.head) === 'u8';
  if (!isNumeric(to.head)) return false;
  if (isNumeric(from.head)) return true;
  if (isFloat(to.head)) return false;
  if (from.head === Head.Bool || from.head === Head.Char) return true;
  const variants = index.children(from.head).filter((child) => index.kind(child) === Kind.Variant);
  return (
    variants.length > 0 &&
    variants.every((variant) => index.signature(variant)?.form === Form.Value) &&
    !index.crateOf(from.head)?.isStd
  );
}
