import { InputError } from '../../platform/support/errors.js';
import { FIRST_ADVICE, MOST_ROWS } from './limits.js';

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

const LINE_END = /\r\r?\n|\r|\n/;
/** Beside the rows: titles, a header and empty lines. */
const MOST_LINES = MOST_ROWS + 100;

/** The text, or as many of its lines as a file may have. */
export function firstLines(text: string): string {
  const lines = text.split(LINE_END, MOST_LINES + 1);
  return lines.length > MOST_LINES ? lines.slice(0, MOST_LINES).join('\n') : text;
}

/** The lines of a file of rows, under any line ending. */
export function linesOf(text: string, file: string): string[] {
  const lines = text.split(LINE_END, MOST_LINES + 1);
  if (lines.length > MOST_LINES)
    throw new InputError(`${file}: a file may hold at most ${MOST_ROWS} rows${FIRST_ADVICE}`);
  const long = lines.findIndex((line) => line.length > LONGEST_LINE);
  if (long >= 0)
    throw new InputError(`${file}:${long + 1}: a row may hold at most ${LONGEST_LINE} characters`);
  // DOS marked the end of a file with Ctrl-Z, and some copies still carry it.
  return lines.map((line) => line.replaceAll('\u001a', ''));
}
