// Rows that would do if there were nothing better, and that are only noise beside a better one.
import type { Hit } from '../search/hit';
import { WORD_IN_PATH } from '../search/words/words';
import { NO_ANSWER_COST } from './confidence';

/** How much more than the best row a longer one may cost. */
const LONGER_MARGIN = 3;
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
    return (
      hit.isCompound && !hit.node?.hasGap && byTypes > WORDED_CEILING && byTypes > best.cost.total - best.wordsCost + 1
    );
  };
}
