import { lstatSync, readlinkSync, realpathSync, statSync, type Stats } from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';

/** What a path to write to leads to, once its links are followed. */
export type Destination =
  /** A regular file, which need not exist yet. Only this kind may be replaced. */
  | { readonly kind: 'file'; readonly path: string; readonly existing: Stats | undefined }
  /** Open in this process already, as /dev/stdout is. */
  | { readonly kind: 'descriptor'; readonly descriptor: number }
  /** A device, a pipe, or what another process has open. */
  | { readonly kind: 'stream'; readonly path: string };

const DESCRIPTOR = /^(?:\/dev|(\/proc\/\d+)(?:\/task\/\d+)?)\/fd\/(\d+)$/;

export function destinationOf(given: string): Destination {
  // This also throws on a circle of links, so the loop below ends.
  const existing = statSync(given, { throwIfNoEntry: false });
  for (let next = given; ;) {
    if (next === '' || next.endsWith('/') || next.endsWith(sep) || existing?.isDirectory())
      throw new Error('it names no file');
    // Only the native one takes `link/..` as the system does.
    const folder = realpathSync.native(dirname(next));
    const path = join(folder, basename(next));
    const open = DESCRIPTOR.exec(path);
    if (open) {
      const owner = open.at(1);
      const isOurs = owner === undefined || owner === realpathSync.native('/proc/self');
      return isOurs ? { kind: 'descriptor', descriptor: Number(open[2]) } : { kind: 'stream', path };
    }
    if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink())
      return existing?.isFile() === false ? { kind: 'stream', path } : { kind: 'file', path, existing };
    const target = readlinkSync(path);
    next = isAbsolute(target) ? target : `${folder}${sep}${target}`;
  }
}
