// Why a row is where it is.
import type { SearchResult } from '../protocol';
import { WEIGHTS } from '../ranking/cost';
import { type Feature, FEATURES } from '../ranking/features';

const MOST_REASONS = 3;
/** A smaller term seldom changes the order. */
const NOTICEABLE = 0.5;
/** Nearly every row has these, so they tell no row from another. */
const COMMON: Feature[] = ['call', 'outside workspace'];

export function explain(
  amounts: ReadonlyMap<Feature, number>,
): Required<Pick<SearchResult, 'costs' | 'features' | 'why'>> {
  const terms = [...amounts].map(([feature, amount]) => ({ feature, cost: amount * WEIGHTS[feature] }));
  // These two are the sides of one count, so only the one that weighs more is said.
  const sequence = terms.filter(({ feature }) => feature === 'usual sequence' || feature === 'unusual sequence');
  const outweighed =
    sequence.length > 1 ? sequence.sort((a, b) => Math.abs(a.cost) - Math.abs(b.cost))[0].feature : undefined;
  const reasons = (sign: number): string =>
    terms
      .filter(({ feature, cost }) => cost * sign >= NOTICEABLE && feature !== outweighed && !COMMON.includes(feature))
      .sort((a, b) => (b.cost - a.cost) * sign)
      .slice(0, MOST_REASONS)
      .map(({ feature }) => FEATURES[feature])
      .join('; ');
  const [raised, lowered] = [reasons(-1), reasons(1)];
  const why = [raised && `Higher because ${raised}.`, lowered && `Lower because ${lowered}.`].filter(Boolean);
  return {
    costs: Object.fromEntries(terms.map(({ feature, cost }) => [feature, Math.round(cost * 100) / 100])),
    features: Object.fromEntries(amounts),
    why: why.length ? why : ['Nothing counts against it.'],
  };
}
