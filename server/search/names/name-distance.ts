// How near a name, and the path before it, are to what was typed.
import { allowedEdits, editDistance } from '../../query/edit-distance';

export const enum Tier {
  Exact,
  Alias,
  Prefix,
  Substring,
  Typo,
}

/** rustdoc allows no more, however long the name; beyond it, only when nothing nearer is found. */
export const USUAL_EDITS = 2;

/** Both names are folded. Undefined if they are too far apart. */
export function tierOf(name: string, typed: string, isExact: boolean): { tier: Tier; edits: number } | undefined {
  if (name === typed) return { tier: Tier.Exact, edits: 0 };
  if (isExact) return undefined;
  const at = name.indexOf(typed);
  if (at >= 0) return { tier: at === 0 ? Tier.Prefix : Tier.Substring, edits: 0 };
  const limit = Math.min(allowedEdits(typed), USUAL_EDITS);
  const edits = editDistance(typed, name, limit);
  return edits <= limit ? { tier: Tier.Typo, edits } : undefined;
}

/** A qualifier that is not right before the name is a worse match than any that is. */
const DISPLACED_COST = 2.25;

/**
 * The qualifiers must match neighbouring segments of the path, each exactly, as a part, or within a few
 * edits. Undefined if they do not. All are in lower case.
 */
export function pathDistance(
  path: readonly string[],
  qualifiers: readonly string[],
  maxEdits: number,
): number | undefined {
  let best: number | undefined;
  for (let start = path.length - qualifiers.length; start >= 0; start--) {
    let total = 0;
    let weighted = 0;
    for (let at = 0; at < qualifiers.length && total < Infinity; at++) {
      const [segment, typed] = [path[start + at], qualifiers[at]];
      const distance = segmentDistance(segment, typed, maxEdits);
      total += distance;
      weighted += (segment === typed ? 0 : distance + 0.5) * (at === qualifiers.length - 1 ? 1 : 0.5);
    }
    if (Math.round(total / qualifiers.length) > maxEdits) continue;
    const cost = weighted + (start + qualifiers.length < path.length ? DISPLACED_COST : 0);
    if (best === undefined || cost < best) best = cost;
  }
  return best;
}

function segmentDistance(segment: string, typed: string, maxEdits: number): number {
  if (segment === typed) return 0;
  if (maxEdits < 0) return Infinity;
  if (segment.includes(typed))
    return segment.split('_').includes(typed) ? 0 : Math.floor((segment.length - typed.length) / 3);
  const edits = editDistance(segment, typed, maxEdits);
  return edits > maxEdits ? Infinity : edits;
}
