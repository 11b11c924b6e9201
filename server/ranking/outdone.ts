// Rows that would do if there were nothing better, and that are only noise beside a better one.
import { Idea } from '../search/expressions/ideas';
import type { Node } from '../search/expressions/node';
import type { Hit } from '../search/hit';

/** How much more than the best row a longer one may cost. */
const LONGER_MARGIN = 3;
/** The same for any expression through a library, whose thin counts do less to tell sense from nonsense. */
const LIBRARY_MARGIN = 2.7;
/** For the same reason, one that costs more than this is worse than no row. */
const LIBRARY_CEILING = 9.5;
const WRAPPED_CEILING = 8;

const parsesPart = ({ idea, usesLibrary }: Node): boolean => usesLibrary && idea.indexOf(Idea.Parse) > 0;

export function isOutdone(hit: Hit, best: Hit | undefined): boolean {
  const { node, cost } = hit;
  if (node?.usesLibrary && hit.isCompound && !hit.words.length && cost.total > LIBRARY_CEILING) return true;
  // A long way to a value that is then only put in `Some` is never the reason that an `Option` was asked for.
  if (node?.isWrapped && node.calls > 2 && !hit.words.length && cost.total > WRAPPED_CEILING) return true;
  if (!node || !best?.node || hit === best || best.node.used !== node.used || cost.total < best.cost.total)
    return false;
  // What is hidden, or belongs to a library that nothing points to, is a last resort.
  if (node.isRemote && !best.node.isRemote) return true;
  if (!hit.isCompound) return false;
  // Text that is only a part of the input is not parsed where the value can be had as it is.
  if (parsesPart(node) && !best.node.idea.includes(Idea.Parse) && !hit.words.length) return true;
  // `Some(a0 - a1)` beside `checked_sub` promises to report a failure, and does not.
  if (node.isWrapped && !best.node.isWrapped) return true;
  if (node.expression.kind === 'format' && node.isVague) return true;
  if (node.usesLibrary) return cost.total > best.cost.total + LIBRARY_MARGIN;
  return node.calls > best.node.calls && cost.total > best.cost.total + LONGER_MARGIN;
}
