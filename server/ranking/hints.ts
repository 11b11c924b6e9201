// The words after `//` say which of the rows that fit the types is meant. A row that ignores them misleads.
import type { Hit } from '../search/hit';
import { WORD_IN_PATH } from '../search/words/words';
import { NO_ANSWER_COST } from './confidence';

/** A weaker match is a passing mention, far down in the docs. */
const TELLING_MATCH = 0.205;
/** How much more than the best row another may pay for the words that it lacks. */
const WORDS_MARGIN = 2;
/** A row whose docs have a word is a reason to drop one that lacks it, unless it fits the types this much worse. */
const TYPES_MARGIN = 3;
/** A row with none of the words must cost no more than this by its types, and its rivals this much more. */
const WORDLESS_CEILING = 5;
const SETTLED_MARGIN = 2.5;
/** Words excuse no row but the best for costing more than this by its types. */
const WORDED_CEILING = 8.5;

const hasWordInName = ({ words }: Hit): boolean => words.some((match) => match >= WORD_IN_PATH);
export const hasAnyWord = ({ words }: Hit): boolean => words.some((match) => match > TELLING_MATCH);
const byTypes = (hit: Hit): number => hit.cost.total - hit.wordsCost;

/** `wordsCost` is what a row pays that has none of the words. */
export function lacksWords(rows: readonly Hit[], wordsCost: number): (hit: Hit) => boolean {
  if (wordsCost <= 0 || !rows.length) return () => false;
  const best = rows.reduce((least, each) => (each.cost.total < least.cost.total ? each : least));
  const worded = rows.filter((hit) => (hit.isWhole || hit.isCompound) && hasAnyWord(hit));
  const guesses = fairGuesses(rows, best);
  return (hit) => {
    const isPassed = (rival: Hit): boolean => hasMoreWords(rival, hit) && byTypes(rival) <= byTypes(hit) + TYPES_MARGIN;
    if (worded.some(isPassed)) return true;
    if (!hasAnyWord(hit)) return !guesses.includes(hit);
    if (hit === best) return false;
    if (hit.wordsCost > best.wordsCost + WORDS_MARGIN) return true;
    // Some word of several, such as `bits`, can be worked into nearly any expression.
    const ceiling = hit.wordsCost > wordsCost / 3 ? NO_ANSWER_COST : WORDED_CEILING;
    return hit.isCompound && !hit.node?.hasGap && byTypes(hit) > Math.max(ceiling, byTypes(best) + 1);
  };
}

/** A row without the words is a guess. It is a fair one if its docs mention them in passing, or the types leave little choice. */
function fairGuesses(rows: readonly Hit[], best: Hit): Hit[] {
  if (byTypes(best) > WORDLESS_CEILING || hasAnyWord(best)) return [];
  if (best.words.every(Boolean)) return [best];
  const choices = rows.filter((hit) => byTypes(hit) < byTypes(best) + SETTLED_MARGIN);
  const areFew = choices.length <= (choices.some(({ isCompound }) => isCompound) ? 1 : 2);
  return areFew && choices.every(({ isProved }) => isProved) && !rows.some(hasWordInName) ? choices : [];
}

/** Whether the rival has every word that the row has, and another. */
function hasMoreWords(rival: Hit, row: Hit): boolean {
  const has = ({ words }: Hit, at: number): boolean => words[at] > TELLING_MATCH;
  return (
    rival.words.some((_, at) => has(rival, at) && !has(row, at)) &&
    row.words.every((_, at) => has(rival, at) || !has(row, at))
  );
}
