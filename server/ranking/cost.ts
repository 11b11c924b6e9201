import doubts from './doubt.json';
import type { Feature } from './features';
import data from './weights.json';

export const WEIGHTS: Readonly<Record<Feature, number>> = data.weights;
const DOUBTS: Readonly<Partial<Record<Feature, number>>> = doubts.features;

/** A row's features times their weights. Lower is better: a row that costs 1 more is `e` times less likely. */
export class Cost {
  total = 0;
  /** The same features times the weights that tell nonsense. See `doubt.ts`. */
  doubt = 0;
  /** Each feature's amount. Kept only when the ranking is to be explained. */
  readonly amounts: Map<Feature, number> | undefined;

  constructor(explain: boolean) {
    this.amounts = explain ? new Map() : undefined;
  }

  add(feature: Feature, amount: number | boolean = 1): this {
    if (!amount) return this;
    this.total += WEIGHTS[feature] * Number(amount);
    this.doubt += (DOUBTS[feature] ?? 0) * Number(amount);
    this.amounts?.set(feature, (this.amounts.get(feature) ?? 0) + Number(amount));
    return this;
  }

  include({ total, doubt, amounts }: Cost): this {
    this.total += total;
    this.doubt += doubt;
    amounts?.forEach((amount, feature) => this.amounts?.set(feature, (this.amounts.get(feature) ?? 0) + amount));
    return this;
  }

  copy(): Cost {
    return new Cost(this.amounts !== undefined).include(this);
  }
}
