// The best-first search. Work waits in one queue, ordered by the cost so far plus an estimate of the cost to come. A step
// may add a node at once, or queue the work of finding one, so that the solver sees only what is likely to be shown.
import { confidences, costOfConfidence, highestShownCost } from '../../ranking/confidence';
import { WEIGHTS } from '../../ranking/cost';
import { Head } from '../../types/heads';
import { hasVariableFrom } from '../../types/inference';
import {
  contains,
  equal,
  Holds,
  innerHead,
  isUnit,
  sizeOf,
  Tag,
  type Term,
  UNKNOWN,
  withoutReferences,
} from '../../types/term';
import { isWrapper } from '../calls/call-match';
import type { Value } from '../calls/value';
import type { Use } from './catalog';
import { payloadOf } from './content';
import type { Context } from './context';
import { type Goal, USUAL_STEP } from './goal';
import { Idea, isShortcutOf } from './ideas';
import { countBits, isVariable, Loan, type Node } from './node';
import { delayOf, outlookOf } from './outlook';
import { Queue } from './queue';

/** A way to extend a node. It gives what it finds to `frontier.add`, at once or through `frontier.later`. */
export type Step = (node: Node, frontier: Frontier) => void;

export interface Task {
  context: Context;
  goal: Goal;
  inputs: readonly Node[];
  /** The bits of the inputs that a result must use. */
  required: number;
  steps: readonly Step[];
  /** The most steps of the budget that this search may take. */
  effort: number;
  mostCalls: number;
  /** The cost of the best answer that is known already. */
  bestCost: number;
  isInClosure: boolean;
}

/** Expressions with the same type, inputs and words are continued in the same ways, so only the best few are. */
const NODES_PER_STATE = 3;
/** A later step may yet match the words, so only this share of their cost is counted ahead. */
export const WORDS_STILL_MISSING = 0.3;
/** The share of its effort that a search takes even when it is sure, by its inputs. Libraries' counts make it less sure. */
const LEAST_EFFORT = { one: 0.17, several: 0.28, closure: 0.2 };
const MAX_TYPE_SIZE = 14;

export class Frontier {
  readonly context: Context;
  readonly goal: Goal;
  /** Whether work was left that could have given a row. */
  isCutShort = false;
  private readonly queue = new Queue<() => void>();
  private readonly expanded = new Map<string, Node[]>();
  private readonly results: Node[] = [];
  /** The heads of the generic types that the inputs hold. */
  private readonly heldHeads: number[] = [];
  /** The highest cost that could be shown, and what is left of the budget when it is time to stop, given the best answer so far. */
  private limit: number;
  private stopAt = -Infinity;

  constructor(readonly task: Task) {
    this.context = task.context;
    this.goal = task.goal;
    const note = ({ head, args }: Term): void => {
      if (args.length) this.heldHeads.push(head);
      args.forEach(note);
    };
    for (const { type } of task.inputs) withoutReferences(type).args.forEach(note);
    this.limit = costOfConfidence(task.context.search.params.leastConfidence ?? 0);
    this.noteAnswer(task.bestCost);
  }

  run(): Node[] {
    const { budget } = this.context;
    for (const input of this.task.inputs) this.add(input);
    while (this.queue.least <= this.limit) {
      this.isCutShort = budget.isSpent || budget.left <= this.stopAt;
      if (this.isCutShort) break;
      this.queue.pop()();
    }
    return this.results;
  }

  /** What is left for further steps to cost, before the expression could no longer be shown. */
  room(node: Node): number {
    return this.limit - node.cost.total;
  }

  /** `estimate` is of all that the node still lacks to be a result, the queued work included. It errs low, so that
   * nothing is dropped that could be shown. `caution` is how much more is likely, and only delays the work. */
  later(node: Node, estimate: number, work: () => void, caution = 0): void {
    if (estimate <= this.room(node)) this.queue.push(node.cost.total + estimate + caution + node.delay, work);
  }

  unused(node: Pick<Node, 'used'>): Node[] {
    return this.task.inputs.filter(({ used }) => !(used & node.used));
  }

  /** Whether an input that is left has the node in this wrapper, as a `BinaryHeap<Reverse<u64>>` has a `u64`. */
  isWrappedInOther(node: Node, wrapper: number): boolean {
    if (wrapper === this.context.knowledge.types.lang.option && this.isOptionalArgument(node)) return true;
    if (!this.heldHeads.includes(wrapper)) return false;
    const isSo = ({ tag, head, args }: Term): boolean =>
      tag === Tag.Named && head === wrapper && args.length > 0 && equal(args[0], node.type);
    const holdsIt = ({ type }: Node): boolean => withoutReferences(type).args.some((arg) => contains(arg, isSo));
    return isVariable(node) && this.unused(node).some(holdsIt);
  }

  /** Whether an input that is left has a method that takes the node in an `Option`: `a0.set_read_timeout(Some(a1))`. */
  private isOptionalArgument(node: Node): boolean {
    const { memory, knowledge } = this.context;
    const takesIt = ({ by, entry }: Use): boolean =>
      by === 'type' &&
      entry.arity === 2 &&
      entry.parameterKeys[1] === knowledge.types.lang.option &&
      equal(memory.signatures.callable(entry.crate, entry.signature).inputs[1].args[0] ?? UNKNOWN, node.type);
    const hasMethod = (value: Value): boolean => memory.catalog.usesOf(value, memory.keys.ofValue(value)).some(takesIt);
    return isVariable(node) && this.unused(node).some((other) => hasMethod(this.context.valueOf(other)));
  }

  /** What it will roughly cost to bring in the required inputs, and the words, that an expression lacks. */
  lacking(used: number, words: readonly number[]): number {
    const inputs = USUAL_STEP * 0.7 * countBits(this.task.required & ~used);
    return this.task.isInClosure ? inputs : inputs + WORDS_STILL_MISSING * this.context.wordsCost(words);
  }

  add(node: Node): void {
    const { context, goal, task } = this;
    if (node.cost.total > this.limit || this.isUseless(node.type)) return;
    const earlier = this.earlierTwin(node);
    const isResult = !(task.required & ~node.used) && goal.isMetBy(node.type);
    // `a0.trim()` may answer `&str -> &str`. A longer way round to an input's own type is only a detour.
    const isDetour = !!earlier && goal.isMetBy(earlier.type) && !(isVariable(earlier) && node.calls === 1);
    if (isResult && !isDetour) this.addResult(node);
    const hasWords = task.isInClosure || context.hasAllWords(node);
    if (
      earlier ||
      (node.isVague && node.expression.kind === 'format') ||
      (isResult && hasWords && !isVariable(node)) ||
      isUnit(node.type)
    )
      return;

    node.type = context.memory.adapters.canonical(node.type);
    if (isVariable(node)) return this.expand(node);
    node.delay += delayOf(node, this);
    const { estimate, caution } = outlookOf(node, this);
    this.later(node, estimate, () => this.expand(node), caution);
  }

  /** The likelier an answer is to be the one meant, the less work goes into finding its rivals. */
  private noteAnswer(cost: number): void {
    const { context, task } = this;
    this.limit = Math.min(this.limit, highestShownCost(cost, task.isInClosure ? 0 : context.wordsCost([])));
    const doubt = cost === Infinity ? 1 : 1 - confidences([cost])[0];
    // Each variable that a closure could capture takes steps to plan for, before any of its own is tried.
    const least = task.isInClosure
      ? Math.min(1, LEAST_EFFORT.closure * task.inputs.length)
      : task.inputs.length > 1 || this.goal.isOfLibrary
        ? LEAST_EFFORT.several
        : LEAST_EFFORT.one;
    this.stopAt = Math.max(this.stopAt, context.budget.left - task.effort * (least + (1 - least) * doubt ** 6));
  }

  private addResult(node: Node): void {
    const { context, task } = this;
    if (node.loans & Loan.Temporary || (context.reading.wantsStatic && node.loans && !task.isInClosure)) return;
    // A variable as it stands answers a hole, or picks half of a pair. It is no answer to a question about converting it.
    const mayStand = task.isInClosure ? !task.required : !!context.search.params.inputs;
    if (isVariable(node) && !(mayStand && context.isMovable(node))) return;
    this.results.push(node);
    if (node.hasGap || node.needs.length || node.isVague) return;
    const unused = task.isInClosure ? 0 : WEIGHTS['unused input'] * this.unused(node).length;
    const cost = node.cost.total + (task.isInClosure ? 0 : context.wordsCost(node.words)) + unused;
    // Wrapping or printing fits nearly any query, so it is no reason to stop looking.
    if (!node.isWrapped && node.expression.kind !== 'format') this.noteAnswer(cost);
  }

  private expand(node: Node): void {
    const { context } = this;
    const state = `${context.valueOf(node).id} ${node.used} ${context.foundWords(node)} ${node.loans & Loan.Temporary} ${node.content}`;
    const others = this.expanded.get(state) ?? [];
    // The same steps may come again at a lower cost, with the inputs in the order typed.
    const repeats = ({ idea, trail, cost }: Node): boolean =>
      isShortcutOf(trail, node.trail) ||
      (idea.join() === node.idea.join() && cost.total < node.cost.total + WEIGHTS.reordered / 2);
    if (others.length >= NODES_PER_STATE || others.some(repeats)) return;
    this.expanded.set(state, [...others, node]);
    for (const step of this.task.steps) step(node, this);
  }

  /** An earlier part of the same chain with this type, inputs and words. The steps since then gained nothing. */
  private earlierTwin(node: Node): Node | undefined {
    const { context } = this;
    const { adapters } = context.memory;
    const item = adapters.itemOf(node.type);
    const words = context.foundWords(node);
    for (let earlier = node.parent; earlier?.used === node.used; earlier = earlier.parent) {
      if (context.foundWords(earlier) !== words) return undefined;
      // A closure that only the user can write is reason enough for a step.
      if (earlier.hasGap !== node.hasGap) return undefined;
      const earlierItem = item && adapters.itemOf(earlier.type);
      if (earlierItem ? equal(earlierItem, item) : equal(earlier.type, node.type))
        return earlier.restrictions && node.idea.at(-1) === Idea.Own ? undefined : earlier;
    }
    return undefined;
  }

  /** A type that is unknown, huge, or a `Result` that cannot fail, and so comes from a conversion that has a plain twin. */
  private isUseless(type: Term): boolean {
    const { knowledge, reading } = this.context;
    if (type.holds & Holds.Unknown || hasVariableFrom(type, reading.variableCount) || innerHead(type) === Head.Never)
      return true;
    const error = isWrapper(knowledge.types, type) ? type.args.at(1) : undefined;
    if (error?.tag === Tag.Named && knowledge.index.name(error.head) === 'Infallible') return !this.goal.isMetBy(type);
    return (
      type.tag !== Tag.Opaque &&
      !this.context.memory.adapters.itemOf(type) &&
      sizeOf(payloadOf(knowledge.types, type)) > MAX_TYPE_SIZE + sizeOf(this.goal.wanted.type)
    );
  }
}
