// Two expressions that differ in one step only. What is usual about the rest says nothing of that step, so it is judged alone.
import type { Node } from '../search/expressions/node';

/** A pair of calls that is counted this often is known to work. */
const WELL_TRIED = 4;

export function isBetterVariant(rival: Node, node: Node): boolean {
  return (
    rival.used === node.used &&
    rival.trail.length === node.trail.length &&
    isBetter(rival, node) &&
    node.trail.filter((step, at) => step !== rival.trail[at]).length === 1
  );
}

function isBetter(rival: Node, node: Node): boolean {
  if (node.wastesAccess && !rival.wastesAccess && node.trail.at(-1) === rival.trail.at(-1)) return true;
  // For "is file", `file_type().is_dir()` has the word too, in a step that says nothing of which test is meant.
  if (node.words.length) return node.wordedCalls > 0 && rival.wordedCalls > node.wordedCalls;
  // Types do not say which size is meant, so only the likeliest is offered: `len`, and not `capacity`.
  if (node.counts && rival.counts && rival.cost.total < node.cost.total) return true;
  // Many crates wrap a created file in a `BufWriter`, and none an opened one. Libraries are too thinly counted to tell.
  const isWellTried = rival.weakestLink >= WELL_TRIED && rival.weakestLink < Infinity;
  return isWellTried && !node.weakestLink && !node.usesLibrary;
}
