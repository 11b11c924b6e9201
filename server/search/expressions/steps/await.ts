// `.await`, on anything that is `IntoFuture`.
import { hasLifetime } from '../../../types/builtin-impls';
import { equal, Tag, type Term } from '../../../types/term';
import type { Context } from '../context';
import type { Step } from '../frontier';
import { Idea } from '../ideas';
import { combine, Content, type Node, withStep } from '../node';

export const awaitFuture: Step = (node, frontier) => {
  const { context, task } = frontier;
  if (task.isInClosure || context.search.params.context?.async === false || !context.isMovable(node)) return;
  const output = outputOf(context, node.type);
  if (output) frontier.add(awaited(context, node, output));
};

export function awaited(context: Context, future: Node, output: Term): Node {
  const node = withStep(combine({ kind: 'await', operand: future.expression }, output, [future]), Idea.Await);
  if (!hasLifetime(context.knowledge.types, output)) node.loans = 0;
  // `stream.count().await` keeps as little of the stream as `count()` does of an iterator.
  if (equal(output, context.usize) && future.parent) node.content = Content.Summary;
  node.cost.add('await');
  return node;
}

function outputOf({ knowledge: { types, solver } }: Context, type: Term): Term | undefined {
  const { future, intoFuture } = types.lang;
  if (type.tag === Tag.Opaque) return solver.project(type, future, 'Output');
  if (type.tag !== Tag.Named) return undefined;
  const trait = [future, intoFuture].find((each) => types.impls(each, type.head).length > 0);
  return trait === undefined ? undefined : solver.project(type, trait, 'Output');
}
