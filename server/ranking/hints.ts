// The words after `//` say which of the rows that fit the types is meant. A row that ignores them misleads.
import type { Hit } from '../search/hit';
import { WORD_IN_PATH } from '../search/words/words';
import { NO_ANSWER_COST } from './confidence';

/** A weaker match is a passing mention, far down in the docs. */
const TELLING_MATCH = 0.205;
/** A match in the first sentence of the docs. */
const IN_SUMMARY = 0.54;
const IN_SUMMARY_AS_SYNONYM = 0.4;
/** How much more than the best row another may pay for the words that it lacks. */
const WORDS_MARGIN = 2;
/** A row whose docs have a word is a reason to drop one that lacks it, unless it fits the types this much worse. */
const TYPES_MARGIN = 3;
/** A row with none of the words must cost no more than this by its types, and its rivals this much more. */
const WORDLESS_CEILING = 5;
const SETTLED_MARGIN = 2.5;
/** Only the best row may cost more than this by its types. Through a library, it then needs a word in a name. */
const WORDED_CEILING = 8.5;

const hasWordInName = ({ words }: Hit): boolean => words.some((match) => match >= WORD_IN_PATH);
/** A function's own name has a word, and not only its owner's. */
export const isInOwnName = (match: number): boolean => match > WORD_IN_PATH + 0.01;
const hasNameOfWord = ({ words }: Hit): boolean => words.some(isInOwnName);
/** The docs of one step or another have nearly any word, so a longer expression needs better evidence. */
const hasEnoughWords = (hit: Hit): boolean =>
  hasWordInName(hit) ||
  (!hit.words.includes(0) &&
    hit.words.some((match) => match > (hit.isCompound ? IN_SUMMARY_AS_SYNONYM : TELLING_MATCH)));
export const hasAnyWord = ({ words }: Hit): boolean => words.some((match) => match > TELLING_MATCH);
export const byTypes = (hit: Hit): number => hit.cost.total - hit.wordsCost;

export interface Hint {
  /** What a row pays that has none of the query's words. */
  wordsCost: number;
  /** The first word is the whole name of a function, so the user speaks the library's language and a guess will not do. */
  namesFunction: boolean;
}

export function lacksWords(found: readonly Hit[], { wordsCost, namesFunction }: Hint): (hit: Hit) => boolean {
  if (wordsCost <= 0) return () => false;
  const rows = found.filter((hit) => !catchesSomeWords(hit));
  if (!rows.length) return catchesSomeWords;
  const best = rows.reduce((least, each) => (each.cost.total < least.cost.total ? each : least));
  const worded = rows.filter((hit) => (hit.isWhole || hit.isCompound) && hasEnoughWords(hit));
  const guesses = namesFunction ? [] : fairGuesses(rows, best);
  return (hit) => {
    const isPassed = (rival: Hit): boolean => hasMoreWords(rival, hit) && byTypes(rival) <= byTypes(hit) + TYPES_MARGIN;
    if (catchesSomeWords(hit) || worded.some(isPassed)) return true;
    if (!hasEnoughWords(hit)) return !guesses.includes(hit);
    if (hit === best)
      return hit.isCompound && !!hit.node?.usesLibrary && !hasWordInName(hit) && byTypes(hit) > WORDED_CEILING;
    // `len` "returns the size", and is used more than `size` is.
    const saysItOtherwise = hit.words.every((match) => match >= IN_SUMMARY) && byTypes(hit) < byTypes(best);
    if (hit.wordsCost > best.wordsCost + WORDS_MARGIN && !saysItOtherwise) return true;
    if (hit.isCompound && hasNameOfWord(best) && !hasNameOfWord(hit) && !saysItOtherwise) return true;
    const ceiling = hit.wordsCost > wordsCost / 3 ? NO_ANSWER_COST : WORDED_CEILING;
    return hit.isCompound && !hit.node?.hasGap && byTypes(hit) > Math.max(ceiling, byTypes(best) + 1);
  };
}

/**
 * One word of several can be worked into nearly any expression: `a0.as_standard_layout().sum()` for "standard deviation".
 * A step that brings the inputs together is not worked in.
 */
function catchesSomeWords(hit: Hit): boolean {
  const { node, words } = hit;
  const isAtHeart = !!node?.joinsByWord && node.wordedCalls <= words.filter((match) => match > WORD_IN_PATH).length;
  return hit.isCompound && hit.isWhole && hasAnyWord(hit) && words.includes(0) && !isAtHeart;
}

/** A row without the words is a guess. It is a fair one if its docs mention them in passing, or the types leave little choice. */
function fairGuesses(rows: readonly Hit[], best: Hit): Hit[] {
  if (byTypes(best) > WORDLESS_CEILING || hasEnoughWords(best)) return [];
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
