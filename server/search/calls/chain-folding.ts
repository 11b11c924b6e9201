// There are always many chains, most of them variations. This keeps a few that differ.
import type { LinkedIndex } from '../../index/linked-index';
import { canonical } from '../../types/inference';
import type { Hit } from '../hit';
import { sortByCost } from '../../ranking/ranker';

const MAX_ROWS = 12;
/** A chain that costs this much more than the best is a curiosity. */
const MAX_COST_SPREAD = 4;
const REPEAT_COST = 0.6;
const MAX_REPEATS_COUNTED = 4;

/** `escape_debug` and `escape_default` are of a family. A short first word, such as `to` or `into`, makes none. */
const FAMILY = /^([a-z]{5,})_/;

/** Chains that end alike become one row if their first calls give one type or are of a family. A first call's later uses sink. */
export function foldChains(index: LinkedIndex, chains: Hit[]): Hit[] {
  const rows = new Map<string, Hit>();
  const uses = new Map<number, number>();
  for (const chain of sortByCost(chains)) {
    const [first, second] = chain.steps ?? [];
    const likeness = FAMILY.exec(index.name(first.item))?.[1] ?? canonical(first.fit.output).hash;
    const key = `${first.inputs.join()} ${likeness} ${second.item}`;
    const row = rows.get(key);
    if (row) {
      const listed = [row, ...(row.similar ??= [])];
      if (!listed.some(({ steps }) => steps?.[0].item === first.item)) row.similar.push(chain);
      continue;
    }
    rows.set(key, chain);
    const used = uses.get(first.item) ?? 0;
    chain.cost.add('repeat', REPEAT_COST * Math.min(used, MAX_REPEATS_COUNTED));
    uses.set(first.item, used + 1);
  }
  const sorted = sortByCost([...rows.values()]).slice(0, MAX_ROWS);
  return sorted.filter(({ cost }) => cost.total <= sorted[0].cost.total + MAX_COST_SPREAD);
}
