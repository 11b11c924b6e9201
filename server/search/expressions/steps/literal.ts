// Tuples, arrays, `vec![]` and ranges: `[a0, a1].concat()`, `&a0[..a1]`.
import { isFloat, isNumeric } from '../../../types/heads';
import { equal, named, NO_TERMS, Tag, Term, tuple } from '../../../types/term';
import type { LiteralExpression } from '../expression';
import type { Frontier, Step } from '../frontier';
import { Idea, isConversion } from '../ideas';
import { combine, Content, firstUsed, isVariable, type Node, withStep } from '../node';

const FORMS: LiteralExpression['form'][] = ['tuple', 'array', 'vec', 'range', 'range from', 'range to'];

export const literal: Step = (node, frontier) => {
  const { context, goal } = frontier;
  const { lang, expander } = context.knowledge.types;
  if (!context.isMovable(node) || node.expression.kind === 'literal' || node.content === Content.Summary) return;
  const { type } = node;
  const unused = frontier.unused(node).filter((other) => context.isMovable(other));
  const partners = unused.filter((other) => !isVariable(node) || firstUsed(other) > firstUsed(node));
  const isPart = (whole: Term): boolean => goal.parts.some((part) => equal(part, whole));
  const vec = expander.expand(named(lang.vec, [type]));

  // A library's value is not made into text only to be a list's one element: its parts are what was asked for.
  const isElement = node.idea.every(isConversion) && (!node.parent || context.isAllStd);
  if (isPart(vec) && isElement && !frontier.task.isInClosure) add(frontier, 'vec', [node], vec);
  for (const other of partners) {
    const pair = [node, other].sort((a, b) => firstUsed(a) - firstUsed(b));
    for (const elements of [pair, pair.toReversed()]) {
      const both = tuple(elements.map((each) => each.type));
      // Libraries implement their traits for tuples, as in `(status, body).into_response()`.
      const isForLibrary = goal.isOfLibrary && elements === pair && isVariable(node);
      if (isForLibrary || (isPart(both) && (elements === pair || !equal(type, other.type))))
        add(frontier, 'tuple', elements, both);
    }
    if (!equal(type, other.type) || !isVariable(node)) continue;
    add(frontier, 'array', pair, new Term(Tag.Array, 0, '', [type, new Term(Tag.Const, 0, '2', NO_TERMS)]));
    if (isPart(vec)) add(frontier, 'vec', pair, vec);
    if (isInteger(type)) add(frontier, 'range', pair, named(lang.range, [type]));
  }
  // A half-open range is only good for slicing another input.
  if (
    equal(type, context.usize) &&
    unused.some((other) => !isNumeric(other.type.head) || other.type.tag !== Tag.Named)
  ) {
    add(frontier, 'range to', [node], named(lang.rangeTo, [type]));
    add(frontier, 'range from', [node], named(lang.rangeFrom, [type]));
  }
};

function isInteger({ tag, head }: Term): boolean {
  return tag === Tag.Named && isNumeric(head) && !isFloat(head);
}

function add(frontier: Frontier, form: LiteralExpression['form'], elements: Node[], type: Term): void {
  frontier.add(literalNode(form, elements, type));
}

export function literalNode(form: LiteralExpression['form'], elements: Node[], type: Term): Node {
  const expression: LiteralExpression = { kind: 'literal', form, elements: elements.map((each) => each.expression) };
  const node = withStep(combine(expression, type, elements), Idea.Literal - FORMS.indexOf(form));
  node.item = undefined;
  node.isWrapped = form === 'vec';
  node.cost.add('literal').add('single element', elements.length === 1 && form === 'vec');
  return node;
}

export function isHalfOpenRange({ expression }: Node): boolean {
  return expression.kind === 'literal' && (expression.form === 'range from' || expression.form === 'range to');
}
