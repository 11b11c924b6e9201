// The best-first search. Work waits in one queue, ordered by the cost so far plus an estimate of the cost to come. A step
// may add a node at once, or queue the work of finding one, so that the solver sees only what is likely to be shown.
import { confidences, highestShownCost } from '../../ranking/confidence';
import { WEIGHTS } from '../../ranking/cost';
import { Head } from '../../types/heads';
import { hasVariableFrom } from '../../types/inference';
import { equal, Holds, innerHead, isUnit, Tag, type Term } from '../../types/term';
import { isWrapper } from '../calls/call-match';
import { isScalar } from './content';
import type { Context } from './context';
import { FAR, type Goal, NEAR, USUAL_STEP } from './goal';
import { Idea, isConversion, isShortcutOf } from './ideas';
import { Content, countBits, isVariable, Loan, type Node } from './node';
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
const LEAST_EFFORT = { one: 0.06, several: 0.25, closure: 0.3 };
const MAX_TYPE_SIZE = 14;

export class Frontier {
  readonly context: Context;
  readonly goal: Goal;
  /** Whether work was left that could have given a row. */
  isCutShort = false;
  private readonly queue = new Queue<() => void>();
  private readonly expanded = new Map<string, Node[]>();
  private readonly results: Node[] = [];
  /** The highest cost that could be shown, and the steps that it is worth taking, given the best answer so far. */
  private limit = Infinity;
  private effort = Infinity;

  constructor(readonly task: Task) {
    this.context = task.context;
    this.goal = task.goal;
    this.noteAnswer(task.bestCost);
  }

  run(): Node[] {
    const { budget } = this.context;
    const start = budget.left;
    for (const input of this.task.inputs) this.add(input);
    while (this.queue.least <= this.limit) {
      this.isCutShort = budget.isSpent || start - budget.left >= this.effort;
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

  /** What it will roughly cost to bring in the required inputs, and the words, that an expression lacks. */
  lacking(used: number, words: readonly number[]): number {
    const inputs = USUAL_STEP * 0.7 * countBits(this.task.required & ~used);
    return this.task.isInClosure ? inputs : inputs + WORDS_STILL_MISSING * this.context.wordsCost(words);
  }

  /** One step seldom both brings in an input and nears the goal, and most ways that look short turn out longer. */
  caution(distance: number, used: number, calls: number): number {
    const adrift = distance >= FAR ? calls : 0;
    return 0.4 * distance + USUAL_STEP * (adrift + (this.task.required & ~used ? 1.5 : 0));
  }

  add(node: Node): void {
    const { context, goal, task } = this;
    if (node.cost.total > this.limit || this.isUseless(node.type)) return;
    const earlier = this.earlierTwin(node);
    const isResult = !(task.required & ~node.used) && goal.isMetBy(node.type);
    // `a0.trim()` may answer `&str -> &str`. A longer way round to an input's own type is only a detour.
    if (isResult && (!earlier || (isVariable(earlier) && node.calls === 1))) this.addResult(node);
    const hasWords = task.isInClosure || countBits(context.foundWords(node)) === context.search.words.list.length;
    if (
      earlier ||
      (node.isVague && node.expression.kind === 'format') ||
      (isResult && hasWords && !isVariable(node)) ||
      isUnit(node.type)
    )
      return;

    node.type = context.memory.adapters.canonical(node.type);
    const heads = context.valueOf(node).heads ?? [];
    if (isVariable(node)) return this.expand(node);
    // It has only to be unwrapped.
    if (
      isWrapper(context.knowledge.types, node.type) &&
      !(task.required & ~node.used) &&
      goal.isMetBy(node.type.args[0])
    )
      return this.later(node, WEIGHTS.unwrap, () => this.expand(node), -Infinity);
    node.delay += this.delayOf(node, heads);
    const iteratesInput = node.trail.length === 1 && context.memory.adapters.itemOf(node.type) !== undefined;
    const isOfLibrary = context.knowledge.index.crateOf(innerHead(node.type))?.isStd === false;
    const distance = Math.min(
      goal.distanceFrom(node.type, heads),
      iteratesInput ? USUAL_STEP : isOfLibrary ? NEAR : Infinity,
    );
    const lacking = this.lacking(node.used, node.words);
    // A range or an array is built to be passed on at once, so its own type says nothing of the way ahead.
    if (node.expression.kind === 'literal') return this.later(node, USUAL_STEP, () => this.expand(node));
    this.later(
      node,
      Math.max(distance, lacking),
      () => this.expand(node),
      this.caution(distance, node.used, node.calls - 1),
    );
  }

  /** `trim`, `to_lowercase` and `len` open up little that was not open before, so what follows them waits. Taking
   * a layer off the wanted type is progress, and what follows goes sooner. */
  private delayOf(node: Node, heads: readonly number[]): number {
    const { context } = this;
    const { parent } = node;
    if (!parent || parent.used !== node.used || context.foundWords(parent) !== context.foundWords(node)) return 0;
    if (!(this.task.required & ~node.used) && this.goal.isConstructedFrom(node.type)) return -2 * USUAL_STEP;
    if (this.goal.isHeldBy(node.type) && sizeOf(node.type) < sizeOf(parent.type))
      return Math.min(0, parent.delay) - 1.5 * USUAL_STEP;
    if (
      isVariable(parent) &&
      context.knowledge.index.crateOf(innerHead(node.type))?.isStd === false &&
      this.goal.isRelatedTo(node.type)
    )
      return -1.5 * USUAL_STEP;
    if (node.content >= Content.Number || node.needs.length > parent.needs.length) return USUAL_STEP;
    // Elements that were mapped to a part of the wanted type are nearly there.
    const item = context.memory.adapters.itemOf(node.type);
    const isMapped =
      item && node.expression.kind === 'call' && node.expression.args.some(({ kind }) => kind === 'closure');
    if (isMapped && !isScalar(item) && this.goal.parts.some((part) => equal(part, item))) return -USUAL_STEP;
    if (node.type.tag === Tag.Opaque || isWrapper(context.knowledge.types, node.type)) return 0;
    if (!context.valueOf(parent).heads?.some((head) => heads.includes(head))) return 0;
    if (!isConversion(node.idea[node.idea.length - 1])) return 2.5 * USUAL_STEP;
    // An input is often converted only to be passed with the others.
    return this.task.required & ~node.used && isVariable(parent) ? 0 : USUAL_STEP;
  }

  /** The likelier an answer is to be the one meant, the less work goes into finding its rivals. */
  private noteAnswer(cost: number): void {
    const { context, task } = this;
    this.limit = Math.min(this.limit, highestShownCost(cost, task.isInClosure ? 0 : context.wordsCost([])));
    const doubt = cost === Infinity ? 1 : 1 - confidences([cost])[0];
    const least = task.isInClosure
      ? LEAST_EFFORT.closure
      : task.inputs.length > 1 || this.goal.isOfLibrary
        ? LEAST_EFFORT.several
        : LEAST_EFFORT.one;
    this.effort = Math.min(this.effort, task.effort * (least + (1 - least) * doubt ** 6));
  }

  private addResult(node: Node): void {
    const { context, task } = this;
    if (node.loans & Loan.Temporary || (context.reading.wantsStatic && node.loans && !task.isInClosure)) return;
    // A variable as it stands answers a hole. It is no answer to a question about converting it.
    if (
      isVariable(node) &&
      (task.isInClosure || !context.search.params.inputs || (node.restrictions && !context.isMovable(node)))
    )
      return;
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
    const repeats = ({ idea, trail }: Node): boolean =>
      isShortcutOf(trail, node.trail) || idea.join() === node.idea.join();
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
      sizeOf(type) > MAX_TYPE_SIZE + sizeOf(this.goal.wanted.type)
    );
  }
}

const sizeOf = ({ args }: Term): number => args.reduce((sum, arg) => sum + sizeOf(arg), 1);
