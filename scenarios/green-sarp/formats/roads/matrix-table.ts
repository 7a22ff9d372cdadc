// A square matrix as CSV, with or without labels above its columns and before its rows.
import { InputError } from '../../../../platform/support/errors.js';
import { show } from '../../../files/complaints.js';
import { csvRecords, isNoValue, squeezed, USUAL_MARKS, type CsvRecord } from '../../../files/csv.js';
import { Decimals, isNumber, toNumber } from '../../../files/decimals.js';
import { MOST_LOCATIONS } from '../../../files/limits.js';
import { linesOf } from '../../../files/lines.js';
import type { Location } from '../../locations.js';
import type { GivenMatrix } from './entries.js';

const MOST_TITLE_LINES = 10;
/** The rows whose cells show the decimal mark. */
const TELLING_ROWS = 50;

const isMissing = (cell: string): boolean => isNoValue(cell) || /^(inf(inity)?|-)$/i.test(cell);
const isEntry = (cell: string): boolean => isNumber(cell) || isMissing(cell);

function recordsOf(text: string, file: string): { records: CsvRecord[]; delimiter: string } {
  const lines = linesOf(text, file);
  const last = lines.findLast((line) => /\d/.test(line)) ?? '';
  const delimiter = ['\t', ';', '|', ','].find((each) => last.trim().includes(each)) ?? ' ';
  const isTitle = (line: string): boolean => {
    const filled = line.split(delimiter).filter((cell) => cell.trim());
    return /^sep=/i.test(line) || (filled.length < 2 && !filled.some(isNumber));
  };
  const first = Math.max(
    0,
    lines.slice(0, MOST_TITLE_LINES).findIndex((line) => !isTitle(line)),
  );
  if (lines.filter((line) => /\d/.test(line)).length > MOST_LOCATIONS + MOST_TITLE_LINES)
    throw new InputError(`${file}: a matrix may hold at most ${MOST_LOCATIONS} locations, each in one row`);
  // Up to four million bare numbers need no parser.
  if (delimiter !== ' ' && text.includes('"'))
    return { records: csvRecords(lines, first, delimiter, file), delimiter };
  const cellsOf = (line: string): string[] =>
    delimiter === ' ' ? line.trim().split(/\s+/) : line.split(delimiter).map((cell) => cell.trim());
  const records = lines.map((line, index) => ({ line: index + 1, cells: cellsOf(line) }));
  return { records: records.slice(first).filter(({ cells }) => cells.some(Boolean)), delimiter };
}

/** Without what stands above the matrix, and without empty cells that end every row. */
function withoutMargins(records: readonly CsvRecord[]): CsvRecord[] {
  const widthOf = ({ cells }: CsvRecord): number => cells.findLastIndex(Boolean) + 1;
  const width = records.reduce((widest, record) => Math.max(widest, widthOf(record)), 0);
  const first = records.findIndex((record) => widthOf(record) >= width - 1 || record.cells.every(isEntry));
  return records.slice(first).map(({ line, cells }) => ({ line, cells: cells.slice(0, width) }));
}

/** Where each of the wanted labels stands, if those are just the labels. */
function positionsOf(wanted: readonly string[], labels: readonly string[]): number[] | undefined {
  const at = new Map(labels.map((label, index) => [label, index]));
  const isSame =
    at.size === labels.length && labels.length === wanted.length && new Set(wanted).size === at.size;
  return isSame && wanted.every((label) => at.has(label))
    ? wanted.map((label) => at.get(label) as number)
    : undefined;
}

/** Labels that are the locations' names or numbers give the order. */
function orderOf(
  labels: readonly string[],
  locations: readonly Location[],
  file: string,
): number[] | undefined {
  const names = locations.map(({ name }) => squeezed(name));
  const numbered = (from: number): string[] => labels.map((_, index) => String(from + index));
  const order = [names, numbered(0), numbered(1)].map((wanted) => positionsOf(wanted, labels)).find(Boolean);
  const known = new Set(names);
  const moved = labels.findIndex((label, index) => known.has(label) && label !== names[index]);
  if (order || moved < 0 || labels.length !== names.length) return order;
  throw new InputError(
    `${file}: its labels are not in the order that "sac-ma locations" lists, and not all of them are the names in that list; ${show(locations[moved].name)} should be number ${moved + 1}`,
  );
}

export function matrixTable(text: string, file: string, locations: readonly Location[]): GivenMatrix {
  const { records: all, delimiter } = recordsOf(text, file);
  if (all.length === 0) throw new InputError(`${file}: the file is empty`);
  const records = withoutMargins(all);
  const [top] = records;
  if (/^(from|origin|source)(id)?,(to|destination|target)(id)?,/.test(top.cells.map(squeezed).join()))
    throw new InputError(
      `${file}:${top.line}: this is a list with a row for each pair; turn it into a square matrix, with a row for each location`,
    );
  const width = records[records.length - 1].cells.length;
  // With labels on both sides it is still square, but its corner is no entry of the diagonal.
  const isFramed =
    width === records.length &&
    (top.cells[0] === ''
      ? top.cells.length > 1 && records[1]?.cells[1] !== ''
      : !isEntry(top.cells[0]) || top.cells.length === width - 1);
  const hasHeader = isFramed || !top.cells.slice(1).some(isEntry) || records.length === width + 1;
  const hasLabels =
    isFramed || !records.slice(1).some(({ cells }) => isEntry(cells[0])) || records.length === width - 1;
  const body = records.slice(hasHeader ? 1 : 0);
  const size = body.length;
  const expected = size + (hasLabels ? 1 : 0);
  const ragged =
    body.find(({ cells }) => cells.length !== width) ??
    (width === expected ? undefined : (body.at(0) ?? top));
  if (ragged)
    throw new InputError(
      `${file}:${ragged.line}: expected a square matrix, with a row and a column for each of the ${locations.length} locations, but there are ${records.length} rows, and this one has ${ragged.cells.length} cells`,
    );

  const asListed = body.map((_, index) => index);
  const rowLabels = hasLabels ? body.map(({ cells }) => squeezed(cells[0])) : undefined;
  const columnLabels = hasHeader ? top.cells.slice(-size).map(squeezed) : undefined;
  const labels = rowLabels ?? columnLabels;
  const rowOrder = (labels && orderOf(labels, locations, file)) ?? asListed;
  const aligned =
    rowLabels &&
    columnLabels &&
    positionsOf(
      rowOrder.map((row) => rowLabels[row]),
      columnLabels,
    );
  const columnOrder = (aligned ?? rowOrder).map((column) => column + (hasLabels ? 1 : 0));

  const place = ([from, to]: readonly PropertyKey[]): string => {
    const row = typeof from === 'number' ? `:${body[rowOrder[from]].line}` : '';
    return `${file}${row}${typeof to === 'number' ? `: column ${columnOrder[to] + 1}` : ''}`;
  };
  const decimals = new Decimals(
    body.slice(0, TELLING_ROWS).flatMap(({ cells }) => cells.slice(-size)),
    USUAL_MARKS[delimiter] ?? '.',
  );
  const rows = rowOrder.map((row, from) =>
    columnOrder.map((column, to) => {
      const cell = body[row].cells[column];
      const fault = decimals.faultIn(cell, 'a number, or empty for no road');
      if (!fault) return toNumber(cell);
      if (isMissing(cell)) return null;
      throw new InputError(`${place([from, to])}: ${fault}`);
    }),
  );
  return { rows, place };
}
