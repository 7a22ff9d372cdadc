// A process that runs one job after another, so that a crash costs one run and CPU time is that run's own.
import { failed, perform } from './perform.js';
import type { Job } from './stored-run.js';

/** The run may still be under way, so the process can serve no other. */
function giveUp(error: unknown): void {
  process.send?.({ lastWord: failed(error) }, () => process.exit(1));
}

// Ctrl-C reaches the whole process group; the experiment decides what follows.
process.on('SIGINT', () => undefined);
process.on('uncaughtException', giveUp);
process.on('disconnect', () => process.exit());
// During a job the channel keeps nothing alive, so that this notices a job that can never end.
process.on('beforeExit', () => {
  process.channel?.ref();
  giveUp(new Error('it waits for a promise that never settles'));
});
process.on('message', (job: Job) => {
  process.channel?.unref();
  void perform(job).then((outcome) => {
    process.channel?.ref();
    process.send?.(outcome, undefined, undefined, () => undefined);
  });
});
