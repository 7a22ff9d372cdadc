import { show } from './complaints.js';

const DECIMAL = /^[+\u2212-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;
/** A thousand and more to some, a little over one to others. */
const AMBIGUOUS = /^[+\u2212-]?[1-9]\d{0,2}[.,]\d{3}$/;

export const isNumber = (cell: string): boolean => DECIMAL.test(cell);
export const markOf = (cell: string): string | undefined => /[.,]/.exec(cell)?.[0];
export const toNumber = (cell: string): number => Number(cell.replace(',', '.').replace('\u2212', '-'));

/** Reads numbers with a decimal point or comma. What one cell leaves open, the file's other cells settle. */
export class Decimals {
  /** Undefined if the file uses both, or shows neither. */
  private readonly mark: string | undefined;

  /** `small` are the cells that cannot reach a thousand. `usualMark` holds if no cell tells. */
  constructor(cells: readonly string[], usualMark: string | undefined, small: readonly string[] = []) {
    const marked = cells.filter((cell) => cell.includes('.') || cell.includes(','));
    const telling = [...small, ...marked.filter((cell) => !AMBIGUOUS.test(cell))].filter(isNumber);
    const marks = [...new Set(telling.flatMap((cell) => markOf(cell) ?? []))];
    this.mark = marks.length > 1 ? undefined : (marks.at(0) ?? usualMark);
  }

  /** Why the cell cannot be read, if it is so. */
  faultIn(cell: string, what = 'a number'): string | undefined {
    if (!isNumber(cell)) return `must be ${what}, found ${show(cell)}`;
    if (!AMBIGUOUS.test(cell) || markOf(cell) === this.mark) return undefined;
    return `is ${show(cell)}, whose mark may set off decimals or thousands; write numbers with one decimal mark and no other`;
  }
}
