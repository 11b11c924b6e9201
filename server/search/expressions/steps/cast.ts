// `as`, between numbers, and from a `bool`, a `char` or an enum without fields.
import { splitWords } from '../../../index/stems';
import { Kind } from '../../../model/crate';
import { Head, isFloat, isNumeric } from '../../../types/heads';
import { Form } from '../../../types/records';
import { equal, Tag, type Term, withoutReferences } from '../../../types/term';
import { Borrow } from '../../calls/value';
import type { Entry } from '../catalog';
import type { Context } from '../context';
import { isKey } from '../fields';
import type { Frontier, Step } from '../frontier';
import { Idea, isConversion } from '../ideas';
import { combine, Content, isVariable, type Node, withStep } from '../node';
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
  // A number that tells elements apart is not used as a position.
  if (isVariable(node) && frontier.task.inputs.length > 1 && isKey(context, from)) return;

  for (const { type } of targetsOf(frontier)) {
    if (!isCastable(context, from, type) || (isFloat(type.head) && isIntegerQuotient(context, node))) continue;
    // Nor is such a number made of a position.
    if (frontier.task.isInClosure && equal(from, context.usize) && isKey(context, type)) continue;
    const operand: Node = copy ? { ...adjusted(node, copy, frontier), cost: node.cost } : node;
    const result = castNode(context, operand, type);
    result.cost
      .add('converted summary', node.content >= Content.Number)
      .add('one element', node.content === Content.Element);
    frontier.add(result);
  }
};

/** `(a0 / a1) as f64` has lost the fraction that the `f64` was wanted for. */
function isIntegerQuotient({ knowledge: { index } }: Context, { item, type }: Node): boolean {
  return item !== undefined && !isFloat(type.head) && splitWords(index.name(item)).includes('div');
}

function castNode({ memory }: Context, operand: Node, type: Term): Node {
  const node = withStep(combine({ kind: 'cast', operand: operand.expression, type }, type, [operand]), Idea.Cast);
  node.item = undefined;
  node.cost.add('cast').add('rare cast', memory.habits.castRarity(operand.type.head, type.head));
  return node;
}

/** For `a0 as f64 / a1 as f64`: an operator's operands, with the second cast as the first was. A chain casts only one. */
export function castAlike(
  { context }: Frontier,
  { item }: Entry,
  node: Node,
  values: readonly Node[],
): Node[] | undefined {
  const [first, second] = values;
  const isCastInput = first === node && node.idea.length === 1 && node.idea[0] === Idea.Cast && isFloat(node.type.head);
  if (!isCastInput || !isVariable(second) || !context.memory.operators.has(context.knowledge.index.declaration(item)))
    return undefined;
  const isInteger = second.type.tag === Tag.Named && isNumeric(second.type.head) && !isFloat(second.type.head);
  return isInteger ? [node, castNode(context, second, node.type)] : undefined;
}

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
