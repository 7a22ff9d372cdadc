import type { AclMessage } from '../acl/message.js';
import { matches, type Template } from '../acl/template.js';
import { InputError } from '../support/errors.js';
import { unknownName } from '../support/nearest-name.js';
import type { FaultKind } from '../observe/events.js';
import type { Random } from '../support/random.js';
import { isService, USER } from '../acl/service-names.js';

/** Cuts these agents off from all others, for the messages due in rounds `from` to `until`. */
export interface Partition {
  readonly agents: readonly string[];
  readonly from?: number;
  readonly until?: number;
}

export interface Crash {
  readonly agent: string;
  readonly round: number;
}

/** Seeded network faults, drawn for each receiver of a message. Mail to and from the AMS and DF is spared. */
export interface Faults {
  /** The probability that a message vanishes. */
  readonly loss?: number;
  /** The probability that it arrives twice. */
  readonly duplication?: number;
  /** Each message is late by 0 to this many rounds, so messages can overtake each other. */
  readonly delay?: number;
  readonly partitions?: readonly Partition[];
  readonly crashes?: readonly Crash[];
}

export function assertFaults(faults: Faults): void {
  const { loss = 0, duplication = 0, delay = 0, partitions = [], crashes = [], ...unknown } = faults;
  const demand = (holds: boolean, complaint: string): void => {
    if (!holds) throw new InputError(`faults: ${complaint}`);
  };
  const isRound = (round: number): boolean => Number.isInteger(round) && round >= 0;
  for (const key of Object.keys(unknown))
    demand(false, unknownName('key', key, ['loss', 'duplication', 'delay', 'partitions', 'crashes']));
  demand(loss >= 0 && loss <= 1, `loss must lie from 0 to 1, found ${loss}`);
  demand(duplication >= 0 && duplication <= 1, `duplication must lie from 0 to 1, found ${duplication}`);
  demand(isRound(delay), `delay must be a whole number from 0, found ${delay}`);
  for (const { agents, from = 0, until = from } of partitions) {
    demand(Array.isArray(agents) && agents.length > 0, 'a partition needs agents');
    demand(
      isRound(from) && isRound(until) && from <= until,
      `a partition cannot last from round ${from} to ${until}`,
    );
  }
  for (const { agent, round } of crashes)
    demand(typeof agent === 'string' && isRound(round), 'a crash needs an agent and a round');
}

/** Decides the fate of each delivery. Deliveries come in a fixed order, so the draws repeat. */
export class FaultyNetwork {
  private readonly partitions: { agents: Set<string>; from: number; until: number }[];

  constructor(
    private readonly faults: Faults,
    private readonly affected: Template,
    private readonly random: Random,
  ) {
    this.partitions = (faults.partitions ?? []).map(({ agents, from = 0, until = Infinity }) => ({
      agents: new Set(agents),
      from,
      until,
    }));
  }

  affects(message: AclMessage): boolean {
    return !isService(message.sender) && message.sender !== USER && matches(this.affected, message);
  }

  /** By how many rounds each copy that arrives is late. */
  delaysOf(sender: string, receiver: string, round: number, report: (kind: FaultKind) => void): number[] {
    if (isService(receiver)) return [0];
    const { loss = 0, duplication = 0, delay = 0 } = this.faults;
    const isCut = this.partitions.some(
      ({ agents, from, until }) =>
        round >= from && round <= until && agents.has(sender) !== agents.has(receiver),
    );
    if (isCut || this.random.chance(loss)) {
      report(isCut ? 'partitioned' : 'lost');
      return [];
    }
    const delays = [this.random.below(delay + 1)];
    if (delays[0] > 0) report('delayed');
    if (this.random.chance(duplication)) {
      report('duplicated');
      delays.push(this.random.below(delay + 1));
    }
    return delays;
  }
}
