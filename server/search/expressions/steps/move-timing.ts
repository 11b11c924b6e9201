// Which of a node's calls are tried sooner or later than their estimates say. It changes no row's cost.
import { Head } from '../../../types/heads';
import { equal, isMutable, isUnit, Tag } from '../../../types/term';
import { isWrapper } from '../../calls/call-match';
import type { Entry, Use } from '../catalog';
import { isGuard, isHandle, isWritableGuard } from '../content';
import { isKey } from '../fields';
import type { Frontier } from '../frontier';
import { USUAL_STEP } from '../goal';
import { isVariable, type Node } from '../node';
import { isFunction } from './arguments';

export class MoveTiming {
  private readonly mayMap: boolean;
  /** An input that is left has the type of a field of the elements, so they are to be searched for it. */
  private readonly looksUp: boolean;

  /** `unused` are the inputs and constants that may join the node. */
  constructor(
    private readonly node: Node,
    private readonly frontier: Frontier,
    private readonly unused: readonly Node[],
  ) {
    const { context, task } = frontier;
    const { types } = context.knowledge;
    const keepsWrapper = isWrapper(types, node.type) && isWrapper(types, frontier.goal.wanted.type);
    const item = context.memory.adapters.itemOf(node.type);
    const onlyNeedsCopying =
      item?.tag === Tag.Reference && frontier.goal.parts.some((part) => equal(part, item.args[0]));
    this.mayMap = !task.isInClosure && node.calls <= 1 && (keepsWrapper || (item !== undefined && !onlyNeedsCopying));
    this.looksUp = unused.some(({ used, type }) => used !== 0 && isKey(context, type));
  }

  /** Whether the call opens the way to what the rest of the query is about. `made` counts the arguments that it lacks. */
  opens(entry: Entry, by: Use['by'], made: number, used: number): boolean {
    return this.opensForOthers(entry, by) || (!made && this.reachesInside(entry, by, used));
  }

  /** How much later than its estimate says a move should be tried. Below 0, how much sooner. */
  delayOf(entry: Entry, by: Use['by'], made: number, opens: boolean): number {
    return (opens ? -3 * USUAL_STEP : this.usualDelayOf(entry, by, made)) + (this.locksToWrite(entry) ? USUAL_STEP : 0);
  }

  private usualDelayOf(entry: Entry, by: Use['by'], made: number): number {
    const { context, goal } = this.frontier;
    const [receiver, second] = entry.parameterKeys;
    // Mapping is the usual way on from an iterator, and from one `Option` or `Result` to another.
    const maps = this.mayMap && made === 1 && entry.isUsed && isFunction(context, second);
    // A library's own methods look rare only because libraries are counted thinly.
    const isOfLibrary = by === 'type' && context.knowledge.index.crateOf(receiver)?.isStd === false;
    const isAlmostThere = !made && entry.resultKeys.length > 1 && isVariable(this.node) && goal.isNamedBy(entry);
    // The wanted type has this very layer around the value.
    const addsLayer =
      entry.takesAnything &&
      goal.parts
        .slice(1)
        .some(({ head, args }) => head === entry.resultKeys[0] && !!args.length && equal(args[0], this.node.type));
    const isForOther = entry.takesAnything && this.frontier.isWrappedInOther(this.node, entry.resultKeys[0]);
    const searches =
      this.looksUp &&
      (context.knowledge.index.name(entry.item) === 'iter' ||
        (made === 1 && entry.isUsed && isFunction(context, second)));
    if (isForOther || searches) return -3 * USUAL_STEP;
    if (maps || isOfLibrary || isAlmostThere || addsLayer) return -1.5 * USUAL_STEP;
    // A type's own method that takes another input as it is tends to be the heart of the answer.
    const joins = !made && entry.arity > 1 && entry.isUsed;
    const isAtHand = isVariable(this.node) || isGuard(context.knowledge.types, this.node.type.head);
    if (joins && by === 'type' && isAtHand) return -USUAL_STEP;
    // So does an iterator's, when the other input has items too.
    const { iterator, intoIterator } = context.knowledge.types.lang;
    if (joins && this.mayMap && receiver === iterator && second === intoIterator) return -2 * USUAL_STEP;
    // Most traits that keys let through are not the type's after all.
    return by === 'type' || entry.isUsed || entry.takesAnything || goal.isNamedBy(entry) ? 0 : USUAL_STEP;
  }

  /** The other inputs, or the number that is wanted, are about what a lock or a cell holds, so it is opened first. */
  private opensForOthers({ arity, resultKeys, isUsed }: Entry, by: Use['by']): boolean {
    const isOwn = by === 'type' && arity === 1 && isUsed && isVariable(this.node);
    return (
      isOwn &&
      (this.unused.length > 0 || this.frontier.goal.isScalar) &&
      isGuard(this.frontier.context.knowledge.types, resultKeys[resultKeys.length - 1])
    );
  }

  /** Where a result is wanted, `read` is tried before `write`. */
  private locksToWrite({ resultKeys }: Entry): boolean {
    const { context, goal } = this.frontier;
    const { types } = context.knowledge;
    const head = resultKeys[resultKeys.length - 1];
    return isVariable(this.node) && !isUnit(goal.wanted.type) && isWritableGuard(types, head);
  }

  /** A change that needs a further input is made through a handle: `a0.entry(a1).or_default().push(a2)`. */
  private reachesInside({ resultKeys, isUsed }: Entry, by: Use['by'], used: number): boolean {
    const { node, frontier } = this;
    if (by !== 'type' || !isUsed || !isUnit(frontier.goal.wanted.type)) return false;
    if (!(frontier.task.required & ~used)) return node.calls > 1 && isMutable(node.type);
    const head =
      isVariable(node) && isMutable(node.type) ? resultKeys[0] : node.calls === 1 ? node.type.head : Head.Any;
    return isHandle(frontier.context.knowledge.types, head);
  }
}
