import { fork, type ChildProcess } from 'node:child_process';
import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { programFile } from '../../../platform/modules/program-file.js';
import type { Job, RunOutcome } from './stored-run.js';

const EXTENSION = extname(import.meta.url);
const MAIN = fileURLToPath(programFile(new URL('./runner-main', import.meta.url)));
/** Signals by which a user or the system ends work. They say nothing about the run. */
const DISMISSALS = new Set(['SIGINT', 'SIGTERM', 'SIGHUP']);

/** Runs jobs one at a time in a child process, and replaces the process if it dies. */
export class Runner {
  private child: ChildProcess | undefined;
  private closed = false;

  /** Undefined if the job was cut short from outside. */
  run(job: Job): Promise<RunOutcome | undefined> {
    // It may have died while it waited for a job.
    if (this.child?.connected === false) this.child = undefined;
    const child = (this.child ??= fork(MAIN, {
      execArgv: EXTENSION === '.js' ? [] : undefined,
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    }));
    let complaint = '';
    let lastWord: RunOutcome | undefined;
    return new Promise((resolve, reject) => {
      const listen = (chunk: Buffer): void =>
        void (complaint = `${complaint}${chunk.toString()}`.slice(-2000));
      const settle = (outcome: RunOutcome | undefined): void => {
        child.off('message', hear).off('close', died).off('error', reject).stderr?.off('data', listen);
        resolve(outcome);
      };
      const hear = (message: RunOutcome | { lastWord: RunOutcome }): void => {
        if ('lastWord' in message) lastWord ??= message.lastWord;
        else if (!lastWord) settle(message);
      };
      const died = (code: number | null, signal: string | null): void => {
        this.child = undefined;
        const cause = /^.*(Error|ERROR)\b.*$/m.exec(complaint)?.[0];
        const reason = `its process ended with ${signal ?? `code ${String(code)}`}${cause ? `: ${cause.trim()}` : ''}`;
        settle(
          this.closed || DISMISSALS.has(signal ?? '')
            ? undefined
            : (lastWord ?? { status: 'failed', reason }),
        );
      };
      child.on('message', hear).on('close', died).on('error', reject).stderr?.on('data', listen);
      child.send(job, () => undefined);
    });
  }

  close(): void {
    this.closed = true;
    this.child?.kill('SIGKILL');
  }
}

/** Keeps runners from one experiment to the next, since each new one must start and warm up its searches. */
export class RunnerPool {
  private readonly runners: Runner[] = [];

  /** For one experiment at a time. */
  take(count: number): Runner[] {
    while (this.runners.length < count) this.runners.push(new Runner());
    return this.runners.slice(0, count);
  }

  close(): void {
    for (const runner of this.runners.splice(0)) runner.close();
  }
}
