import { isModulePath } from '../../../agents/find-plugin.js';
import { check } from '../../green-sarp/check.js';
import { valueSource } from '../../files/source.js';
import { validate } from '../../files/validate.js';
import { moduleUrl } from '../../../platform/modules/load-module.js';
import { reasonOf } from '../../../platform/support/errors.js';
import type { NatsOptions } from '../../../platform/index.js';
import { Broker } from '../../../platform/transports/nats/broker.js';
import { Hirer } from '../../../platform/transports/nats/hirer.js';
import type { Offer } from '../../../platform/transports/nats/leases.js';
import type { Link } from '../../../platform/transports/nats/link.js';
import type { Dealer } from './dealer.js';
import type { WorkerOptions } from './local-workers.js';
import { outcomeSchema, type Job, type RunOutcome } from './stored-run.js';

const moduleOf = ({ protocol }: Job['options']): string | undefined =>
  typeof protocol === 'string' && isModulePath(protocol) ? moduleUrl(protocol) : undefined;

/** No number of another machine is stored unless the checker agrees with it. */
function outcomeFrom(text: string, { instance }: Job): RunOutcome {
  const given: unknown = JSON.parse(text);
  const outcome = validate(outcomeSchema, valueSource(given, 'the outcome'));
  if (outcome.status === 'failed') return outcome;
  const { solution } = given as typeof outcome & RunOutcome;
  const { valid, violations } = check(instance, solution);
  if (valid !== solution.feasible || violations.some(({ kind }) => kind !== 'serve-all'))
    throw new Error('the checker rejects its solution');
  return { ...outcome, solution };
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
    this.modules = [...new Set(dealer.slots.flatMap(({ rival }) => moduleOf(rival.options) ?? []))];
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
    link.listen((text) => hear?.(text));
    void link.ended.then(() => ((ended = true), hear?.(undefined)));

    const finished = await this.dealer.feed(async (job) => {
      const module = moduleOf(job.options);
      // A module goes by its place in the lease, so no path leaves this machine.
      const options = module === undefined ? job.options : { ...job.options, protocol: undefined };
      link.send(JSON.stringify({ ...job, options, module: module && this.modules.indexOf(module) }));
      const text = ended ? undefined : await new Promise<string | undefined>((resolve) => (hear = resolve));
      try {
        return text === undefined ? undefined : outcomeFrom(text, job);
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
