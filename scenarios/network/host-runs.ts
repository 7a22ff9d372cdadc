import { valueSource } from '../files/source.js';
import { reasonOf } from '../../platform/support/errors.js';
import type { Service } from '../../platform/transports/nats/service.js';
import { Runner } from '../lab/experiment/runner.js';
import type { Job, RunOutcome } from '../lab/experiment/stored-run.js';
import { foreignJobFrom } from './foreign-job.js';

function jobFrom(text: string, modules: readonly string[]): Job {
  const { module, ...given } = JSON.parse(text) as { module?: unknown };
  const { instance, options } = foreignJobFrom(valueSource(given, 'the job'));
  const protocol = module === undefined ? options.protocol : modules.find((_, index) => index === module);
  if (module !== undefined && protocol === undefined)
    throw new Error('the job: the lease has no such module');
  return { instance, options: { ...options, protocol, threads: 1 } };
}

/** Does an experiment's runs, one after another, in a process of its own. */
export const hostRuns: Service = (link, modules) => {
  const runner = new Runner();
  let busy = false;
  const perform = async (text: string): Promise<RunOutcome | undefined> => runner.run(jobFrom(text, modules));
  link.listen((text) => {
    if (busy) throw new Error('a job came before the last one had ended');
    busy = true;
    void perform(text)
      .catch((error: unknown): RunOutcome => ({ status: 'failed', reason: reasonOf(error) }))
      .then((outcome) => {
        busy = false;
        if (outcome) link.send(JSON.stringify(outcome));
        else link.close('its process was stopped');
      });
  });
  void link.ended.then(() => runner.close());
};
