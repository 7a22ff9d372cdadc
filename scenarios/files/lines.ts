import { InputError } from '../../platform/support/errors.js';
import { MOST_ROWS } from './limits.js';

const LONGEST_LINE = 100_000;

/** Both count from 1. */
export function lineAt(text: string, offset: number): { line: number; column: number } {
  let [line, start] = [1, 0];
  for (let index = 0; index < offset; index++) {
    if (text[index] !== '\n' && (text[index] !== '\r' || text[index + 1] === '\n')) continue;
    line++;
    start = index + 1;
  }
  return { line, column: offset - start + 1 };
}

/** The lines of a file of rows, under any line ending. */
export function linesOf(text: string, file: string): string[] {
  const lines = text.split(/\r\r?\n|\r|\n/, MOST_ROWS + 2);
  if (lines.length > MOST_ROWS + 1)
    throw new InputError(`${file}: a file may hold at most ${MOST_ROWS} rows`);
  const long = lines.findIndex((line) => line.length > LONGEST_LINE);
  if (long >= 0)
    throw new InputError(`${file}:${long + 1}: a row may hold at most ${LONGEST_LINE} characters`);
  // DOS marked the end of a file with Ctrl-Z, and some copies still carry it.
  return lines.map((line) => line.replaceAll('\u001a', ''));
}
