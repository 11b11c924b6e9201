// Logistic regression over named amounts.
export interface Sample {
  amounts: Record<string, number>;
  isPositive: boolean;
  weight: number;
}

export interface Model {
  bias: number;
  weights: Record<string, number>;
}

const ITERATIONS = 600;
const LEARNING_RATE = 0.5;
const MOMENTUM = 0.9;
/** How strongly each weight is held to 0, in samples. */
const PULL = 33;
/** Amounts are scaled by their spread. One that is seldom there has little, and must not be magnified by it. */
const LEAST_SPREAD = 0.3;

export const logOdds = ({ bias, weights }: Model, amounts: Record<string, number>): number =>
  Object.entries(amounts).reduce((sum, [name, amount]) => sum + amount * (weights[name] ?? 0), bias);

/** Gradient descent with momentum, on amounts that are centred and scaled. */
export function fitModel(samples: readonly Sample[]): Model {
  const names = [...new Set(samples.flatMap(({ amounts }) => Object.keys(amounts)))].sort();
  const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
  const columns = names.map((name) => samples.map(({ amounts }) => amounts[name] ?? 0));
  const centres = columns.map(mean);
  const spreads = columns.map((column, at) =>
    Math.max(LEAST_SPREAD, Math.sqrt(mean(column.map((value) => (value - centres[at]) ** 2)))),
  );
  // The last place is for the bias.
  const rows = samples.map((_, row) =>
    Float64Array.from([...columns.map((column, at) => (column[row] - centres[at]) / spreads[at]), 1]),
  );
  const totalWeight = samples.reduce((sum, { weight }) => sum + weight, 0);
  const fitted = new Float64Array(names.length + 1);
  const speed = new Float64Array(fitted.length);
  for (let step = 0; step < ITERATIONS; step++) {
    const gradient = fitted.map((weight, at) => (at < names.length ? (PULL * weight) / samples.length : 0));
    rows.forEach((row, sample) => {
      let odds = 0;
      for (let at = 0; at < row.length; at++) odds += row[at] * fitted[at];
      const { isPositive, weight } = samples[sample];
      const error = ((1 / (1 + Math.exp(-odds)) - Number(isPositive)) * weight) / totalWeight;
      for (let at = 0; at < row.length; at++) gradient[at] += error * row[at];
    });
    gradient.forEach((slope, at) => (fitted[at] += speed[at] = MOMENTUM * speed[at] - LEARNING_RATE * slope));
  }
  const weights = names.map((_, at) => fitted[at] / spreads[at]);
  return {
    bias: weights.reduce((sum, weight, at) => sum - weight * centres[at], fitted[names.length]),
    weights: Object.fromEntries(names.map((name, at) => [name, weights[at]])),
  };
}
