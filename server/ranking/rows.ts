// From all that was found to the rows that are shown: one for each idea, and none that nobody would write.
import type { Reading } from '../query/resolve-reading';
import { inputsOf, ReceiverForm } from '../search/expressions/expression';
import { Idea, isConversion, isShortcutOf } from '../search/expressions/ideas';
import type { Node } from '../search/expressions/node';
import type { Hit } from '../search/hit';
import { WORD_IN_PATH } from '../search/words/words';
import { confidences, highestShownCost, NO_ANSWER_COST } from './confidence';
import { isIdle } from './idle-calls';
import { sortByCost } from './ranker';

const MAX_SPELLINGS = 4;

export function bestCost(hits: readonly Hit[]): number {
  return hits.reduce((least, { cost, isWhole }) => (isWhole ? Math.min(least, cost.total) : least), Infinity);
}

/**
 * `reading` is the likeliest, if the query names its inputs and its result. Its rows are then rival answers.
 * With `wantsAll`, even an incidental call is listed.
 */
export function chooseRows(hits: Hit[], reading: Reading | undefined, wordsCost: number, wantsAll: boolean): Hit[] {
  const ceiling = highestShownCost(Infinity, wordsCost);
  if (!reading) return hits.filter((hit) => hit.written || (hit.cost.total <= ceiling && !isIdle(hit)));
  const expressions = compare(distinct(hits.filter(isExpression)), wordsCost);
  const answers = fold(expressions, wordsCost);
  const highest = highestShownCost(bestCost(answers), wordsCost);
  const used = new Set(expressions.filter(({ cost }) => cost.total <= highest).flatMap(({ node }) => node.trail));
  // A function that is a part of a whole expression is not listed again by itself, unless rustdoc would list it.
  const others = hits.filter((hit) => !isExpression(hit) && (hit.written || !used.has(hit.node?.trail[0] ?? 0)));
  for (const hit of others) hit.cost.add('part of an answer', used.has(hit.node?.trail[0] ?? hit.item));

  // Once the words are found, a call that lacks them is no longer wanted.
  const hasWords = wordsCost > 0 && answers.some(hasWord);
  const isBesideThePoint = lacksWords(answers, others, wordsCost);
  const rows = answers
    .concat(others)
    .filter(
      (hit) =>
        (hit.cost.total <= highest && !isIdle(hit) && !isBesideThePoint(hit)) ||
        isAlwaysListed(
          hit,
          hit.reading === reading && !hasWords && (wantsAll || !hit.isIncidental) ? ceiling : -Infinity,
        ),
    );
  const whole = rows.filter(({ isWhole }) => isWhole);
  confidences(whole.map(({ cost }) => cost.total)).forEach((chance, at) => (whole[at].confidence = chance));
  return rows;
}

/** A longer expression with none of the words is shown if its types alone make it likely, or likelier than any rival. */
function lacksWords(answers: Hit[], others: Hit[], wordsCost: number): (hit: Hit) => boolean {
  if (wordsCost <= 0) return () => false;
  const isWordless = ({ node }: Hit): boolean => !node?.words.some((match) => match > 0);
  const wordless = answers.filter(isWordless);
  const bestWorded = bestCost(answers.filter(hasWord));
  const isOutdone = bestWorded === Infinity ? others.some(hasWord) : bestWorded < bestCost(wordless) - wordsCost;
  const fallback = isOutdone ? undefined : wordless[0];
  return (hit) => hit.isCompound && hit !== fallback && isWordless(hit) && hit.cost.total - wordsCost > NO_ANSWER_COST;
}

type Answer = Hit & { node: Node };

const hasWord = ({ node }: Hit): boolean => !!node?.words.some((match) => match >= WORD_IN_PATH);

const isExpression = (hit: Hit): hit is Answer => hit.isWhole || hit.isCompound;

/** What rustdoc's rules match, and any one call that compiles and whose signature says something of the query's types. */
function isAlwaysListed(hit: Hit, ceiling: number): boolean {
  if (hit.written || hit.spellings?.some(({ written }) => written)) return true;

  return hit.isWhole && !hit.isCompound && !hit.node?.isVague && !isAwkward(hit) && hit.cost.total <= ceiling;
}

/** Its method has to be reached by hand, as in `(&*a0).len()`, past another of that name which is listed. */
function isAwkward({ node }: Hit): boolean {
  return node?.expression.kind === 'call' && node.expression.syntax?.receiver === ReceiverForm.Adjusted;
}

/** The two searches find the single calls twice. The first has matched them as written too, and the second knows `?`. */
function distinct(hits: Answer[]): Answer[] {
  const byKey = new Map<string, Answer>();
  for (const hit of hits) {
    const key = `${hit.node.used} ${hit.node.trail.join()}`;
    const twin = byKey.get(key);
    const { expression } = hit.node;
    if (twin && expression.kind === 'unwrap' && expression.isTry) byKey.set(key, hit);
    else if (!twin || (twin.isCompound && !twin.written && hit.cost.total < twin.cost.total)) byKey.set(key, hit);
  }
  return [...byKey.values()];
}

/** Counts the features that depend on the rivals, and drops an expression that is a shorter one with steps added. */
function compare(hits: Answer[], wordsCost: number): Answer[] {
  creditShortForms(hits);
  const best = bestCost(hits);
  const hasProved = hits.some(({ isProved, node }) => isProved && !node.isVague);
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
    if (hit.isCompound && !node.hasGap && alike.some((rival) => addsOperations(node, rival))) return false;
    const rivals = node.hasGap ? hits.filter((rival) => rival.node.hasGap).map((rival) => rival.node) : shorter;
    if (hit.isCompound && rivals.some(isPadded)) return false;
    cost.add('long and unproved', hasProved && node.needs.length > 0 && node.calls > 1);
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
      shorter.some(({ idea }) => idea.length > 0 && isShortcutOf(idea, node.idea)),
    );
    return true;
  });
}

const takesSameOrder = (a: Node, b: Node): boolean => inputsOf(a.expression).join() === inputsOf(b.expression).join();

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
      if (isProved && node.used === used && node.idea.join() === shortened)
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

/** One row for each idea, with its other spellings. */
function fold(hits: Answer[], wordsCost: number): Hit[] {
  const rows = new Map<string, Hit>();
  for (const hit of sortByCost(hits)) {
    const { used, idea } = hit.node;
    // What rustdoc lists keeps its own row beside a namesake.
    const listedAs = hit.written && idea[0] > 0 ? hit.item : '';
    // `Vec::from_iter(a0)` is `a0.into_iter().collect()`.
    const steps = idea.filter((step, at) => step !== Idea.Iterate || idea[at + 1] !== Idea.Collect);
    const key = `${used} ${hit.isProved} ${hit.reading?.cost} ${steps.join()} ${listedAs}`;
    const row = rows.get(key);
    if (!row) rows.set(key, hit);
    else if (
      hit.written ||
      ((row.spellings?.length ?? 0) < MAX_SPELLINGS &&
        !isAwkward(hit) &&
        hit.cost.total <= highestShownCost(row.cost.total, wordsCost))
    )
      (row.spellings ??= []).push(hit);
  }
  return [...rows.values()];
}
