// A process that runs one job after another, so that a crash costs one run and CPU time is that run's own.
import { failed, perform } from './perform.js';
import type { Job } from './stored-run.js';

// Ctrl-C reaches the whole process group; the experiment decides what follows.
process.on('SIGINT', () => undefined);
// The run may still be under way, so the process can serve no other.
process.on('uncaughtException', (error) =>
  process.send?.({ lastWord: failed(error) }, () => process.exit(1)),
);
process.on('disconnect', () => process.exit());
process.on(
  'message',
  (job: Job) =>
    void perform(job).then((outcome) => process.send?.(outcome, undefined, undefined, () => undefined)),
);
