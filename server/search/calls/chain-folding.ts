// There are always many chains, most of them variations. This keeps a few that differ.
import type { LinkedIndex } from '../../index/linked-index';
import { canonical } from '../../types/inference';
import type { Hit } from '../hit';
import { sortByCost } from '../ranking/ranker';

const MAX_ROWS = 12;
/** A chain that costs this much more than the best is a curiosity. */
const MAX_COST_SPREAD = 4;
const REPEAT_COST = 0.6;
const MAX_REPEATS_COUNTED = 4;

/** Chains that reach one middle type and end alike become one row. Those that share a first call, or its kind, sink. */
export function foldChains(index: LinkedIndex, chains: Hit[]): Hit[] {
  const rows = new Map<string, Hit>();
  const uses = new Map<number | string, number>();
  for (const chain of sortByCost(chains)) {
    const [first, second] = chain.steps ?? [];
    const key = `${first.inputs.join()} ${canonical(first.fit.output).hash} ${second.item}`;
    const row = rows.get(key);
    if (row) {
      const listed = [row, ...(row.similar ??= [])];
      if (!listed.some(({ steps }) => steps?.[0].item === first.item)) row.similar.push(chain);
      continue;
    }
    rows.set(key, chain);
    // `escape_debug` and `escape_default` are of a kind.
    for (const feature of [first.item, `${index.name(first.item).split('_')[0]} ${second.item}`]) {
      const used = uses.get(feature) ?? 0;
      chain.cost.add('repeat', REPEAT_COST * Math.min(used, MAX_REPEATS_COUNTED));
      uses.set(feature, used + 1);
    }
  }
  const sorted = sortByCost([...rows.values()]).slice(0, MAX_ROWS);
  return sorted.filter(({ cost }) => cost.total <= sorted[0].cost.total + MAX_COST_SPREAD);
}
