import { show } from '../../files/complaints.js';
import { roughly } from '../../files/wording.js';
import type { Instance } from '../instance.js';
import { usualFare } from '../measures.js';
import type { Doubt } from './doubt.js';
import { lowerMedian } from './median.js';

const TIMES_THE_USUAL = 50;

/** Own fares that are far above the others, both as they are and for their distance. */
export function strayFares(instance: Instance): Doubt[] {
  if (!instance.requests.some(({ fare }) => fare)) return [];
  const priced = instance.requests.flatMap((request, index) => {
    const usual = usualFare(instance, request);
    const { id, fare = usual } = request;
    return fare > 0 ? { index, id, fare, markup: fare / (usual || 1) } : [];
  });
  const [fare, markup] = (['fare', 'markup'] as const).map((key) =>
    lowerMedian(priced.map((each) => each[key])),
  );
  return priced
    .filter((each) => each.fare > TIMES_THE_USUAL * fare && each.markup > TIMES_THE_USUAL * markup)
    .map((each) => ({
      path: ['requests', each.index, 'fare'],
      text: `${show(each.id)} pays ${each.fare}, ${roughly(each.fare / fare)} times the median fare, which its distance does not explain`,
    }));
}
