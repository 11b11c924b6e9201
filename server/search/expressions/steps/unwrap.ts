// Out of an `Option` or a `Result`: `.unwrap()`, or `?` where the enclosing function allows it.
import type { TypeWorld } from '../../../types/world';
import { isProved, isWrapper } from '../../calls/call-match';
import { callNode } from '../call-node';
import type { Step } from '../frontier';
import type { Node } from '../node';

export const unwrap: Step = (node, frontier) => {
  const { context } = frontier;
  const { types } = context.knowledge;
  const item =
    isWrapper(types, node.type) && !isRewrapped(node, types)
      ? types.inherentMembers(node.type.head).get('unwrap')?.[0]
      : undefined;
  const call = item === undefined ? undefined : context.matchItem(item, [node]);
  if (item === undefined || !call || !isProved(call)) return;
  const unwrapped = callNode(context, item, call, [node]).node;
  const isTry = !frontier.task.isInClosure && context.mayReturnEarly(node.type);
  unwrapped.expression = { kind: 'unwrap', operand: node.expression, item, isTry };
  // What follows is counted as following the call that gave the value.
  unwrapped.item = node.item;
  frontier.add(unwrapped);
};

/** `Some(x).unwrap()`, `x.ok().unwrap()` and `x.map(f).unwrap()` are longer ways to unwrap sooner. */
function isRewrapped({ isWrapped, expression }: Node, types: TypeWorld): boolean {
  const receiver = expression.kind === 'call' ? expression.call.callable.inputs.at(0) : undefined;
  return isWrapped || (receiver !== undefined && isWrapper(types, receiver));
}
