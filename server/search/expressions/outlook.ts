// How soon the search should go on from a node. The budget is far smaller than the space, so this decides what is found.
// It changes no row's cost.
import { WEIGHTS } from '../../ranking/cost';
import { Head } from '../../types/heads';
import { equal, innerHead, isUnit, sizeOf, Tag, withoutReferences } from '../../types/term';
import { isWrapper } from '../calls/call-match';
import { isGuard, isHandle, isScalar, payloadOf, picksOneOfMany } from './content';
import { isKey } from './fields';
import type { Frontier } from './frontier';
import { FAR, NEAR, USUAL_STEP } from './goal';
import { Idea, isConversion } from './ideas';
import { Content, isVariable, type Node } from './node';
import { coercesToWanted } from './steps/unsize';
import { wordedConstants } from './steps/worded-constants';

/** `estimate` and `caution` are as `Frontier.later` takes them. */
export function outlookOf(node: Node, frontier: Frontier): { estimate: number; caution: number } {
  const { context, goal, task } = frontier;
  const { type, used } = node;
  const { types } = context.knowledge;
  const hasAllInputs = !(task.required & ~used);
  const onlyNeedsUnwrapping = isWrapper(types, type) && hasAllInputs && goal.isMetBy(type.args[0]);
  if (onlyNeedsUnwrapping) return { estimate: WEIGHTS.unwrap, caution: -Infinity };
  if (hasAllInputs && coercesToWanted(node, frontier)) return { estimate: 0, caution: -Infinity };
  if (hasAllInputs && holdsAnswer(node, frontier)) return { estimate: USUAL_STEP, caution: -USUAL_STEP };
  if (isOneStepAway(node, frontier)) return { estimate: USUAL_STEP, caution: -3 * USUAL_STEP };
  // A range, an array or a wrapped element is built to be passed on at once, so its own type says nothing of the way ahead.
  const isArgument = node.isWrapped && !!node.parent && frontier.isWrappedInOther(node.parent, type.head);
  if (isArgument || node.expression.kind === 'literal') return { estimate: USUAL_STEP, caution: 0 };

  let distance = goal.distanceFrom(type, context.valueOf(node).heads ?? []);
  if (node.trail.length === 1 && context.memory.adapters.itemOf(type)) distance = Math.min(distance, USUAL_STEP);
  else if (isOfLibrary(node, frontier)) distance = Math.min(distance, NEAR);
  return {
    estimate: Math.max(distance, frontier.lacking(used, node.words)),
    caution: cautionOf(frontier, distance, used, node.calls - 1),
  };
}

/** It has the wanted value in another wrapper, behind a reference or in a tuple. */
function holdsAnswer({ type, calls }: Node, { context, goal }: Frontier): boolean {
  const { types } = context.knowledge;
  const [core, wanted] = [payloadOf(types, type), payloadOf(types, goal.wanted.type)];
  const parts = [core, withoutReferences(core), ...(core.tag === Tag.Tuple ? core.args : [])];
  return calls <= 2 && !equal(type, goal.wanted.type) && parts.some((part) => equal(part, wanted));
}

function isOneStepAway(node: Node, frontier: Frontier): boolean {
  const { context, goal, task } = frontier;
  const { types } = context.knowledge;
  const { type } = node;
  const lacksInputs = (task.required & ~node.used) !== 0;
  // An opened lock is ready for the other inputs, or to be measured.
  if ((lacksInputs || goal.isScalar) && node.calls === 1 && isGuard(types, payloadOf(types, type).head)) return true;
  // So is an entry, and what it lends.
  const isEntry = (each: Node | undefined): boolean =>
    each?.calls === 1 && each.type.tag === Tag.Named && isHandle(types, each.type.head);
  if (lacksInputs && isUnit(goal.wanted.type) && (isEntry(node) || isEntry(node.parent))) return true;
  // It is left to ask whether the call worked, to compare with a word's constant, or to search the elements for an input.
  return (
    (!lacksInputs && goal.wanted.type.head === Head.Bool && node.joinsByWord && isWrapper(types, type)) ||
    wordedConstants(context).some((constant) => equal(constant.type, type)) ||
    (node.idea.length === 1 &&
      node.idea[0] === Idea.Iterate &&
      frontier.unused(node).some((other) => isKey(context, other.type)))
  );
}

/** One step seldom both brings in an input and nears the goal, and most ways that look short turn out longer. */
export function cautionOf({ task }: Frontier, distance: number, used: number, calls: number): number {
  const adrift = distance >= FAR ? calls : 0;
  return 0.4 * distance + USUAL_STEP * (adrift + (task.required & ~used ? 1.5 : 0));
}

/** What the node's last step adds to the wait of all that follows it. It is below 0 if the step was clear progress. */
export function delayOf(node: Node, frontier: Frontier): number {
  const { context, goal, task } = frontier;
  const { parent, type } = node;
  if (!parent) return 0;
  const hasAllInputs = !(task.required & ~node.used);
  const item = context.memory.adapters.itemOf(type);
  // The items have become the wanted type's elements. Any number can be made of them, so that alone is no progress.
  const isNewItem = item && context.memory.adapters.itemOf(parent.type) && !node.hasGap;
  const hasElements = isNewItem && !goal.isScalar && goal.parts.some((part) => equal(part, item));
  // What a lock has lent for writing is in no hurry to be read.
  if (node.wastesAccess && !parent.wastesAccess) return 0;
  if (parent.used !== node.used && isGuard(context.knowledge.types, parent.type.head)) return -3 * USUAL_STEP;
  if (parent.used !== node.used) return hasElements && hasAllInputs && item.tag === Tag.Tuple ? -3 * USUAL_STEP : 0;

  // Having all the user's words is a good sign of the way, unless the step leaves only a number or a flag, or an input aside.
  if (context.foundWords(parent) !== context.foundWords(node)) {
    const isPromising =
      context.hasAllWords(node) && hasAllInputs && !isScalar(payloadOf(context.knowledge.types, type));
    return isPromising ? (context.wordsCost(node.words) - context.wordsCost(parent.words)) / 2 : 0;
  }
  if (hasAllInputs && goal.isConstructedFrom(type)) return -2 * USUAL_STEP;
  // A layer of the wanted type went on, as the `Mutex` of an `Arc<Mutex<T>>`.
  if (hasAllInputs && node.isWrapped && isVariable(parent) && goal.parts.some((part) => equal(part, type)))
    return -3 * USUAL_STEP;
  // A layer came off the wanted type.
  const isOpened = goal.isHeldBy(type) && sizeOf(type) < sizeOf(parent.type);
  if (isOpened && !picksOneOfMany(context.knowledge.types, node)) return Math.min(0, parent.delay) - 1.5 * USUAL_STEP;
  if (isVariable(parent) && isOfLibrary(node, frontier) && goal.isRelatedTo(type)) return -1.5 * USUAL_STEP;
  if (node.content >= Content.Number || node.needs.length > parent.needs.length) return USUAL_STEP;
  if (hasElements) return (hasAllInputs ? -3 : -1) * USUAL_STEP;

  // `trim`, `to_lowercase` and `to_string` open up little that was not open before.
  if (type.tag === Tag.Opaque || isWrapper(context.knowledge.types, type)) return 0;
  const heads = context.valueOf(node).heads ?? [];
  if (!context.valueOf(parent).heads?.some((head) => heads.includes(head))) return 0;
  if (!isConversion(node.idea[node.idea.length - 1])) return 2.5 * USUAL_STEP;
  // An input is often converted only to be passed with the others.
  return !hasAllInputs && isVariable(parent) ? 0 : USUAL_STEP;
}

const isOfLibrary = ({ type }: Node, { context }: Frontier): boolean =>
  context.knowledge.index.crateOf(innerHead(payloadOf(context.knowledge.types, type)))?.isStd === false;
