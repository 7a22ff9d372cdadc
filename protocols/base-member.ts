import { mayChangeTheRun } from '../platform/agent/for-protocols.js';
import { AMS, type Context, type DeliveryFailure } from '../platform/index.js';
import type { Level, Member } from './member.js';
import { BaseParticipant, solutionOf } from './base-participant.js';
import type { Distance, Scored, Search } from './search.js';

export interface MemberSetup<Solution> {
  readonly protocol: string;
  readonly rank: number;
  /** The searching agents' names by rank, with gaps for the dead. */
  readonly society: readonly (string | undefined)[];
  readonly search: Search<Solution>;
  readonly distance: Distance<Solution>;
}

export function assertHeat(factor: number): void {
  if (!(factor > 0 && factor < Infinity))
    throw new RangeError(`heat must be a positive number, found ${factor}`);
}

/** Joins a search to a protocol. The protocol sees it as a `Member`; the agent drives the rest. */
export class BaseMember<Solution> extends BaseParticipant<Solution> implements Member<Solution> {
  searching = true;
  /** The best score that the agent knows another to have. */
  bar = -Infinity;
  private readonly dead = new Set<string>();
  private livingPeers: readonly string[] | undefined;
  private readonly levelHandlers: ((level: Level) => unknown)[] = [];

  constructor(
    agent: Context,
    protected readonly setup: MemberSetup<Solution>,
  ) {
    super(agent, setup.protocol, setup.distance);
    agent.on<DeliveryFailure>(
      { performative: 'failure', sender: AMS, protocol: setup.protocol },
      ({ content }) => {
        this.dead.add(content.receiver);
        this.livingPeers = undefined;
      },
    );
  }

  get rank(): number {
    return this.setup.rank;
  }

  get size(): number {
    return this.setup.society.length;
  }

  get peers(): readonly string[] {
    return (this.livingPeers ??= Object.freeze(
      this.setup.society.flatMap((_, rank) => this.peerAt(rank) ?? []),
    ));
  }

  get current(): Scored<Solution> {
    return this.setup.search.current;
  }

  get best(): Scored<Solution> {
    return this.setup.search.best;
  }

  get temperature(): number {
    return this.setup.search.temperature;
  }

  get heat(): number {
    return this.setup.search.heat;
  }

  set heat(factor: number) {
    assertHeat(factor);
    if (mayChangeTheRun(this.agent)) this.setup.search.heat = factor;
  }

  peerAt(rank: number): string | undefined {
    const name = this.setup.society[rank];
    return name === undefined || rank === this.rank || this.dead.has(name) ? undefined : name;
  }

  adopt(other: Scored<Solution>): void {
    if (this.searching && mayChangeTheRun(this.agent)) this.setup.search.adopt(solutionOf(other));
  }

  avoid(other: Scored<Solution>): void {
    if (this.searching && mayChangeTheRun(this.agent)) this.setup.search.avoid(solutionOf(other));
  }

  raiseBar(score: number): void {
    if (score > this.bar && mayChangeTheRun(this.agent)) this.bar = score;
  }

  onLevel(handler: (level: Level) => unknown): void {
    this.levelHandlers.push(handler);
  }

  async endLevel(level: Level): Promise<void> {
    for (const handler of this.levelHandlers) await handler(level);
  }
}
