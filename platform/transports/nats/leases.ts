// How a run finds containers and takes them: a call, their offers, a claim on each, and its answer.
import { z } from 'zod';
import { VERSION } from '../../support/version.js';
import { FORMAT } from '../encoding/codec.js';
import type { Broker } from './broker.js';
import { Link } from './link.js';
import { MOST_PATIENCE } from './options.js';

/** Both ends must have the same. Two builds of one version may still differ in the format of their frames. */
export const NETWORK_VERSION = `${VERSION} (format ${FORMAT})`;
export const MOST_THREADS = 256;
export const CALL_SUBJECT = 'sac-ma.call';
export const claimSubject = (container: string): string => `sac-ma.claim.${container}`;

const label = z.string().max(200);

/** Every release keeps these fields, so that any two can name each other's version. */
export const greetingSchema = z.object({ id: z.uuid(), name: label, version: label });

export const offerSchema = greetingSchema.extend({
  threads: z.int().min(1).max(MOST_THREADS),
  busy: z.boolean(),
  services: z.array(label),
  /** The digests of the modules that it may load. */
  modules: z.array(label),
});

export const claimSchema = z.object({
  version: label,
  lease: z.uuid(),
  service: label,
  threads: z.int().min(1),
  modules: z.array(label).max(100),
  patience: z.number().min(1).max(MOST_PATIENCE),
});

export const answerSchema = z.object({ refusal: z.string().max(1000).nullable() });

export type Offer = z.infer<typeof offerSchema>;
export type Claim = z.infer<typeof claimSchema>;

/** Undefined for anything else, since anyone on the server may publish anything. */
export function readAs<Schema extends z.ZodType>(
  schema: Schema,
  data: Uint8Array,
): z.output<Schema> | undefined {
  try {
    return schema.safeParse(JSON.parse(Buffer.from(data).toString())).data;
  } catch {
    return undefined;
  }
}

/** One link for each thread. Their subjects hold a random id, and never a name that a user chose. */
export function linksOf(
  broker: Broker,
  { lease, threads, patience }: Claim,
  end: 'run' | 'container',
  peerName: string,
): Link[] {
  return Array.from({ length: threads }, (_, thread) => {
    const subject = (to: string): string => `sac-ma.lease.${lease}.${thread}.${to}`;
    return new Link(
      broker,
      { own: subject(end), peer: subject(end === 'run' ? 'container' : 'run') },
      patience,
      // One link speaks for all.
      thread === 0 ? peerName : undefined,
    );
  });
}
