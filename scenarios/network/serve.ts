import { valueSource } from '../files/source.js';
import type { RunOptions } from '../../agents/index.js';
import { MASTER } from '../../agents/work-ontology.js';
import { Platform, type HttpOptions } from '../../platform/index.js';
import { solveOptionsFrom } from '../green-sarp/solve/options.js';
import { DeskAgent } from './desk-agent.js';

const ROUND_MILLISECONDS = 50;

export interface ServeOptions extends HttpOptions, Pick<RunOptions, 'observe'> {
  /** For each request. The default is the number of cores. */
  readonly threads?: number;
  readonly signal?: AbortSignal;
}

/** Lets agents of other FIPA platforms REQUEST solutions from `master`, until the signal aborts. */
export async function serve({ threads, signal, observe, ...http }: ServeOptions): Promise<void> {
  solveOptionsFrom(valueSource({ threads }, 'options'));
  const platform = new Platform({ http, roundMilliseconds: ROUND_MILLISECONDS });
  platform.spawn({ name: MASTER, type: DeskAgent, args: { threads } });
  observe?.(platform.events);
  const stop = (): void => platform.stop();
  if (signal?.aborted) stop();
  signal?.addEventListener('abort', stop);
  await platform.run().finally(() => signal?.removeEventListener('abort', stop));
}
