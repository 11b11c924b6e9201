// From a pointer to a value to the same pointer to a trait object: a `Box<File>` is a `Box<dyn Write>`.
import { isUnsized } from '../../../types/builtin-impls';
import { contains, Tag, type Term } from '../../../types/term';
import type { Frontier, Step } from '../frontier';
import { Idea } from '../ideas';
import { combine, isVariable, type Node, withStep } from '../node';

export const unsize: Step = (node, frontier) => {
  if (frontier.task.required & ~node.used || !coercesToWanted(node, frontier)) return;
  const { type } = frontier.goal.wanted;
  // Where the wanted type is known, rustc coerces by itself. A variable alone would be no answer to show.
  const expression = isVariable(node) ? ({ kind: 'cast', operand: node.expression, type } as const) : node.expression;
  frontier.add(withStep(combine(expression, type, [node]), Idea.Cast));
};

export function coercesToWanted(node: Node, { context, goal, task }: Frontier): boolean {
  const { types, solver } = context.knowledge;
  const { type: wanted } = goal.wanted;
  const object = wanted.tag === Tag.Named ? wanted.args.at(0) : undefined;
  if (object?.tag !== Tag.Dyn || node.type.tag !== Tag.Named || node.type.head !== wanted.head) return false;
  // A `Pin` or a `Cell` coerces only a pointer that it holds.
  const { coerceUnsized } = types.lang;
  const isPointer = types
    .impls(coerceUnsized, wanted.head)
    .some((impl) => impl.scheme().predicates.every(({ args }) => args[1].head !== coerceUnsized));
  const [content] = node.type.args;
  // A trait object that a type holds is `'static`.
  const mayBorrow = ({ tag }: Term): boolean => tag === Tag.Rigid || tag === Tag.Opaque || tag === Tag.Variable;
  if (!isPointer || task.isInClosure || node.loans || context.hasLifetime(content) || contains(content, mayBorrow))
    return false;
  if (isUnsized(types, content) || !context.isMovable(node)) return false;
  return object.args.every((bound) => bound.tag !== Tag.Trait || solver.scoped(() => solver.holds(content, bound)));
}
