import { randomBytes } from 'node:crypto';
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fsyncSync,
  openSync,
  renameSync,
  rmSync,
  writeSync,
  type Stats,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { destinationOf } from './destination.js';
import { fileProblem } from './file-facts.js';

/** Somewhere to write. End it with `finish`, or with `abandon` once anything has thrown. */
export interface Output {
  write(text: string): void;
  finish(): void;
  abandon(): void;
}

const UNSUPPORTED = ['EINVAL', 'ENOSYS', 'ENOTSUP'];

/** False if the action failed with one of the codes. */
function tolerating(codes: readonly string[], action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch (error) {
    if (codes.includes((error as NodeJS.ErrnoException).code ?? '')) return false;
    throw error;
  }
}

/** One write may take only a part, and a full pipe takes nothing until its reader catches up. */
function writeAll(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length;) {
    const before = done;
    if (!tolerating(['EAGAIN'], () => (done += writeSync(descriptor, bytes, done))))
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    else if (done === before) throw new Error('it takes no more bytes');
  }
}

/** Writes to an open descriptor. A reader of a standard stream that has had enough, such as `head`, is no error. */
export function writeTo(descriptor: number, text: string): void {
  tolerating(descriptor === 1 || descriptor === 2 ? ['EPIPE'] : [], () => writeAll(descriptor, text));
}

/** As far as the user's rights and the file system allow. */
function keepOwnerAndMode(descriptor: number, { uid, gid, mode }: Stats): void {
  const refused = ['EPERM', ...UNSUPPORTED];
  if (!tolerating(refused, () => fchownSync(descriptor, uid, gid)))
    tolerating(refused, () => fchownSync(descriptor, -1, gid));
  tolerating(refused, () => fchmodSync(descriptor, mode & 0o7777));
}

/** Opens a file to write, with a `close` that acts once, since the number may soon be another file's. */
function open(path: string, flags: string, mode?: number): { descriptor: number; close: () => void } {
  const descriptor = openSync(path, flags, mode);
  let isOpen = true;
  const close = (): void => {
    if (!isOpen) return;
    isOpen = false;
    closeSync(descriptor);
  };
  return { descriptor, close };
}

/** For clearing up after an error, which a second one must not hide. */
function quietly(action: () => void): void {
  try {
    action();
  } catch {
    // The first error is the one to report.
  }
}

function replacing(path: string, existing: Stats | undefined, draft: string): Output {
  // A rename would not ask whether the file is write-protected.
  if (existing) accessSync(path, constants.W_OK);
  rmSync(draft, { force: true });
  const { descriptor, close } = open(draft, 'wx', existing && existing.mode & 0o777);
  return {
    write: (text) => writeAll(descriptor, text),
    finish: () => {
      if (existing) keepOwnerAndMode(descriptor, existing);
      // Some file systems report a full disk only now, or on closing.
      tolerating(UNSUPPORTED, () => fsyncSync(descriptor));
      close();
      renameSync(draft, path);
    },
    abandon: () => {
      quietly(close);
      quietly(() => rmSync(draft));
    },
  };
}

/** Its length does not depend on the file's name, which may be as long as a name can be. */
export function hiddenDraft(path: string): string {
  return join(dirname(path), `.sac-ma-${randomBytes(8).toString('hex')}.tmp`);
}

/** A regular file is written as a draft, which takes its place when finished. Anything else is appended to. */
export function openOutput(path: string, draftOf = hiddenDraft): Output {
  const to = destinationOf(path);
  if (to.kind === 'file') return replacing(to.path, to.existing, draftOf(to.path));
  // Opened anew, a descriptor's file would have a second position, and later prints would overwrite this text.
  const { descriptor, close } =
    to.kind === 'stream' ? open(to.path, 'a') : { descriptor: to.descriptor, close: () => undefined };
  return { write: (text) => writeTo(descriptor, text), finish: close, abandon: () => quietly(close) };
}

export function unwritable(path: string, cause: unknown): Error {
  return new Error(`${path}: cannot be written: ${fileProblem(cause)}`, { cause });
}

/** Writes the whole text, or throws and leaves the file as it was. */
export function saveText(path: string, text: string): void {
  let output: Output | undefined;
  try {
    output = openOutput(path);
    output.write(text);
    output.finish();
  } catch (error) {
    output?.abandon();
    throw unwritable(path, error);
  }
}
