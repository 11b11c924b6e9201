// Why a row is where it is.
import type { SearchResult } from '../protocol';
import { WEIGHTS } from '../ranking/cost';
import { type Feature, FEATURES } from '../ranking/features';
import type { Hit } from '../search/hit';

const MOST_REASONS = 3;
/** A smaller term seldom changes the order. */
const NOTICEABLE = 0.5;
/** Nearly every row has these, so they tell no row from another. */
const COMMON: Feature[] = ['call', 'outside workspace'];

/** Programs read `costs` by these names, each of which sums several features. Any other feature goes by its own name. */
const COST_GROUPS: Record<string, Feature[]> = {
  popularity: ['rare'],
  nearness: ['outside workspace', 'transitive dependency', 'current crate'],
  conversion: ['plain conversion', 'named conversion'],
  chain: ['further call', 'nested call'],
  awaited: ['await'],
  'missing arguments': ['missing argument', 'further missing arguments', 'further arguments'],
  generality: [
    'generic input',
    'takes anything',
    'only wraps',
    'instantiation',
    'generic result',
    'result from nowhere',
    'part from nowhere',
    'part from missing',
    'fits everything',
    'changes nothing',
  ],
  'as written': ['as written with variables'],
  'not a function': ['field', 'constant'],
  unreachable: ['maybe unreachable'],
  words: ['words missing', 'words missing by name'],
  name: [
    'other name',
    'name hint',
    'doc alias',
    'name begins so',
    'name contains it',
    'name misspelt',
    'name edits',
    'name length',
  ],
  'letter case': ['lacks your capitals', 'has capitals', 'all capitals'],
};
const COST_NAMES = new Map(
  Object.entries(COST_GROUPS).flatMap(([name, features]) => features.map((feature) => [feature, name] as const)),
);

export function explain(
  amounts: ReadonlyMap<Feature, number>,
  { signs, isDoubtful }: Hit,
): Pick<SearchResult, 'costs' | 'features' | 'signs' | 'why'> {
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
  if (isDoubtful) why.push('Doubtful because rows of this shape, with such rivals, are too often nonsense.');
  const costs = new Map<string, number>();
  for (const { feature, cost } of terms) {
    const name = COST_NAMES.get(feature) ?? feature;
    costs.set(name, (costs.get(name) ?? 0) + cost);
  }
  return {
    costs: Object.fromEntries([...costs].map(([name, cost]) => [name, Math.round(cost * 100) / 100])),
    features: Object.fromEntries(amounts),
    ...(signs && { signs: Object.fromEntries(Object.entries(signs).map(([sign, amount]) => [sign, Number(amount)])) }),
    why: why.length ? why : ['Nothing counts against it.'],
  };
}
