import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../platform/support/errors.js';
import { fileProblem } from '../../../platform/files/file-facts.js';
import { saveText } from '../../../platform/files/save-text.js';
import { hashOf } from './hash.js';

/** The text of each file of a results folder, by name. One without a text must not stay from earlier. */
export type ResultFiles = ReadonlyMap<string, string | undefined>;

/** Does something to a folder, and names the folder if that fails. */
export function inFolder(folder: string, change: () => void): void {
  try {
    change();
  } catch (error) {
    throw new InputError(`${folder}: cannot be written: ${fileProblem(error)}`, { cause: error });
  }
}

/** Moves aside what `files` would replace, unless the `telling` one stays as it is: someone may have cited it. */
export function keepReplaced(
  folder: string,
  files: ResultFiles,
  telling: string,
  onNotice: (text: string) => void,
): void {
  inFolder(folder, () => {
    if (!existsSync(join(folder, telling))) return;
    const text = readFileSync(join(folder, telling), 'utf8');
    if (text === files.get(telling)) return;
    const kept = join(folder, 'replaced', hashOf(text).slice(0, 8));
    mkdirSync(kept, { recursive: true });
    // The telling file goes last, so that a move that was cut short is taken up again.
    for (const file of [...[...files.keys()].filter((each) => each !== telling), telling])
      if (existsSync(join(folder, file))) renameSync(join(folder, file), join(kept, file));
    onNotice(`the tables, figures and report that were in ${folder} are now in ${kept}`);
  });
}

/** Returns the paths that it wrote. */
export function saveFiles(folder: string, files: ResultFiles): string[] {
  inFolder(folder, () => mkdirSync(folder, { recursive: true }));
  return [...files].flatMap(([file, text]) => {
    const path = join(folder, file);
    if (text === undefined) inFolder(folder, () => rmSync(path, { force: true }));
    else saveText(path, text);
    return text === undefined ? [] : path;
  });
}
