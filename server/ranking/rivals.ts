// What an expression costs for being longer or less direct than another with the same types.
import { inputsOf } from '../search/expressions/expression';
import { Idea, isConversion, isShortcutOf } from '../search/expressions/ideas';
import type { Node } from '../search/expressions/node';
import { type Answer, bestCost } from '../search/hit';
import { highestShownCost } from './confidence';
import { isBetterVariant } from './variants';

/** Counts the features that depend on the rivals, and drops an expression that is a shorter one with steps added. */
export function compareRivals(hits: Answer[], wordsCost: number): Answer[] {
  creditShortForms(hits);
  const best = bestCost(hits);
  const proved = hits.filter(({ isProved, node, isObscure }) => isProved && !node.isVague && !isObscure);
  const highestLikely = (best + highestShownCost(best, wordsCost)) / 2;
  const likely = hits.filter(({ isProved, cost }) => isProved && cost.total <= highestLikely).map(({ node }) => node);
  const wordCount = ({ words }: Node): number => words.reduce((sum, match) => sum + match, 0);
  return hits.filter((hit) => {
    const { node, cost } = hit;
    const alike = likely.filter((rival) => rival.used === node.used && wordCount(rival) >= wordCount(node));
    const shorter = alike.filter((rival) => rival.trail.length < node.trail.length);
    const isPadded = (rival: Node): boolean =>
      rival.trail.length
        ? isShortcutOf(rival.trail, node.trail) && takesSameOrder(rival, node)
        : node.idea.every(isConversion);
    if (hit.isCompound && likely.some((rival) => onlyConverts(rival, node))) return false;
    if (wrapsCast(node) && hits.some((rival) => rival.node.idea[0] === Idea.TryConvert)) return false;
    if (hit.isCompound && !node.hasGap && alike.some((rival) => addsOperations(node, rival))) return false;
    if (hit.isCompound && hits.some((rival) => rival.isProved && isBetterVariant(rival.node, node))) return false;
    const rivals = node.hasGap ? hits.filter((rival) => rival.node.hasGap).map((rival) => rival.node) : shorter;
    if (hit.isCompound && rivals.some(isPadded)) return false;
    cost.add(
      'long and unproved',
      node.needs.length > 0 && node.calls > 1 && proved.some((rival) => wordCount(rival.node) >= wordCount(node)),
    );
    cost.add(
      'longer than needed',
      shorter.some(({ calls }) => calls < node.calls),
    );
    cost.add(
      'past its own method',
      alike.some((rival) => isMoreDirect(rival, node)),
    );
    cost.add(
      'roundabout',
      shorter.some(({ idea }) => idea.length > 0 && isShortcutOf(idea, node.idea) && !collectsAlike(idea, node.idea)),
    );
    cost.add(
      'needless cast',
      node.idea[0] === Idea.Cast && shorter.some(({ idea }) => idea.length === 1 && idea[0] > 0),
    );
    return true;
  });
}

/** `Some(a0 as u16)` promises the check that `try_from` makes, and cuts the number short instead. */
const wrapsCast = ({ isWrapped, idea }: Node): boolean => isWrapped && idea.length === 2 && idea[0] === Idea.Cast;

const takesSameOrder = (a: Node, b: Node): boolean => inputsOf(a.expression).join() === inputsOf(b.expression).join();

/** `a0.iter().collect()` is how people write `from_iter(a0)`. */
const collectsAlike = (short: readonly number[], long: readonly number[]): boolean =>
  short.join() === `${Idea.Collect}` && long.join() === [Idea.Iterate, Idea.Collect].join();

const operationsOf = ({ idea }: Node): number[] => idea.filter((step) => !isConversion(step) && step !== Idea.Borrow);

/** Whether it is the rival with further operations, whatever conversions each needs. */
function addsOperations(node: Node, rival: Node): boolean {
  const theirs = operationsOf(rival);
  return theirs.some((step) => step > 0) && isShortcutOf(theirs, operationsOf(node)) && takesSameOrder(rival, node);
}

/** Whether the rival starts with a library type's own method, and needs fewer calls or gives it more of the inputs. */
function isMoreDirect({ ownMethodInputs, calls }: Node, node: Node): boolean {
  return ownMethodInputs > 0 && (calls < node.calls || ownMethodInputs > Math.max(1, node.ownMethodInputs));
}

/** `iter().map(char::to_string).collect()` is made of commoner steps than `iter().collect()`, which does the same. */
function creditShortForms(hits: Answer[]): void {
  for (const long of hits) {
    const { idea, used } = long.node;
    // A closure's steps come just before those of the call that takes it.
    const at = idea.findIndex((step, each) => step === Idea.Own && idea[each + 2] === Idea.Collect);
    if (at < 0) continue;
    const shortened = idea.toSpliced(at, 2).join();
    for (const { node, cost, isProved } of hits) {
      if (isProved && !node.usesLibrary && node.used === used && node.idea.join() === shortened)
        cost.add('says it shorter', Math.max(0, cost.total - long.cost.total + 0.1));
    }
  }
}

/** Whether the rival is the same expression, but converts or collects where this one ends by computing: `to_lowercase`. */
function onlyConverts(rival: Node, { idea, used, words }: Node): boolean {
  const last = idea.length - 1;
  const differsAtEnd =
    rival.idea.length === idea.length && [Idea.Own, Idea.Collect].includes(rival.idea[last]) && idea[last] > 0;
  return (
    differsAtEnd &&
    rival.used === used &&
    idea.every((step, at) => at === last || step === rival.idea[at]) &&
    words.every((match, at) => match <= (rival.words[at] ?? 0))
  );
}
