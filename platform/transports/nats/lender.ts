import { availableParallelism, hostname } from 'node:os';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { Msg } from '@nats-io/transport-node';
import { v4 as uuid } from 'uuid';
import { loadModule, moduleUrl } from '../../modules/load-module.js';
import { InputError } from '../../support/errors.js';
import { Broker } from './broker.js';
import { agentHost } from './host-agents.js';
import {
  CALL_SUBJECT,
  claimSchema,
  claimSubject,
  linksOf,
  MOST_THREADS,
  NETWORK_VERSION,
  offerSchema,
  readAs,
  type Claim,
  type Offer,
} from './leases.js';
import type { LendOptions } from './lend-cores.js';
import type { Link } from './link.js';
import { digestOf } from './module-digest.js';
import type { Service } from './service.js';

const READY_POLL_MILLISECONDS = 100;

/** A container's side of the leases: it answers calls, and serves one claim at a time. */
class Lender {
  readonly id = uuid();
  private links: readonly Link[] = [];

  constructor(
    private readonly broker: Broker,
    private readonly self: Pick<Offer, 'name' | 'threads'>,
    /** By digest. A claim can choose among these, and name no other. */
    private readonly modules: Map<string, string>,
    private readonly services: ReadonlyMap<string, Service>,
  ) {}

  offer(): Offer {
    const [services, modules] = [[...this.services.keys()], [...this.modules.keys()]];
    return {
      id: this.id,
      version: NETWORK_VERSION,
      ...this.self,
      busy: this.links.length > 0,
      services,
      modules,
    };
  }

  /** Returns the reason if it refuses. */
  accept(data: Uint8Array): string | null {
    const { version = NETWORK_VERSION } = readAs(claimSchema.pick({ version: true }), data) ?? {};
    if (version !== NETWORK_VERSION)
      return `this container runs sac-ma ${NETWORK_VERSION}, and the claim is from ${version}`;
    const claim = readAs(claimSchema, data);
    const service = this.services.get(claim?.service ?? '');
    if (!claim || !service || claim.threads > this.self.threads) return 'the claim is not valid';
    const modules = claim.modules.flatMap((digest) => this.modules.get(digest) ?? []);
    if (modules.length < claim.modules.length) return 'its operator has not named such a module';
    if (this.links.length > 0) return 'it is busy';
    void this.serve(claim, service, modules);
    return null;
  }

  close(): void {
    for (const link of this.links) link.close('its operator stopped it');
  }

  private async serve(claim: Claim, service: Service, modules: readonly string[]): Promise<void> {
    this.links = linksOf(this.broker, claim, 'container', 'the run');
    this.broker.notice(`took on ${claim.service}`);
    const changed = claim.modules.filter((digest, index) => !isUnchanged(modules[index], digest));
    // Offered again, it would be claimed and fail for ever.
    for (const digest of changed) this.modules.delete(digest);
    // The claim's answer goes out first, since starting many threads can outlast the run's wait for it.
    await nextTurn();
    for (const link of this.links) {
      if (changed.length > 0) link.close('a module of it has changed since it started; restart it');
      else service(link, modules);
    }
    const reasons = new Set(await Promise.all(this.links.map((link) => link.ended)));
    this.links = [];
    this.broker.notice(`free again: ${[...reasons].join('; ')}`);
  }
}

function isUnchanged(module: string, digest: string): boolean {
  try {
    return digestOf(module) === digest;
  } catch {
    return false;
  }
}

/** Hosts agents, and offers any other services, until the signal aborts. It outlasts any outage of the server. */
export async function lend(options: LendOptions, others: Record<string, Service> = {}): Promise<void> {
  const { name = `${hostname()}-${process.pid}`, threads = availableParallelism(), signal } = options;
  if (!offerSchema.shape.threads.safeParse(threads).success)
    throw new InputError(`threads must be a whole number from 1 to ${MOST_THREADS}, found ${threads}`);
  if (!offerSchema.shape.name.safeParse(name).success)
    throw new InputError("the container's name is too long");
  const urls = (options.modules ?? []).map(moduleUrl);
  // A broken module shows now, and not in somebody's run.
  for (const url of urls) await loadModule(url);
  const modules = new Map(urls.map((url) => [digestOf(url), url]));

  const broker = await Broker.connectUnlessAborted(options.nats, signal);
  if (!broker) return;
  const closing = new AbortController();
  const services = { agents: agentHost(closing.signal), ...others };
  const lender = new Lender(broker, { name, threads }, modules, new Map(Object.entries(services)));
  const answer = ({ reply }: Msg, content: object): void => {
    if (reply?.startsWith('sac-ma.')) broker.publish(reply, JSON.stringify(content));
  };
  broker.subscribe(CALL_SUBJECT, (call) => answer(call, lender.offer()));
  broker.subscribe(claimSubject(lender.id), (claim) => answer(claim, { refusal: lender.accept(claim.data) }));
  // Whoever hears "ready" may call at once, so the server must know of the subscriptions first.
  const isOver = (): boolean => signal?.aborted === true || broker.failure !== undefined;
  while (!(await broker.flush()) && !isOver()) await sleep(READY_POLL_MILLISECONDS);
  if (!isOver())
    broker.notice(
      `container ${name} is ready on ${broker.name}, with ${threads} thread${threads > 1 ? 's' : ''}`,
    );

  const stopped = new Promise((resolve) => signal?.addEventListener('abort', resolve));
  if (!signal?.aborted) await Promise.race([stopped, broker.ended]);
  closing.abort();
  lender.close();
  await broker.close();
  if (broker.failure) throw broker.failure;
}
