// Places that do not lie where the others do.
import { LARGEST } from '../../files/limits.js';
import { EARTH_RADIUS } from '../instance.js';
import { angleBetween, type Point } from '../measures.js';
import { lowerMedian } from './median.js';

/** The usual distance is the median from the centre. In a plane, the unit is not known. */
const FAR = { timesTheUsual: 20, withACause: 5, kilometres: 100, inAPlane: 50 };
/** Where more than this share of the places is far, they are a second town, unless they are ten times as far. */
const FEW = 0.25;
const CENTRES_TRIED = 31;

export interface Stray {
  readonly cause: 'no fix' | 'swapped' | 'wrong sign' | 'far';
  /** From the centre of the others. */
  readonly distance: number;
}

export type StrayFinder = (point: Point) => Stray | undefined;

type Measure = (from: Point, to: Point) => number;

export const kilometresBetween: Measure = (from, to) => EARTH_RADIUS * angleBetween(from, to);
const inAPlane: Measure = (from, to) => Math.hypot(from.x - to.x, from.y - to.y);
export const isOrigin = ({ x, y }: Point): boolean => x === 0 && y === 0;

/** One of the points, so that it cannot lie between two groups. */
function centreOf(points: readonly Point[], measure: Measure): Point {
  const count = Math.min(points.length, CENTRES_TRIED);
  const sample = Array.from(
    { length: count },
    (_, index) => points[Math.floor((index * points.length) / count)],
  );
  const sums = sample.map((point) => sample.reduce((sum, other) => sum + measure(point, other), 0));
  return sample[sums.indexOf(Math.min(...sums))];
}

/** `radius` replaces the distance from which a place counts as far. */
export function strayFinder(all: readonly Point[], isGeographic: boolean, radius?: number): StrayFinder {
  const points = all.filter((point) => !isOrigin(point) && Math.abs(point.x) + Math.abs(point.y) < LARGEST);
  if (points.length === 0) return () => (isGeographic ? { cause: 'no fix', distance: 0 } : undefined);
  const measure = isGeographic ? kilometresBetween : inAPlane;
  const centre = centreOf(points, measure);
  const distances = points.map((point) => measure(centre, point));
  const usual = lowerMedian(isGeographic ? distances : distances.filter((distance) => distance > 0));
  const near = isGeographic ? Math.max(FAR.kilometres, FAR.timesTheUsual * usual) : FAR.inAPlane * usual;
  const areFew = distances.filter((distance) => distance > near).length <= FEW * points.length;
  const limit = radius ?? (areFew && isGeographic ? near : 10 * near);
  const suspect = isGeographic ? Math.max(FAR.kilometres, FAR.withACause * usual) : near;
  const isNear = (x: number, y: number): boolean => measure(centre, { x, y }) <= suspect;
  return ({ x, y }) => {
    const distance = measure(centre, { x, y });
    if (isGeographic && isOrigin({ x, y }) && distance > FAR.kilometres) return { cause: 'no fix', distance };
    if (!(distance > (radius ?? suspect))) return undefined;
    if (isGeographic ? x === 0 || y === 0 : isOrigin({ x, y })) return { cause: 'no fix', distance };
    if (isNear(y, x)) return { cause: 'swapped', distance };
    if (isGeographic && (isNear(-x, y) || isNear(x, -y))) return { cause: 'wrong sign', distance };
    return distance > limit ? { cause: 'far', distance } : undefined;
  };
}
