import type { AclMessage } from '../acl/message.js';

interface OpenQuestion {
  readonly message: AclMessage;
  readonly askedIn: number;
  /** After this round, nobody waits for the answer. */
  dueBy: number;
  agreed: boolean;
}

const FIRST_SWEEP = 1024;

const askerOf = (question: AclMessage): string => question.replyTo?.[0] ?? question.sender;
const keyOf = (asker: string, replyWith: string | undefined): string => `${asker}\n${String(replyWith)}`;

/** The messages with `replyWith` that each agent has received and not yet answered. */
export class OpenQuestions {
  private readonly byDebtor = new Map<string, Map<string, OpenQuestion>>();
  private untilSweep = FIRST_SWEEP;

  constructor(private readonly hasEnded: (agent: string) => boolean) {}

  /** For a message with `replyWith`. */
  asked(debtor: string, message: AclMessage, round: number): void {
    if (--this.untilSweep === 0) this.sweep(round);
    let questions = this.byDebtor.get(debtor);
    if (!questions) this.byDebtor.set(debtor, (questions = new Map<string, OpenQuestion>()));
    questions.set(keyOf(askerOf(message), message.replyWith), {
      message,
      askedIn: round,
      dueBy: message.replyBy ?? Infinity,
      agreed: false,
    });
  }

  /** For a message with `inReplyTo`. AGREE only promises an answer, so it leaves the question open. */
  answered({ sender, receivers, inReplyTo, performative }: AclMessage, round: number): void {
    const questions = this.byDebtor.get(sender);
    for (const asker of receivers) {
      const key = keyOf(asker, inReplyTo);
      const question = performative === 'agree' ? questions?.get(key) : undefined;
      if (!question) questions?.delete(key);
      // `replyBy` may be the deadline of the AGREE alone.
      else if (round <= question.dueBy) Object.assign(question, { agreed: true, dueBy: Infinity });
    }
  }

  giveUp(debtor: string, asker: string, replyWith: string): void {
    const question = this.byDebtor.get(debtor)?.get(keyOf(asker, replyWith));
    if (question) Object.assign(question, { agreed: false, dueBy: -1 });
  }

  /** Whether the question was still open. */
  withdraw(debtor: string, question: AclMessage): boolean {
    return this.byDebtor.get(debtor)?.delete(keyOf(askerOf(question), question.replyWith)) ?? false;
  }

  /** False if the agent owes no answer. */
  hasDebtor(agent: string): boolean {
    return this.byDebtor.has(agent);
  }

  takeAll(debtor: string): AclMessage[] {
    const questions = [...(this.byDebtor.get(debtor)?.values() ?? [])];
    this.byDebtor.delete(debtor);
    return questions.map(({ message }) => message);
  }

  /** The agents that wait for work which another has agreed to do. */
  clients(): Set<string> {
    const all = [...this.byDebtor.values()].flatMap((questions) => [...questions.values()]);
    return new Set(all.filter(({ agreed }) => agreed).map(({ message }) => askerOf(message)));
  }

  /** Forgets the questions whose answer nobody waits for any more. */
  private sweep(round: number): void {
    let kept = this.byDebtor.size;
    for (const questions of this.byDebtor.values()) {
      for (const [key, { message, askedIn, dueBy }] of questions) {
        if (askedIn < round && (dueBy < round || this.hasEnded(askerOf(message)))) questions.delete(key);
        else kept++;
      }
    }
    this.untilSweep = FIRST_SWEEP + kept;
  }
}
