import { jsonSource } from '../files/json-source.js';
import { valueSource } from '../files/source.js';
import { reasonOf } from '../../platform/support/errors.js';
import { Agent, type AclMessage, type Context } from '../../platform/index.js';
import { answerRequest, Failure, NotUnderstood, Refusal } from '../../protocols/index.js';
import { solve } from '../green-sarp/solve/solve.js';
import { foreignJobFrom, type Job } from './foreign-job.js';

const MOST_WAITING = 16;

/** The content is an instance, or `{ instance, options }`, as JSON. */
function jobIn({ content }: AclMessage): Job {
  try {
    const data = typeof content === 'string' ? jsonSource(content, 'content').data : content;
    const isBare = typeof data === 'object' && data !== null && 'format' in data;
    return foreignJobFrom(valueSource(isBare ? { instance: data } : data, 'content'));
  } catch (error) {
    throw new NotUnderstood(reasonOf(error));
  }
}

/**
 * The MasterAgent's front to other platforms. Those keep no rounds, so each request gets a Master and a
 * society of its own, in lockstep, and the answer is the one that `solve` gives.
 */
export class DeskAgent extends Agent<{ threads?: number }> {
  /** The first is being solved. */
  private readonly queue = new Set<AclMessage>();

  run(): void {
    this.on({}, (message) => {
      if (message.performative === 'request') this.start((context) => this.answer(context, message));
      // Answering a complaint with a complaint might never end.
      else if (
        message.inReplyTo === undefined &&
        !['cancel', 'failure', 'not-understood'].includes(message.performative)
      )
        this.reply(message, {
          performative: 'not-understood',
          content: { reason: 'only a REQUEST is served' },
        });
    });
  }

  private async answer(context: Context, request: AclMessage): Promise<void> {
    let job: Job;
    await answerRequest(context, request, {
      consider: () => {
        if (this.queue.size > MOST_WAITING) throw new Refusal(`${MOST_WAITING} requests are waiting already`);
        job = jobIn(request);
        this.queue.add(request);
      },
      perform: () => this.work(context, request, job).finally(() => this.queue.delete(request)),
    });
  }

  private async work(context: Context, request: AclMessage, { instance, options }: Job): Promise<unknown> {
    const stop = new AbortController();
    context.defer(() => stop.abort());
    const cancel = {
      performative: 'cancel',
      sender: request.sender,
      conversationId: request.conversationId,
    } as const;
    const wait = async (): Promise<void> => {
      if (await context.receive(cancel, 1)) stop.abort();
    };
    do await wait();
    while (this.queue.values().next().value !== request);

    this.log('info', `solves ${instance.name} for ${request.sender}`);
    const end: { solution?: unknown; failure?: Failure } = {};
    // Held, the work would keep the round open, and with it every other request unanswered.
    solve(instance, { ...options, threads: this.args.threads, signal: stop.signal }).then(
      ({ solution }) => (end.solution = solution),
      (error: unknown) => (end.failure = new Failure(reasonOf(error))),
    );
    while (!end.solution && !end.failure) await wait();
    if (end.failure) throw end.failure;
    return end.solution;
  }
}
