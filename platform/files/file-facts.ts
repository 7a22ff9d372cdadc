import { reasonOf } from '../support/errors.js';

export const MOST_FILE_BYTES = 64 * 2 ** 20;
export const MOST_FILE_SIZE = '64 MB';

const CAUSES: Record<string, string | undefined> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would exceed the size limit',
  EIO: 'the device reported an input/output error',
  ELOOP: 'its links run in a circle',
  ENAMETOOLONG: 'the name is too long',
  EBADF: 'it is not open for that',
  EPIPE: 'its reader has gone',
};

export function fileProblem(error: unknown): string {
  return CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? reasonOf(error);
}

export function encodingOf(bytes: Uint8Array): string {
  // Without a byte-order mark, UTF-16 shows as a zero byte in its first character.
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] !== 0 && bytes[1] === 0)) return 'utf-16le';
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] !== 0)) return 'utf-16be';
  return 'utf-8';
}
