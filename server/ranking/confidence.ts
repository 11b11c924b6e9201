// How sure we are of a row. Costs are fitted as negative log-probabilities, and the rows compete with each other and
// with the possibility that none of them is what the user meant.
import data from './weights.json';

/** The cost of "none of these". */
export const NO_ANSWER_COST = data.confidence.noAnswer;

/** Above this cost an expression is almost never what somebody wrote, even where it has no rival. */
export const CEILING = data.confidence.ceiling;

/** A row is not shown if it costs this much more than the best one. */
const SHOWN_MARGIN = -Math.log(data.confidence.leastShown);

/** `wordsCost` is what a row pays that has none of the query's words. That alone does not make it nonsense. */
export function highestShownCost(bestCost: number, wordsCost: number): number {
  return Math.min(bestCost + SHOWN_MARGIN, CEILING + wordsCost);
}

/** A row that costs more has less confidence than this, whatever its rivals. */
export function costOfConfidence(confidence: number): number {
  return confidence > 0 ? NO_ANSWER_COST - Math.log(confidence) : Infinity;
}

/** Each row's chance of being the one meant. */
export function confidences(costs: readonly number[]): number[] {
  const least = Math.min(NO_ANSWER_COST, ...costs);
  const odds = costs.map((cost) => Math.exp(least - cost));
  const sum = odds.reduce((all, each) => all + each, Math.exp(least - NO_ANSWER_COST));
  return odds.map((each) => each / sum);
}
