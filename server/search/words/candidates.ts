// A first, cheap pass over the word tables, which finds the items that are worth scoring in full.
import type { ItemId, LinkedCrate } from '../../index/linked-crate';
import type { LinkedIndex } from '../../index/linked-index';
import { ALL_PLACES, PLACE_BITS } from '../../index/word-table';
import { Flag, Kind } from '../../model/crate';
import { builtinHead, isNumeric } from '../../types/heads';
import { STRENGTH_OF_PLACES, type WordMatcher } from './word-match';

const TYPICAL_NUMBERS = ['i32', 'u32', 'u8', 'f64'].map(builtinHead);
const UNLIKELY = Flag.Unstable | Flag.Deprecated | Flag.Hidden | Flag.Conditional | Flag.Unsafe | Flag.InTraitImpl;
const UNLIKELY_SHARE = 0.5;
const TRANSITIVE_SHARE = 0.8;
/** What a word in the owner's or the crate's name counts for, in this pass. */
const NEARBY = 0.7;
/** Each word of a name takes this share off, so that `get` comes before `get_key_value`. */
const NAME_WORD_SHARE = 0.03;

/** At most `count` items, the best first. Each has at least one of the words in its own name or docs. */
export function findCandidates(
  index: LinkedIndex,
  matcher: WordMatcher,
  count: number,
  admits: (crate: LinkedCrate) => boolean = () => true,
): ItemId[] {
  const items: ItemId[] = [];
  const scores: number[] = [];
  const byOwner = new Map<ItemId, number[]>();
  const named = matcher.words.flatMap(({ heads }) => (heads.size === 1 ? [...heads] : []));
  const typical = new Set([...TYPICAL_NUMBERS, ...named]);
  for (const crate of index.crates) {
    const found = admits(crate) ? strengthsIn(crate, matcher) : undefined;
    if (!found?.size) continue;
    const { flags, kinds, wordsInName } = crate.columns;
    const inCrate = matcher.words.map((word) => matcher.inName(crate.segment.crateName, word));
    const share = crate.entry.scope === 'transitive' ? TRANSITIVE_SHARE : 1;
    for (const [row, own] of found) {
      if (kinds[row] === Kind.Module && row > 0) continue;
      const owner = index.owner(crate.base + row);
      // Every integer type has the same methods, and so has every float type.
      if (isNumeric(owner) && !typical.has(owner)) continue;
      let inOwner = byOwner.get(owner);
      if (!inOwner) byOwner.set(owner, (inOwner = matcher.words.map((word) => matcher.inOwner(owner, word))));
      let score = 0;
      for (let at = 0; at < own.length; at++)
        score += matcher.words[at].rarity * Math.max(own[at], NEARBY * inOwner[at], NEARBY * inCrate[at]);
      items.push(crate.base + row);
      scores.push(
        score * share * (flags[row] & UNLIKELY ? UNLIKELY_SHARE : 1) * (1 - NAME_WORD_SHARE * wordsInName[row]),
      );
    }
  }
  const least = Float64Array.from(scores).sort().at(-count) ?? 0;
  const best = [...scores.keys()].filter((at) => scores[at] >= least);
  return best
    .sort((a, b) => scores[b] - scores[a] || a - b)
    .slice(0, count)
    .map((at) => items[at]);
}

/** By row, how well the item itself has each word. */
function strengthsIn({ place }: LinkedCrate, { words }: WordMatcher): Map<number, number[]> {
  const found = new Map<number, number[]>();
  words.forEach(({ forms }, at) => {
    for (const { entries, strength } of forms) {
      for (const entry of entries[place]) {
        let own = found.get(entry >> PLACE_BITS);
        if (!own) found.set(entry >> PLACE_BITS, (own = words.map(() => 0)));
        own[at] = Math.max(own[at], strength * STRENGTH_OF_PLACES[entry & ALL_PLACES]);
      }
    }
  });
  return found;
}
