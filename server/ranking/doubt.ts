// Rows that compile but are probably nonsense. Costs are fitted to put the best row first, and say little of whether even
// that one is any good. So a second set of weights, fitted to labelled rows, says which are better held back.
import type { Reading } from '../query/resolve-reading';
import type { Hit } from '../search/hit';
import type { TypeWorld } from '../types/world';
import { isAlwaysListed } from './always-listed';
import data from './doubt.json';
import { MARGINS, signsOf } from './signs';

const SIGN_WEIGHTS: Readonly<Record<string, number | undefined>> = data.signs;

/** Sets whether each row is doubtful, and its signs if the ranking is to be explained. `rows` are sorted, the best first. */
export function judgeRows(rows: readonly Hit[], reading: Reading, types: TypeWorld): void {
  for (const hit of rows) {
    const isListed = isAlwaysListed(hit, rows[0], reading, types);
    const isExplained = hit.cost.amounts !== undefined;
    if (isListed && !isExplained) continue;
    const signs = signsOf(hit, rows, reading, types);
    signs['always listed'] = isListed;
    let doubt = hit.cost.doubt;
    for (const sign in signs) doubt += (SIGN_WEIGHTS[sign] ?? 0) * Number(signs[sign]);
    hit.isDoubtful = doubt > data.limit && !isListed && !standsWith(hit, rows[0]);
    if (isExplained) hit.signs = signs;
  }
}

/** To show `num_minutes()` and hold back `num_days()` would say that the types had chosen between them. */
function standsWith({ node, cost, words }: Hit, best: Hit): boolean {
  const start = node?.trail.slice(0, -1).join();
  const isLevel = node !== best.node && cost.total < best.cost.total + MARGINS.level;
  return !!start && !words.length && !best.isDoubtful && isLevel && start === best.node?.trail.slice(0, -1).join();
}
