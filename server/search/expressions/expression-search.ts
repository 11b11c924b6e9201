// The expressions that turn a query's inputs into its wanted type.
import type { Context } from './context';
import { Frontier, type Step } from './frontier';
import { FIRST_VARIABLE, type Node } from './node';
import { awaitFuture } from './steps/await';
import { borrow } from './steps/borrow';
import { call } from './steps/call';
import { cast } from './steps/cast';
import { element } from './steps/element';
import { field } from './steps/field';
import { format } from './steps/format';
import { literal } from './steps/literal';
import { unsize } from './steps/unsize';
import { unwrap } from './steps/unwrap';

const STEPS: readonly Step[] = [unwrap, awaitFuture, element, borrow, cast, unsize, literal, format, field, call];
const MOST_REQUIRED_INPUTS = 4;
const MOST_CALLS = 4;

/** `bestCost` is that of the best answer known already. The search stops at what could not be shown beside it. */
export function findExpressions(context: Context, bestCost: number): { nodes: Node[]; isCutShort: boolean } {
  const { reading, search, budget } = context;
  const inputs = context.inputs.slice(0, FIRST_VARIABLE);
  const needed = context.inputs.filter((_, at) => !search.params.inputs?.[at]?.optional);
  if (
    needed.length > MOST_REQUIRED_INPUTS ||
    needed.some((input) => !inputs.includes(input) || !context.valueOf(input).heads)
  )
    return { nodes: [], isCutShort: false };
  const frontier = new Frontier({
    context,
    goal: context.goal(reading.output, reading.goals),
    inputs: inputs.filter((input) => context.valueOf(input).heads),
    required: needed.reduce((all, { used }) => all | used, 0),
    steps: STEPS,
    effort: budget.left,
    mostCalls: MOST_CALLS,
    bestCost,
    isInClosure: false,
  });
  return { nodes: frontier.run(), isCutShort: frontier.isCutShort };
}
