import type { Judgement } from '../../agents/problem.js';
import type { FlowShop } from './instance.js';

/** When each machine ends each job of the order, as `[machine][position]`. */
export function endTimes({ times }: FlowShop, order: readonly number[]): number[][] {
  let arrivals = order.map(() => 0);
  return times.map((machine) => {
    let free = 0;
    arrivals = order.map((job, position) => (free = Math.max(free, arrivals[position]) + machine[job - 1]));
    return arrivals;
  });
}

/** The entries of a solution's order, if it has one. */
export function entriesOf(solution: unknown): readonly unknown[] | undefined {
  const order = (solution as { order?: unknown } | null | undefined)?.order;
  return Array.isArray(order) ? Array.from(order as unknown[]) : undefined;
}

export function isJob({ times }: FlowShop, entry: unknown): entry is number {
  return Number.isInteger(entry) && (entry as number) >= 1 && (entry as number) <= times[0].length;
}

function shown(entry: unknown): string {
  if (typeof entry === 'object' && entry !== null) return Array.isArray(entry) ? 'a list' : 'an object';
  return typeof entry === 'string' ? JSON.stringify(entry.slice(0, 20)) : String(entry);
}

/** The makespan of an order that breaks a rule is that of the known jobs in it. */
export function judge(shop: FlowShop, solution: unknown): Judgement {
  const entries = entriesOf(solution);
  if (!entries) return { value: 0, violations: ['the solution needs "order", a list of jobs'] };
  const jobs = shop.times[0].length;
  const violations = entries.flatMap((entry, index) =>
    isJob(shop, entry)
      ? []
      : `position ${index + 1} holds ${shown(entry)}, an unknown job; the jobs are 1 to ${jobs}`,
  );
  const order = entries.filter((entry) => isJob(shop, entry));
  const counts = new Array<number>(jobs).fill(0);
  for (const job of order) counts[job - 1]++;
  counts.forEach((count, index) => {
    if (count === 0) violations.push(`job ${index + 1} is missing`);
    if (count > 1) violations.push(`job ${index + 1} is repeated: it stands ${count} times`);
  });
  return { value: endTimes(shop, order).at(-1)?.at(-1) ?? 0, violations };
}
