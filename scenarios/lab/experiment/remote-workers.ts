import { valueSource } from '../../files/source.js';
import { validate } from '../../files/validate.js';
import { reasonOf } from '../../../platform/support/errors.js';
import type { NatsOptions } from '../../../platform/index.js';
import { Broker } from '../../../platform/transports/nats/broker.js';
import { Hirer } from '../../../platform/transports/nats/hirer.js';
import type { Offer } from '../../../platform/transports/nats/leases.js';
import type { Link } from '../../../platform/transports/nats/link.js';
import type { Dealer } from './dealer.js';
import type { WorkerOptions } from './local-workers.js';
import type { PlanInstance } from './plan-instances.js';
import { encodeJob, modulesOf } from './remote-job.js';
import { outcomeSchema, type RunOutcome } from './stored-run.js';
import type { Study } from './study.js';

/** No number of another machine is stored unless the problem's judge agrees with it. */
function outcomeFrom(text: string, study: Study, instance: PlanInstance): RunOutcome {
  const outcome = validate(outcomeSchema, valueSource(JSON.parse(text), 'the outcome'));
  if (outcome.status === 'done') study.confirm(instance, outcome);
  return outcome;
}

/** The lent threads that work for one experiment. */
class RemoteWorkerPool {
  private readonly working = new Map<Link, Promise<void>>();
  private readonly modules: string[];
  private readonly hirer: Hirer;
  private failure: { error: unknown } | undefined;

  constructor(
    private readonly dealer: Dealer,
    private readonly broker: Broker,
    threads: number | undefined,
  ) {
    const { study } = dealer;
    this.modules = [
      ...new Set(study.rivals.flatMap(({ options }) => modulesOf(study.jobOf(study.instances[0], options)))),
    ];
    this.hirer = new Hirer(broker, { service: 'runs', modules: this.modules, threads });
  }

  /** Takes every container that turns up, for as long as there are runs to deal. */
  async run(): Promise<void> {
    const { dealer, hirer, working } = this;
    for (let since = performance.now(); !dealer.done;) {
      if (dealer.undealt === 0) await Promise.race(working.values());
      const offers = dealer.undealt > 0 ? await hirer.survey(working.size > 0 ? Infinity : 1) : [];
      await Promise.all(offers.filter(({ busy }) => !busy).map((offer) => this.engage(offer)));
      if (working.size > 0 || offers.some(({ busy }) => busy)) since = performance.now();
      if (working.size === 0 && dealer.undealt > 0) hirer.keepWaiting(since, 1, offers);
    }
    if (this.failure) throw this.failure.error;
  }

  stop(): void {
    this.dealer.stop();
    for (const link of this.working.keys()) link.close('the experiment has ended');
  }

  private async engage(offer: Offer): Promise<void> {
    const lease = this.dealer.done ? undefined : await this.hirer.claim(offer);
    if (lease) this.broker.notice(`container ${offer.name} has joined`);
    for (const link of lease?.links ?? []) {
      const work = this.work(offer, link).catch((error: unknown) => {
        this.failure ??= { error };
        this.stop();
      });
      this.working.set(
        link,
        work.finally(() => this.working.delete(link)),
      );
    }
  }

  private async work(offer: Offer, link: Link): Promise<void> {
    let hear: ((text: string | undefined) => void) | undefined;
    let ended = false;
    link.listen((bytes) => hear?.(bytes.toString()));
    void link.ended.then(() => ((ended = true), hear?.(undefined)));

    const finished = await this.dealer.feed(async (job, instance) => {
      link.send(encodeJob(job, this.modules));
      const text = ended ? undefined : await new Promise<string | undefined>((resolve) => (hear = resolve));
      try {
        return text === undefined ? undefined : outcomeFrom(text, this.dealer.study, instance);
      } catch (error) {
        this.hirer.dismiss(offer, `sent what is not valid: ${reasonOf(error)}`);
        return undefined;
      }
    });
    link.close(finished ? 'the experiment has no more runs' : 'its answer was refused');
    const reason = await link.ended;
    if (!finished && !this.dealer.done)
      this.broker.notice(`container ${offer.name} was lost, and its run is dealt again: ${reason}`);
  }
}

/** Deals an experiment's runs to containers. A run whose container is lost is dealt again. */
export async function runRemotely(
  dealer: Dealer,
  nats: NatsOptions,
  { threads, signal }: WorkerOptions,
): Promise<void> {
  const broker = await Broker.connectUnlessAborted(nats, signal);
  if (!broker) return;
  let pool: RemoteWorkerPool | undefined;
  const stop = (): void => pool?.stop();
  signal?.addEventListener('abort', stop);
  try {
    pool = new RemoteWorkerPool(dealer, broker, threads);
    if (!signal?.aborted) await pool.run();
  } finally {
    signal?.removeEventListener('abort', stop);
    stop();
    await broker.close();
  }
}
