// From all that was found to the rows that are shown: one for each idea, and none that nobody would write.
import type { Reading } from '../query/resolve-reading';
import { ReceiverForm } from '../search/expressions/expression';
import { Idea } from '../search/expressions/ideas';
import { type Answer, bestCost, type Hit } from '../search/hit';
import { confidences, highestShownCost } from './confidence';
import { hasAnyWord, type Hint, lacksWords } from './hints';
import { isIdle } from './idle-calls';
import { isOutdone } from './outdone';
import { sortByCost } from './ranker';
import { compareRivals } from './rivals';

const MAX_SPELLINGS = 4;

export interface Question extends Hint {
  /** The likeliest, if the query names its inputs and its result. Its rows are then rival answers. */
  reading: Reading | undefined;
  /** So many rows are asked for that every call that compiles, and every match by rustdoc's rules, is wanted. */
  wantsAll: boolean;
}

export function chooseRows(hits: Hit[], question: Question): Hit[] {
  const { reading, wordsCost, wantsAll } = question;
  const ceiling = highestShownCost(Infinity, wordsCost);
  // rustdoc's search knows neither words nor `'static`, so with those its matches are rows like any other.
  const listsWritten = wantsAll || (wordsCost <= 0 && !reading?.wantsStatic);
  if (!reading) {
    const rows = hits.filter((hit) => hit.written || (hit.cost.total <= ceiling && !isIdle(hit)));
    const isBesideThePoint = lacksWords(rows, question);
    return listsWritten ? rows : rows.filter((hit) => !isBesideThePoint(hit));
  }
  const expressions = compareRivals(distinct(hits.filter(isExpression)), wordsCost);
  const answers = fold(expressions, wordsCost);
  const highest = highestShownCost(bestCost(answers), wordsCost);
  const used = new Set(expressions.filter(({ cost }) => cost.total <= highest).flatMap(({ node }) => node.trail));
  // A function that is a part of a whole expression is not listed again by itself, unless rustdoc would list it.
  const others = hits.filter((hit) => !isExpression(hit) && (hit.written || !used.has(hit.node?.trail[0] ?? 0)));
  for (const hit of others) hit.cost.add('part of an answer', used.has(hit.node?.trail[0] ?? hit.item));

  const candidates = answers.concat(others).filter((hit) => hit.cost.total <= highest && !isIdle(hit));
  const isBesideThePoint = lacksWords(candidates, question);
  const best = answers.find((hit) => hit.isWhole && !isBesideThePoint(hit));
  const likely = new Set(candidates.filter((hit) => !isBesideThePoint(hit) && !isOutdone(hit, best)));
  const listsCalls = wordsCost <= 0 || (wantsAll && !candidates.some(hasAnyWord));
  const isLastResort = (hit: Hit): boolean => !likely.size && (wordsCost <= 0 || hasAnyWord(hit));
  const isListedCall = (hit: Hit): boolean =>
    listsCalls && hit.reading === reading && (wantsAll || !hit.isIncidental) && isTellingCall(hit, ceiling);
  const rows = answers
    .concat(others)
    .filter(
      (hit) =>
        likely.has(hit) ||
        isListedCall(hit) ||
        ((listsWritten || isLastResort(hit)) &&
          isListedByRustdoc(hit) &&
          (wantsAll || !best || !isNightlyNearMiss(hit))),
    );
  const whole = rows.filter(({ isWhole }) => isWhole);
  confidences(whole.map(({ cost }) => cost.total)).forEach((chance, at) => (whole[at].confidence = chance));
  return rows;
}

const isExpression = (hit: Hit): hit is Answer => hit.isWhole || hit.isCompound;

function isListedByRustdoc(hit: Hit): boolean {
  return [hit, ...(hit.spellings ?? [])].some(({ written, isHidden }) => written && !isHidden);
}

const isNightlyNearMiss = ({ match, isUnstable }: Hit): boolean => isUnstable && match === 'partial';

/** One call that compiles, and whose signature says something of the query's types. */
function isTellingCall(hit: Hit, ceiling: number): boolean {
  return (
    hit.isWhole && !hit.isCompound && !isIdle(hit) && !hit.node?.isVague && !isAwkward(hit) && hit.cost.total <= ceiling
  );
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

/** One row for each idea, with its other spellings. */
function fold(hits: Answer[], wordsCost: number): Hit[] {
  const rows = new Map<string, Hit>();
  for (const hit of sortByCost(hits)) {
    const { used, idea } = hit.node;
    hit.spellings = undefined;
    // What rustdoc lists of std keeps its own row beside a namesake. A library's namesakes are written alike.
    const listedAs = hit.written && idea[0] > 0 && !hit.node.usesLibrary ? hit.item : '';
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
