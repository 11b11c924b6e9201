// Rows that would do if there were nothing better, and that are only noise beside a better one.
import type { Hit } from '../search/hit';
import { WORD_IN_PATH } from '../search/words/words';
import { NO_ANSWER_COST } from './confidence';

/** How much more than the best row a longer one may cost. */
const LONGER_MARGIN = 3;
/** The same for any expression through a library, whose thin counts do less to tell sense from nonsense. */
const LIBRARY_MARGIN = 2.7;
/** How much more than the best row another may pay for the words that it lacks. */
const WORDS_MARGIN = 2;
/** Words excuse no row but the best for costing more than this by its types. */
const WORDED_CEILING = 8.5;

export function isOutdone(hit: Hit, best: Hit | undefined): boolean {
  const { node, cost } = hit;
  if (!node || !best?.node || hit === best || best.node.used !== node.used || cost.total < best.cost.total)
    return false;
  // What is hidden, or belongs to a library that nothing points to, is a last resort.
  if (node.isRemote && !best.node.isRemote) return true;
  if (!hit.isCompound) return false;
  // `Some(a0 - a1)` beside `checked_sub` promises to report a failure, and does not.
  if (node.isWrapped && !best.node.isWrapped) return true;
  if (node.expression.kind === 'format' && node.isVague) return true;
  if (node.usesLibrary) return cost.total > best.cost.total + LIBRARY_MARGIN;
  return node.calls > best.node.calls && cost.total > best.cost.total + LONGER_MARGIN;
}

export const hasWord = ({ node }: Hit): boolean => !!node?.words.some((match) => match >= WORD_IN_PATH);

/** `wordsCost` is what a row pays that has none of the words. */
export function lacksWords(rows: readonly Hit[], wordsCost: number): (hit: Hit) => boolean {
  if (wordsCost <= 0 || !rows.length) return () => false;
  const best = rows.reduce((least, each) => (each.cost.total < least.cost.total ? each : least));
  const isFound = rows.some(hasWord);
  return (hit) => {
    const byTypes = hit.cost.total - hit.wordsCost;
    const isWordless = hit.wordsCost >= wordsCost;
    if (hit === best) return hit.isCompound && isWordless && isFound && byTypes > NO_ANSWER_COST;
    if (hit.wordsCost > best.wordsCost + WORDS_MARGIN) return true;
    if (isWordless) return byTypes > NO_ANSWER_COST;
    // Some word of several, such as `bits`, can be worked into nearly any expression.
    const ceiling = hit.wordsCost > wordsCost / 3 ? NO_ANSWER_COST : WORDED_CEILING;
    return hit.isCompound && !hit.node?.hasGap && byTypes > Math.max(ceiling, best.cost.total - best.wordsCost + 1);
  };
}
