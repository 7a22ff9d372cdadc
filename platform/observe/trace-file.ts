import { basename } from 'node:path';
import type { Observable } from 'rxjs';
import { hiddenDraft, openOutput, unwritable, type Output } from '../files/save-text.js';
import type { PlatformEvent } from './events.js';
import { TRACE_HEADER, traceLine } from './trace.js';

const CHUNK_LENGTH = 1 << 16;
const MOST_NAME_BYTES = 255;

function draftOf(path: string): string {
  const draft = `${path}.partial`;
  return Buffer.byteLength(basename(draft)) > MOST_NAME_BYTES ? hiddenDraft(path) : draft;
}

/**
 * Writes the events to a file as JSON Lines. Until the run is over it is `PATH.partial`, so a killed run leaves
 * what it had, and no half file under the real name. If a write fails, the old file stays and the promise rejects.
 */
export function writeTrace(events: Observable<PlatformEvent>, path: string): Promise<void> {
  // Written synchronously: a stream would pile up in memory while the agents keep the thread.
  let output: Output;
  try {
    output = openOutput(path, draftOf);
  } catch (error) {
    throw unwritable(path, error);
  }
  let chunk = `${TRACE_HEADER}\n`;
  let failure: Error | undefined;
  const attempt = (action: () => void): void => {
    try {
      if (!failure) action();
    } catch (error) {
      // At once, so that the run's other files find room.
      output.abandon();
      failure = unwritable(path, error);
    }
  };
  const flush = (): void => {
    attempt(() => output.write(chunk));
    chunk = '';
  };
  return new Promise((resolve, reject) => {
    events.subscribe({
      next: (event) => {
        chunk += `${traceLine(event)}\n`;
        if (chunk.length >= CHUNK_LENGTH) flush();
      },
      complete: () => {
        flush();
        attempt(() => output.finish());
        if (failure) reject(failure);
        else resolve();
      },
    });
  });
}
