import { accessSync, constants, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { valueSource } from '../../files/source.js';
import { validate } from '../../files/validate.js';
import { InputError } from '../../../platform/support/errors.js';
import { encodingOf, fileProblem } from '../../../platform/files/file-facts.js';
import { saveText } from '../../../platform/files/save-text.js';
import { inFolder } from './result-files.js';
import { RUN_FORMAT_1, upgradeRun } from './run-format-1.js';
import { headSchema, outcomeSchema, RUN_FORMAT, type StoredRun } from './stored-run.js';

const RUN_FILE = /^([0-9a-f]+)\.json$/;

function reading<Content>(path: string, read: (path: string) => Content): Content {
  try {
    return read(path);
  } catch (error) {
    throw new InputError(`${path}: cannot be read: ${fileProblem(error)}`, { cause: error });
  }
}

/** The data in a JSON file that we wrote, also after an editor has saved it. Undefined if it is cut or damaged. */
export function readStored(path: string): unknown {
  const bytes = reading(path, (file) => readFileSync(file));
  try {
    return JSON.parse(new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes));
  } catch {
    return undefined;
  }
}

/** One file for each finished run. A file appears whole or not at all, so a kill at any moment loses nothing. */
export class RunStore {
  readonly folder: string;

  constructor(private readonly results: string) {
    this.folder = join(results, 'runs');
  }

  /** Makes the folders, and finds out before any run if they cannot be written. */
  create(): void {
    inFolder(this.results, () => {
      mkdirSync(this.folder, { recursive: true });
      for (const folder of [this.results, this.folder]) accessSync(folder, constants.W_OK);
    });
  }

  keys(): Set<string> {
    return new Set(this.names().flatMap((name) => RUN_FILE.exec(name)?.[1] ?? []));
  }

  /** Undefined for a file that was damaged afterwards, which then counts as not run. */
  load(key: string): StoredRun | undefined {
    const path = this.pathOf(key);
    const stored = readStored(path) as { format?: unknown; key?: unknown } | null | undefined;
    if (stored === undefined) return undefined;
    if ((stored?.format !== RUN_FORMAT && stored?.format !== RUN_FORMAT_1) || stored.key !== key)
      throw new InputError(`${path}: it is not this run in the format ${RUN_FORMAT_1} or ${RUN_FORMAT}`);
    const run = stored.format === RUN_FORMAT_1 ? upgradeRun(valueSource(stored, path)) : stored;
    for (const schema of [headSchema, outcomeSchema]) validate(schema, valueSource(run, path));
    return run as StoredRun;
  }

  /** Every run that can be read, the oldest file first, and what is wrong with each other JSON file. */
  loadAll(): { runs: Map<string, StoredRun>; unreadable: string[] } {
    const found: { run: StoredRun; written: number }[] = [];
    const unreadable: string[] = [];
    for (const name of this.names().filter((each) => /^[^.].*\.json$/i.test(each))) {
      const [path, key] = [join(this.folder, name), RUN_FILE.exec(name)?.[1]];
      try {
        const run = key === undefined ? undefined : this.load(key);
        if (run) found.push({ run, written: reading(path, (file) => statSync(file)).mtimeMs });
        else
          unreadable.push(`${path}: ${key ? 'it is cut short or damaged' : "its name is not a run's key"}`);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        unreadable.push(error.message.split('\n')[0]);
      }
    }
    found.sort((a, b) => a.written - b.written);
    return { runs: new Map(found.map(({ run }) => [run.key, run])), unreadable };
  }

  save(run: StoredRun): void {
    saveText(this.pathOf(run.key), JSON.stringify(run));
  }

  private names(): string[] {
    return reading(this.folder, (folder) => readdirSync(folder)).sort();
  }

  private pathOf(key: string): string {
    return join(this.folder, `${key}.json`);
  }
}
