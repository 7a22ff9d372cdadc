import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { v4 as uuid } from 'uuid';
import { NetworkError } from '../../support/errors.js';
import type { Broker } from './broker.js';
import {
  answerSchema,
  CALL_SUBJECT,
  claimSubject,
  greetingSchema,
  linksOf,
  NETWORK_VERSION,
  offerSchema,
  readAs,
  type Claim,
  type Offer,
} from './leases.js';
import type { Link } from './link.js';
import { digestOf } from './module-digest.js';

const CALL_MILLISECONDS = 500;
const CLAIM_MILLISECONDS = 5000;

export interface Need {
  readonly service: string;
  /** The URLs of the modules that a container must have too. */
  readonly modules: readonly string[];
  /** The most to take of each container. */
  readonly threads?: number | undefined;
}

export interface Lease {
  readonly container: Offer;
  readonly links: readonly Link[];
}

/** Finds containers that fit a need, and takes them. A container serves one run at a time. */
export class Hirer {
  /** Why each unfit container is passed over, by its id. */
  private readonly unfit = new Map<string, string>();
  private readonly dismissed = new Set<string>();
  private readonly digests: string[];
  private lastNotice = '';

  constructor(
    readonly broker: Broker,
    private readonly need: Need,
  ) {
    this.digests = need.modules.map(digestOf);
  }

  /** Waits for that many, and takes all of them or none, so that two runs never hold half each. */
  async hire(count: number, signal?: AbortSignal): Promise<Lease[]> {
    for (let since = performance.now(); ;) {
      signal?.throwIfAborted();
      const offers = await this.survey(count);
      const free = offers.filter(({ busy }) => !busy).slice(0, count);
      if (free.length === count) {
        const leases = (await Promise.all(free.map((offer) => this.claim(offer)))).filter((lease) => !!lease);
        if (leases.length === count) return leases;
        for (const link of leases.flatMap(({ links }) => links)) link.close('the run lacks other containers');
        // Unequal pauses let one of two rivals win.
        await sleep(Math.random() * CALL_MILLISECONDS);
      } else if (offers.length >= count) {
        since = performance.now();
      }
      this.keepWaiting(since, count, offers);
    }
  }

  /** The containers that fit. It returns early once `enough` free ones have answered. */
  async survey(enough = Infinity): Promise<Offer[]> {
    const offers = new Map<string, Offer>();
    await this.broker.ask(
      CALL_SUBJECT,
      JSON.stringify({ version: NETWORK_VERSION }),
      CALL_MILLISECONDS,
      (data) => {
        const offer = this.fitting(data);
        if (offer) offers.set(offer.id, offer);
        return [...offers.values()].filter(({ busy }) => !busy).length >= enough;
      },
    );
    return [...offers.values()];
  }

  /** Undefined if another run was quicker, or no answer came. */
  async claim(container: Offer): Promise<Lease | undefined> {
    const { broker, need } = this;
    const claim: Claim = {
      version: NETWORK_VERSION,
      lease: uuid(),
      service: need.service,
      threads: Math.min(container.threads, need.threads ?? Infinity),
      modules: this.digests,
      patience: broker.patience,
    };
    const links = linksOf(broker, claim, 'run', `container ${container.name}`);
    const heard: { refusal?: string | null | undefined } = {};
    await broker.ask(claimSubject(container.id), JSON.stringify(claim), CLAIM_MILLISECONDS, (data) => {
      heard.refusal = readAs(answerSchema, data)?.refusal;
      return true;
    });
    if (heard.refusal === null) return { container, links };
    for (const link of links) link.close('the run gave up its claim');
    return undefined;
  }

  /** Passes over a container from now on. */
  dismiss({ id, name }: Offer, reason: string): void {
    this.dismissed.add(id);
    this.passOver(id, `container ${name} ${reason}`);
  }

  /** Says what is awaited, and throws once the patience is spent. */
  keepWaiting(since: number, count: number, offers: readonly Offer[]): void {
    const { broker } = this;
    const busy = offers.filter((offer) => offer.busy).length;
    const state = `${count} needed, ${offers.length} found${busy > 0 ? `, ${busy} busy with other work` : ''}`;
    const isLate = performance.now() - since > 1000 * broker.patience;
    const hopeless = broker.hopeless();
    if (hopeless) throw hopeless;
    if (isLate && broker.connected) {
      const heading = `too few containers on ${broker.name} after ${broker.patience} s: ${state}`;
      throw new NetworkError([heading, ...this.unfit.values()].join('\n  '));
    }
    if (state !== this.lastNotice && broker.connected) broker.notice(`waiting for containers: ${state}`);
    this.lastNotice = state;
  }

  private fitting(data: Uint8Array): Offer | undefined {
    const greeting = readAs(greetingSchema, data);
    if (!greeting || this.dismissed.has(greeting.id)) return undefined;
    const offer = readAs(offerSchema, data);
    const lacking = this.need.modules.find((_, index) => !offer?.modules.includes(this.digests[index]));
    let reason: string;
    if (greeting.version !== NETWORK_VERSION)
      reason = `runs sac-ma ${greeting.version}, and this is ${NETWORK_VERSION}`;
    else if (!offer?.services.includes(this.need.service)) reason = `does not take ${this.need.service}`;
    else if (lacking === undefined) return offer;
    else
      reason = `lacks ${decodeURIComponent(basename(lacking))} or has another text of it; name it there with --module`;
    this.passOver(greeting.id, `container ${greeting.name} ${reason}`);
    return undefined;
  }

  private passOver(id: string, reason: string): void {
    if (!this.unfit.has(id)) this.broker.notice(reason);
    this.unfit.set(id, reason);
  }
}
