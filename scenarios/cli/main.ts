#!/usr/bin/env node
import { CommanderError } from 'commander';
import { InputError, reasonOf } from '../../platform/support/errors.js';
import { placeOf, withPlace } from '../../platform/support/thrown.js';
import { EXIT } from './exit-codes.js';
import { createProgram } from './program.js';
import { printable, withoutCredentials } from './text.js';

function exitCodeOf(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  const text = withPlace(reasonOf(error), placeOf(error));
  process.stderr.write(`error: ${withoutCredentials(text).split('\n').map(printable).join('\n')}\n`);
  if (process.env.SAC_MA_DEBUG) console.error(error);
  return error instanceof InputError ? EXIT.badInput : EXIT.failed;
}

function prepare(stream: NodeJS.WriteStream, name: 'stdout' | 'stderr'): NodeJS.WriteStream {
  // Results go straight to the descriptor, and must not overtake lines that wait for a full pipe.
  (stream as { _handle?: { setBlocking?: (on: boolean) => void } })._handle?.setBlocking?.(true);
  // A reader that has had enough, such as `head`, is no error.
  return stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') process.exit(name === 'stdout' ? exitCodeOf(error) : EXIT.failed);
  });
}

// Node makes each stream when it is first asked for, which takes milliseconds that most runs can save.
for (const name of ['stdout', 'stderr'] as const) {
  const original = Object.getOwnPropertyDescriptor(process, name) as PropertyDescriptor;
  Object.defineProperty(process, name, {
    configurable: true,
    get: () => prepare(Object.defineProperty(process, name, original)[name], name),
  });
}
// A user's protocol may leave a promise or a timer behind that fails later.
process.on('uncaughtException', (error) => process.exit(exitCodeOf(error)));

try {
  await createProgram(process.argv[2]).parseAsync();
} catch (error) {
  process.exitCode = exitCodeOf(error);
}

// Left alone, Node would first finish compiling code that will never run, and then take the heap apart.
// A user's module may have work of its own left. Loading one adds a listener for `beforeExit`, and so rules this out.
setImmediate(() => {
  const pending = process.getActiveResourcesInfo().filter((kind) => kind !== 'Immediate');
  if (pending.length === 0 && process.listenerCount('beforeExit') === 0) process.exit();
});
