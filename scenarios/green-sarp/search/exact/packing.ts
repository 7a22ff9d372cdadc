import type { BestRoute } from './route-labelling.js';

/**
 * The best choice of at most `vehicles` routes with no request in two, by dynamic programming over sets.
 * `bonus` is added for each request served.
 */
export function packRoutes(
  routes: ReadonlyMap<number, BestRoute>,
  requests: number,
  vehicles: number,
  bonus: number,
): BestRoute[] {
  const sets = 2 ** requests;
  const single = new Float64Array(sets).fill(-Infinity);
  for (const [set, { profit }] of routes) single[set] = profit;

  // profit[set] is the most that serving exactly that set earns; choices[k][set] is the route that vehicle k adds.
  let profit = new Float64Array(sets).fill(-Infinity);
  profit[0] = 0;
  const choices: Int32Array[] = [];
  while (choices.length < Math.min(vehicles, requests)) {
    const [next, choice] = [profit.slice(), new Int32Array(sets)];
    for (let set = 1; set < sets; set++) {
      for (let part = set; part > 0; part = (part - 1) & set) {
        const total = single[part] + profit[set ^ part];
        if (total > next[set]) [next[set], choice[set]] = [total, part];
      }
    }
    profit = next;
    choices.push(choice);
  }

  const worth = (set: number): number => profit[set] + bonus * set.toString(2).replaceAll('0', '').length;
  let served = 0;
  for (let set = 1; set < sets; set++) if (worth(set) > worth(served)) served = set;
  return choices.toReversed().flatMap((choice) => {
    const part = choice[served];
    served ^= part;
    return part === 0 ? [] : [routes.get(part) as BestRoute];
  });
}
