// A call with the value in any place. The other inputs join where they fit, and what is still missing is made.
import { leaks } from '../../../ranking/step-features';
import { mayUnify } from '../../../types/inference';
import { isUnit, Tag } from '../../../types/term';
import { type CallMatch, isWhole } from '../../calls/call-match';
import { callNode } from '../call-node';
import type { Entry } from '../catalog';
import { isGuard } from '../content';
import type { Frontier, Step } from '../frontier';
import { Idea } from '../ideas';
import { firstUsed, isVariable, type Node } from '../node';
import { fillArgument } from './arguments';
import { castAlike } from './cast';
import { addChange } from './change';
import { chooseResult } from './choose-result';
import { type Move, movesFor } from './moves';
import { withOwnedArguments } from './owned';
import { coercesToWanted } from './unsize';
import { isWorthCalling, wrapsByFrom } from './worth';

/** A call that is being put together. */
export interface Attempt {
  frontier: Frontier;
  /** The node that is being extended. */
  node: Node;
  entry: Entry;
  values: readonly Node[];
  /** By value, the parameter that it goes to. */
  slots: readonly (number | undefined)[];
  /** The call is to give the wanted type. */
  isLast: boolean;
  /** Roughly what the call, and all that must follow it, will cost. */
  estimate: number;
  /** How much more it is likely to cost. */
  caution: number;
}

/** Planning a node's moves takes about as long as this many matches. */
const PLANNING_STEPS = 8;

export const call: Step = (node, frontier) => {
  if (node.calls >= frontier.task.mostCalls) return;
  frontier.context.budget.spend(PLANNING_STEPS);
  const moves = movesFor(node, frontier);
  const queue = (at: number): void => {
    while (at < moves.length && moves[at].estimate > frontier.room(node)) at++;
    if (at === moves.length) return;
    const work = (): void => {
      queue(at + 1);
      begin(node, moves[at], frontier);
    };
    frontier.later(node, moves[at].estimate, work, moves[at].caution);
  };
  queue(0);
};

function begin(node: Node, move: Move, frontier: Frontier): void {
  const { entry, others, slot, isLast, estimate, caution } = move;
  if (!isWorthCalling(node, entry, isLast, frontier)) return;
  const values = others.length ? [node, ...others].sort((a, b) => firstUsed(a) - firstUsed(b)) : [node];
  const slots = values.map((value) => (value === node ? slot : undefined));
  const attempt = { frontier, node, entry, values, slots, isLast, estimate, caution };
  if (proceed(attempt) || entry.arity < 2 || values.length < entry.arity) return;
  const alike = castAlike(frontier, entry, node, values);
  if (alike && proceed({ ...attempt, values: alike })) return;
  if (!isVariable(node)) return;
  for (const owned of withOwnedArguments(frontier, entry, values)) if (proceed({ ...attempt, values: owned })) return;
}

/** Matches what the attempt has so far, then finishes the call, or looks for what it lacks. Gives false if it does not fit. */
export function proceed(attempt: Attempt): boolean {
  const { frontier, entry, values, slots, isLast } = attempt;
  const { context, goal } = frontier;
  // The wanted type cannot be matched until the receiver says whose method this is.
  const lacksReceiver = values.length < entry.arity && slots.some((slot) => slot) && !slots.includes(0);
  const call = context.match(entry, values, isLast && !lacksReceiver ? goal : undefined, { slots });
  if (!call) return false;
  if (call.missing) fillArgument({ ...attempt, slots: slotsOf(call, values) }, call);
  else if (isWhole(call)) finish(attempt, call);
  else chooseResult({ ...attempt, slots: slotsOf(call, values) }, call);
  return true;
}

export function finish({ frontier, entry, values }: Attempt, call: CallMatch): void {
  const { context } = frontier;
  const { node, isValid, makesSense } = callNode(context, entry.item, call, values);
  if (!isValid || !makesSense || node.idea.at(-1) === Idea.Unwrap || wrapsByFrom(context, call)) return;
  if (leaks(context, call) && !context.reading.wantsStatic && !context.hasWord(entry.item)) return;
  if (
    call.arguments.some(
      (argument) => argument && values[argument.input].isWrapped && argument.adjustment.place.derefs > 0,
    )
  )
    return;
  node.isWrapped =
    entry.takesAnything &&
    !frontier.goal.isReachedThrough(entry) &&
    call.callable.output.tag === Tag.Named &&
    call.callable.output.args.length > 0;
  const isWanted = (): boolean =>
    frontier.goal.parts.some((part) => mayUnify(part, node.type)) ||
    coercesToWanted(node, frontier) ||
    frontier.isWrappedInOther(values[0], node.type.head);
  if (node.isWrapped && !isWanted() && !context.hasWord(entry.item)) return;
  // A call that gives `()` is made for its effect, and so is not the end of a chain of conversions.
  const [first] = values;
  const isFelt = !first.calls || first.type.tag === Tag.Reference || isGuard(context.knowledge.types, first.type.head);
  if (!addChange(node, call, values, frontier) && (!isUnit(node.type) || isFelt)) frontier.add(node);
}

function slotsOf(call: CallMatch, values: readonly Node[]): number[] {
  return values.map((_, input) => call.arguments.findIndex((argument) => argument?.input === input));
}
