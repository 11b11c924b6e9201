// For `-> Key`: the functions that return a `Key` inside some other type, such as `Tagged<Key>`.
import { toPattern } from '../../query/resolve-pattern';
import { Flag } from '../../model/crate';
import { Head } from '../../types/heads';
import { Slot } from '../../types/written';
import { Budget } from '../budget';
import { Hit } from '../hit';
import type { Found, Search } from '../search';
import { searchWritten } from './written-search';

const STEPS = 10_000;

/** Fills what room the direct matches leave. */
export function withInsideMatches(search: Search, direct: Found<Hit>): Found<Hit> {
  const { query, names, knowledge, memory, ranker, params, limit } = search;
  const room = limit - direct.hits.length;
  if (room <= 0 || params.asWritten || query.inputs.length || query.takesNothing || query.functionName !== null)
    return direct;
  const pattern = toPattern(query, names, knowledge.index.lang);
  if (pattern.outputs.length !== 1 || !pattern.outputs[0].heads) return direct;

  const listed = new Set(direct.hits.map(({ item }) => item));
  const hits: Hit[] = [];
  const isWhole = searchWritten(pattern, {
    knowledge,
    signatures: memory.signatures,
    budget: new Budget(STEPS),
    enough: 4 * limit,
    opensEveryType: true,
    admitsCrate: (crate) => ranker.mayAdmitFrom(crate),
    found(item, match) {
      const wrapper = match.opened.find(({ slot, head }) => slot === Slot.Output && !isSeenThrough(search, head));
      const meaningCost = pattern.outputs[0].heads?.get(match.matched[0].node.head) ?? 0;
      if (!wrapper || listed.has(item) || !ranker.admits(item)) return false;
      const hit = new Hit(item, 'partial', ranker.addItemCosts(ranker.newCost().add('meaning', meaningCost), item));
      hit.written = match;
      hit.note = `inside \`${knowledge.index.name(wrapper.head)}\``;
      return hits.push(hit) > 0;
    },
  });
  const inside = ranker.order(hits, room);
  return { ...direct, hits: [...direct.hits, ...inside], more: direct.more || !isWhole };
}

function isSeenThrough({ knowledge: { index } }: Search, head: number): boolean {
  if (head < Head.FirstDefinition) return head !== Head.Slice && head !== Head.Array;
  return (index.flags(head) & Flag.Unbox) !== 0;
}
