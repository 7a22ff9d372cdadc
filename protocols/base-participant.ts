import type { AclMessage, Context, Performative, Template } from '../platform/index.js';
import type { Participant } from './member.js';
import type { Distance, Scored } from './search.js';

export function solutionOf<Solution>(scored: Scored<Solution> | undefined): Solution {
  if (scored === undefined)
    throw new TypeError(
      'expected a { solution, score }, such as me.best, and found undefined, which an ability gives once the budget is spent',
    );
  if ((scored as Partial<Scored> | null)?.solution === undefined)
    throw new TypeError('expected a { solution, score }, such as me.best');
  return scored.solution;
}

/** Stamps an agent's messages with its protocol's name, which keeps them apart from all its other mail. */
export class BaseParticipant<Solution> implements Participant<Solution> {
  constructor(
    readonly agent: Context,
    private readonly protocol: string,
    private readonly measure: Distance<Solution>,
  ) {}

  distance(a: Scored<Solution>, b: Scored<Solution>): number {
    return this.measure(solutionOf(a), solutionOf(b));
  }

  tell(receivers: string | readonly string[], content: unknown, performative: Performative = 'inform'): void {
    const names = typeof receivers === 'string' ? [receivers] : receivers;
    if (names.length > 0)
      this.agent.send({ performative, receivers: names, protocol: this.protocol, content });
  }

  onMessage<Content>(performative: Performative, handler: (message: AclMessage<Content>) => unknown): void {
    this.agent.on(this.templateOf(performative), handler);
  }

  templateOf(performative: Performative): Template {
    return { performative, protocol: this.protocol };
  }
}
