// Arguments that the query does not give: a closure, a usual constant, or a value made from nothing.
import { Head } from '../../../types/heads';
import type { CallMatch } from '../../calls/call-match';
import type { Entry } from '../catalog';
import type { Context } from '../context';
import type { Node } from '../node';
import { type Attempt, proceed } from './call';
import { closureSignature, fillClosure } from './closure';
import { madeArguments, mayBeMade } from './made';

/** Judged by keys alone. */
export function isFillable(context: Context, entry: Entry, parameter: number): boolean {
  const bit = 1 << parameter;
  if (!((entry.fillable | entry.unfillable) & bit)) {
    const isMade = isFunction(context, entry.parameterKeys[parameter]) || mayBeMade(context, entry, parameter);
    entry[isMade ? 'fillable' : 'unfillable'] |= bit;
  }
  return (entry.fillable & bit) !== 0;
}

export function isFunction(
  {
    knowledge: {
      types: { lang },
    },
  }: Context,
  key: number,
): boolean {
  return key === lang.fn || key === lang.fnMut || key === lang.fnOnce || key === Head.FnPointer;
}

/** Finds arguments for the first parameter that has none, and goes on with each. */
export function fillArgument(attempt: Attempt, call: CallMatch): void {
  const { frontier, entry, values, slots } = attempt;
  const { context } = frontier;
  const slot = call.arguments.indexOf(undefined);
  const use = (argument: Node): void => {
    proceed({ ...attempt, values: [...values, argument], slots: [...slots, slot] });
  };
  if (isFunction(context, entry.parameterKeys[slot])) {
    const signature = closureSignature(context, call, slot);
    if (signature && !frontier.task.isInClosure) fillClosure(attempt, signature, use);
  } else {
    madeArguments(attempt, call, slot).forEach(use);
  }
}
