import type { Budget } from '../../../agents/search/definition.js';
import type { FlowShop } from '../instance.js';

/** A few seconds of one core, since an evaluation costs about one pass over the times. */
export function usualEvaluations({ times }: FlowShop): number {
  const [machines, jobs] = [times.length, times[0].length];
  return Math.min(5000 * jobs, Math.ceil(2e9 / (jobs * machines)));
}

/** Without any limit, a search would never end. */
export function limited(budget: Budget, shop: FlowShop): Budget {
  return (budget.evaluations ?? budget.seconds) === undefined
    ? { evaluations: usualEvaluations(shop) }
    : budget;
}
