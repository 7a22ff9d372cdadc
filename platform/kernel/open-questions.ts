import type { AclMessage } from '../acl/message.js';
import { Debts } from './debts.js';

const FIRST_SWEEP = 1024;

const askerOf = (question: AclMessage): string => question.replyTo?.[0] ?? question.sender;

/** The messages with `replyWith` that each agent has received and not yet answered. */
export class OpenQuestions {
  private readonly byDebtor = new Map<string, Debts>();
  private untilSweep = FIRST_SWEEP;

  constructor(private readonly hasEnded: (agent: string) => boolean) {}

  asked(debtor: string, message: AclMessage, replyWith: string, round: number): void {
    if (--this.untilSweep === 0) this.sweep(round);
    let debts = this.byDebtor.get(debtor);
    if (!debts) this.byDebtor.set(debtor, (debts = new Debts()));
    const dueBy = message.replyBy ?? Infinity;
    debts.set({ message, asker: askerOf(message), replyWith, askedIn: round, dueBy, agreed: false });
  }

  /** AGREE only promises an answer, so it leaves the question open. */
  answered({ sender, receivers, performative }: AclMessage, inReplyTo: string, round: number): void {
    const debts = this.byDebtor.get(sender);
    if (!debts) return;
    for (let index = 0; index < receivers.length; index++) {
      const question = performative === 'agree' ? debts.get(receivers[index], inReplyTo) : undefined;
      if (!question) {
        debts.delete(receivers[index], inReplyTo);
      } else if (round <= question.dueBy) {
        // `replyBy` may be the deadline of the AGREE alone.
        question.dueBy = Infinity;
        question.agreed = true;
      }
    }
  }

  giveUp(debtor: string, asker: string, replyWith: string): void {
    const question = this.byDebtor.get(debtor)?.get(asker, replyWith);
    if (question) Object.assign(question, { agreed: false, dueBy: -1 });
  }

  /** Whether the question was still open. */
  withdraw(debtor: string, question: AclMessage, replyWith: string): boolean {
    return this.byDebtor.get(debtor)?.delete(askerOf(question), replyWith) ?? false;
  }

  /** False if the agent has never been asked anything. */
  hasDebtor(agent: string): boolean {
    return this.byDebtor.has(agent);
  }

  takeAll(debtor: string): AclMessage[] {
    const questions = this.byDebtor.get(debtor)?.all() ?? [];
    this.byDebtor.delete(debtor);
    return questions.map(({ message }) => message);
  }

  /** The agents that wait for work which another has agreed to do. */
  clients(): Set<string> {
    const all = [...this.byDebtor.values()].flatMap((debts) => debts.all());
    return new Set(all.filter(({ agreed }) => agreed).map(({ asker }) => asker));
  }

  /** Forgets the questions whose answer nobody waits for any more. */
  private sweep(round: number): void {
    let kept = this.byDebtor.size;
    for (const debts of this.byDebtor.values()) {
      for (const { asker, replyWith, askedIn, dueBy } of debts.all()) {
        if (askedIn < round && (dueBy < round || this.hasEnded(asker))) debts.delete(asker, replyWith);
        else kept++;
      }
    }
    this.untilSweep = FIRST_SWEEP + kept;
  }
}
