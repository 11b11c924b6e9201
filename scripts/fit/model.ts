// A softmax over each query's rows and "no answer": a row's chance falls by a factor of `e` for each unit of its cost.
import type { Example } from './collect';

/** By feature, and `noAnswer` for the cost of no row being the right one. */
export type Weights = Record<string, number>;

const ITERATIONS = 400;
const LEARNING_RATE = 0.05;
/** How strongly a weight is held to its starting value, in examples. A feature that is seldom seen hardly moves. */
const PULL = 6;
/** A mined task is long whenever its author's logic was, which would teach that length costs nothing. */
const LEAST_KEPT = 0.4;
/** Nor does a task show how absurd a row is that nobody wrote, so a common step would come to excuse anything. */
const MOST_GROWN = 2;
/** The share of the right rows that may be lost to the ceiling. */
const LOST_TO_CEILING = 0.002;

const costOf = (features: Record<string, number>, weights: Weights): number =>
  Object.entries(features).reduce((sum, [name, amount]) => sum + amount * weights[name], 0);

/** Gradient descent with Adam's step sizes. No weight strays far from its starting value. */
export function fitWeights(examples: Example[], start: Weights, fitted: string[]): Weights {
  const names = Object.keys(start);
  const weights = Float64Array.from(names, (name) => start[name]);
  const lists = examples.map(({ rows, weight }) => {
    const unanswered = Math.max(0, 1 - rows.reduce((sum, { share }) => sum + share, 0));
    const all = [...rows, { features: { noAnswer: 1 }, share: unanswered }];
    return {
      weight,
      rows: all.map(({ features, share }) => ({
        share,
        at: Object.keys(features).map((name) => names.indexOf(name)),
        amounts: Object.values(features),
      })),
    };
  });
  const [mean, variance] = [new Float64Array(names.length), new Float64Array(names.length)];
  for (let step = 1; step <= ITERATIONS; step++) {
    const gradient = weights.map((weight, at) => PULL * (weight - start[names[at]]));
    for (const { rows, weight } of lists) {
      const costs = rows.map(({ at, amounts }) =>
        amounts.reduce((sum, amount, each) => sum + amount * weights[at[each]], 0),
      );
      const least = Math.min(...costs);
      const odds = costs.map((cost) => Math.exp(least - cost));
      const total = odds.reduce((sum, each) => sum + each);
      rows.forEach(({ at, amounts, share }, row) => {
        const error = weight * (share - odds[row] / total);
        for (let each = 0; each < at.length; each++) gradient[at[each]] += error * amounts[each];
      });
    }
    for (const at of fitted.map((name) => names.indexOf(name))) {
      mean[at] = 0.9 * mean[at] + 0.1 * gradient[at];
      variance[at] = 0.99 * variance[at] + 0.01 * gradient[at] ** 2;
      const size = LEARNING_RATE * (1 - step / (ITERATIONS + 1));
      const next =
        weights[at] - (size * mean[at]) / (1 - 0.9 ** step) / (Math.sqrt(variance[at] / (1 - 0.99 ** step)) + 1e-9);
      const bounds = [LEAST_KEPT, MOST_GROWN].map((share) => share * start[names[at]]);
      weights[at] = Math.max(Math.min(...bounds), Math.min(Math.max(...bounds), next));
    }
  }
  return Object.fromEntries(names.map((name, at) => [name, weights[at]]));
}

/** The cost above which an expression is almost never what an author wrote. A deprecated or unstable call is no guide. */
export function fitCeiling(examples: Example[], weights: Weights): number {
  const costs = examples.flatMap(({ rows }) =>
    rows
      .filter(({ share, features }) => share > 0 && !features.deprecated && !features.unstable)
      .map(({ features }) => costOf(features, weights)),
  );
  return costs.sort((a, b) => b - a)[Math.floor(costs.length * LOST_TO_CEILING)];
}

export function accuracy(examples: Example[], weights: Weights): string {
  const ranks = examples.map(({ rows }) => {
    const sorted = rows.toSorted((a, b) => costOf(a.features, weights) - costOf(b.features, weights));
    return sorted.findIndex(({ share }) => share > 0) + 1 || Infinity;
  });
  const within = (top: number): string =>
    `${((100 * ranks.filter((rank) => rank <= top).length) / ranks.length).toFixed(1)}%`;
  return `${ranks.length} queries, first row ${within(1)}, top five ${within(5)}, found at all ${within(Number.MAX_VALUE)}`;
}
