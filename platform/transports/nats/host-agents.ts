import type { Worker } from 'node:worker_threads';
import { INTERRUPT } from '../../agent/turn.js';
import { reasonOf } from '../../support/errors.js';
import { OWN_FILES, placeOf, withPlace } from '../../support/thrown.js';
import { postFrame } from '../thread-line.js';
import { startWorker } from '../start-worker.js';
import type { Service } from './service.js';

const INTERRUPT_BYTES = Buffer.from(INTERRUPT);

/** Each run gets new threads: they keep this one free to answer, and can be ended whatever their agents do. */
export function agentHost(signal: AbortSignal): Service {
  /** Booted while the container is idle, with the built-in modules that the last run used. */
  const spares = new Set<Worker>();
  const boot = (modules: readonly string[]): Worker => {
    const worker = startWorker(
      new URL('./lent-thread-main', import.meta.url),
      modules.filter((module) => module.startsWith(OWN_FILES)),
    );
    return worker.on('error', () => spares.delete(worker));
  };
  signal.addEventListener('abort', () => spares.forEach((spare) => void spare.terminate()));

  return (link, modules) => {
    const [worker = boot([])] = spares;
    spares.delete(worker);
    worker.postMessage(modules);
    let busy = false;
    link.listen((frame) => {
      if (frame.equals(INTERRUPT_BYTES)) {
        worker.postMessage(INTERRUPT);
        return;
      }
      if (busy) throw new Error('a turn came before the last one had ended');
      busy = true;
      postFrame(worker, frame);
    });
    worker.on('message', (frame: Uint8Array) => {
      busy = false;
      link.send(frame);
    });
    worker.on('error', (error) => link.close(withPlace(reasonOf(error), placeOf(error))));
    worker.on('exit', (code) => link.close(`its thread exited with code ${code}`));
    void link.ended.then(async () => {
      await worker.terminate();
      if (!signal.aborted) spares.add(boot(modules));
    });
  };
}
