import { InputError, type Random } from '../../../platform/index.js';
import { cellsOf } from '../experiment/factors.js';
import { hashOf } from '../experiment/hash.js';
import type { Rival } from '../experiment/rivals.js';
import type { Arena } from './arena.js';
import { allPoints, drawPoint, pointOf, valueAt, type Dimension, type Point } from './space.js';

export interface Candidate extends Rival {
  readonly point: Point;
}

/** A small or crowded space may have no more new points to give. */
const DRAWS_FOR_EACH = 20;

const PREFIXES = { parameters: '', searchParameters: 'search.', settings: '' };

/** As an experiment names the factor, unless that would make two alike. */
function nameOf({ group, name }: Dimension, space: readonly Dimension[]): string {
  const isTaken =
    group === 'settings' && space.some((other) => other.group === 'parameters' && other.name === name);
  return `${isTaken ? 'settings.' : PREFIXES[group]}${name}`;
}

/** Makes candidates, each at most once. */
export class Candidates {
  readonly defaults: Candidate;
  /** Why each combination was left out whose values are allowed only one by one. */
  readonly refusals: string[] = [];
  private readonly seen = new Set<string>();

  constructor(
    private readonly arena: Arena,
    readonly space: readonly Dimension[],
  ) {
    const point = pointOf(space, (dimension) => arena.defaultOf(dimension));
    this.defaults = { ...this.candidateOf(arena.study.rivals[0], point), label: 'defaults' };
    this.seen.add(hashOf(point));
  }

  async all(): Promise<Candidate[]> {
    const made: Candidate[] = [];
    for (const point of allPoints(this.space)) made.push(...(await this.admit(point)));
    return made;
  }

  /** From the whole space, or else near the parents, of which the first are chosen most. */
  async draw(
    count: number,
    random: Random,
    parents: readonly Candidate[],
    spread: number,
  ): Promise<Candidate[]> {
    const tickets = parents.flatMap((parent, place) =>
      new Array<Candidate>(parents.length - place).fill(parent),
    );
    const made: Candidate[] = [];
    for (let draws = 0; made.length < count && draws < count * DRAWS_FOR_EACH; draws++) {
      const parent = tickets.at(random.below(tickets.length));
      made.push(
        ...(await this.admit(drawPoint(this.space, random, parent && { centre: parent.point, spread }))),
      );
    }
    return made;
  }

  private async admit(point: Point): Promise<Candidate[]> {
    if (this.seen.has(hashOf(point))) return [];
    this.seen.add(hashOf(point));
    try {
      const rival = await this.arena.rivalOf(point);
      return rival.identity === this.defaults.identity ? [] : [this.candidateOf(rival, point)];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.refusals.push(error.message);
      return [];
    }
  }

  private candidateOf(rival: Rival, point: Point): Candidate {
    const { space } = this;
    const own = cellsOf(Object.fromEntries(space.map((each) => [nameOf(each, space), valueAt(point, each)])));
    const label = Object.entries(own)
      .map(([name, value]) => `${name}=${value}`)
      .join(' ');
    return { ...rival, point, label, factors: { ...rival.factors, ...own } };
  }
}
