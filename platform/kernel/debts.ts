import type { AclMessage } from '../acl/message.js';

export interface OpenQuestion {
  readonly message: AclMessage;
  /** Whom the answer goes to. */
  readonly asker: string;
  readonly replyWith: string;
  readonly askedIn: number;
  /** After this round, nobody waits for the answer. */
  dueBy: number;
  agreed: boolean;
}

/** Up to here, reading every question is cheaper than making a key. */
const FEW = 8;

const keyOf = (asker: string, replyWith: string): string => `${asker}\n${replyWith}`;

/** The questions that one agent has yet to answer, oldest first. */
export class Debts {
  private questions: OpenQuestion[] | Map<string, OpenQuestion> = [];

  all(): OpenQuestion[] {
    return [...this.questions.values()];
  }

  get(asker: string, replyWith: string): OpenQuestion | undefined {
    const { questions } = this;
    if (!Array.isArray(questions)) return questions.get(keyOf(asker, replyWith));
    return questions.find((question) => question.asker === asker && question.replyWith === replyWith);
  }

  /** A question that is asked again keeps its place. */
  set(question: OpenQuestion): void {
    const { questions } = this;
    if (!Array.isArray(questions)) {
      questions.set(keyOf(question.asker, question.replyWith), question);
      return;
    }
    const earlier = this.get(question.asker, question.replyWith);
    if (earlier) questions[questions.indexOf(earlier)] = question;
    else if (questions.push(question) > FEW)
      this.questions = new Map(questions.map((each) => [keyOf(each.asker, each.replyWith), each]));
  }

  /** Whether there was such a question. */
  delete(asker: string, replyWith: string): boolean {
    const { questions } = this;
    if (!Array.isArray(questions)) {
      const wasOpen = questions.delete(keyOf(asker, replyWith));
      if (questions.size === 0) this.questions = [];
      return wasOpen;
    }
    const question = this.get(asker, replyWith);
    if (!question) return false;
    for (let index = questions.indexOf(question) + 1; index < questions.length; index++)
      questions[index - 1] = questions[index];
    questions.pop();
    return true;
  }
}
