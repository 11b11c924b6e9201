// Borrowed inputs that are to be stored: `a0.insert(a1.to_owned(), a2.to_owned())`. A chain converts only one value, so
// the others are made owned here, where a call does not take them as they are.
import { bound, equal, innerHead, Tag, withoutReferences } from '../../../types/term';
import { isProved, isReference } from '../../calls/call-match';
import { callNode } from '../call-node';
import type { Entry } from '../catalog';
import type { Context } from '../context';
import type { Frontier } from '../frontier';
import { isVariable, type Node } from '../node';

/** The arguments with one or more of them made owned, the fewest first. The first is the receiver, and stays. */
export function withOwnedArguments({ context, goal }: Frontier, entry: Entry, values: readonly Node[]): Node[][] {
  const [receiver, ...rest] = values;
  const { inputs } = context.memory.signatures.callable(entry.crate, entry.signature);
  if (inputs.slice(1).every(({ tag }) => tag === Tag.Reference)) return [];
  // A lone argument is copied only for a generic type's own method, as for `send` on a `Sender<String>`.
  const isHolder =
    withoutReferences(receiver.type).args.length > 0 && entry.parameterKeys[0] === innerHead(receiver.type);
  if (rest.length === 1 && !isHolder) return [];
  let lists = [[receiver]];
  for (const value of rest) {
    const copy = ownedCopy(context, value);
    lists = [value, ...(copy ? [copy] : [])].flatMap((each) => lists.map((list) => [...list, each]));
  }
  // A chain does convert a lone argument to a type that the query names.
  const isNamed = ([, { type }]: Node[]): boolean => goal.parts.some((part) => equal(part, type));
  return lists.slice(1).filter((list) => list.length > 2 || !isNamed(list));
}

function ownedCopy(context: Context, value: Node): Node | undefined {
  const { index } = context.knowledge;
  if (!isVariable(value) || !isReference(value.type, false)) return undefined;
  const isClone = context.knowledge.solver.holds(value.type.args[0], bound(index.lang.clone));
  const item = isClone
    ? index.members(index.lang.clone).get('clone')
    : index.members(index.lang.toOwned).get('to_owned');
  const call = item === undefined ? undefined : context.matchItem(item, [value]);
  if (item === undefined || !call || !isProved(call) || call.output.tag === Tag.Reference) return undefined;
  return callNode(context, item, call, [value]).node;
}
