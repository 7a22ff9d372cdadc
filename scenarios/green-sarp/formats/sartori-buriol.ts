import { InputError } from '../../../platform/support/errors.js';
import { MOST_LOCATIONS } from '../../files/limits.js';
import type { Source } from '../../files/source.js';
import {
  DISTANCE_ONLY,
  filledRows,
  placeOf,
  TextTable,
  trimSeparators,
  type Line,
} from '../../files/text-table.js';
import { show } from '../../files/complaints.js';
import { INSTANCE_FORMAT } from '../instance.js';
import { parcelsOf, TASK_COLUMNS, type Task } from './paired-tasks.js';

const MOST_HEADER_LINES = 40;
/** TSPLIB's files have NAME, TYPE and CAPACITY too, so those tell nothing. */
const TELLING_LINE = /^[\s;,]*((location|size|route-time)\s*:|type\s*:[\s;,]*pdptw|nodes[\s;,]*$)/i;
const HEADER_FIELD = /^[\s;,]*(name|type|size|route-time|capacity)\s*:(.*)$/i;

function indexOfWord(lines: readonly Line[], word: string): number {
  const alone = new RegExp(`^[\\s;,]*${word}[\\s;,]*$`, 'i');
  return lines.findIndex(({ text }) => alone.test(text));
}

export function isSartoriBuriol(lines: readonly string[]): boolean {
  return lines.slice(0, MOST_HEADER_LINES).filter((line) => TELLING_LINE.test(line)).length >= 2;
}

/** The values of the lines `KEY: value` that matter, by key. */
function headerFields(lines: readonly Line[], table: TextTable): Map<string, Line> {
  const fields = new Map<string, Line>();
  for (const row of lines) {
    const match = HEADER_FIELD.exec(row.text);
    if (!match) continue;
    const key = match[1].toUpperCase();
    if (fields.has(key)) throw table.error(row, `${key} is repeated`);
    fields.set(key, { line: row.line, text: trimSeparators(match[2]) });
  }
  const type = fields.get('TYPE');
  if (type && type.text.toUpperCase() !== 'PDPTW')
    throw table.error(type, `TYPE must be PDPTW, found ${show(type.text)}`);
  return fields;
}

/** `edges` is the line EDGES, and `rest` all that follows it. */
function matrixOf(table: TextTable, edges: Line, rest: readonly Line[], size: number): number[][] {
  const end = indexOfWord(rest, 'EOF');
  const rows = end < 0 ? rest : rest.slice(0, end);
  const matrix = rows.slice(0, size).map((row, from) => {
    const cells = table.cellsOf(row.text);
    if (cells.length !== size)
      throw table.error(row, `expected ${size} travel times from node ${from}, found ${cells.length}`);
    // Nearly all of up to four million cells are whole minutes, which need no closer look.
    return cells.map((cell, to) =>
      /^\d+$/.test(cell) ? Number(cell) : table.number(row, cell, `the time from node ${from} to ${to}`),
    );
  });
  if (rows.length < size)
    throw table.error(rows.at(-1) ?? edges, `EDGES ends after ${rows.length} of its ${size} rows`);
  if (rows.length > size)
    throw table.error(
      rows[size],
      `expected EOF after the ${size} rows of EDGES, found ${show(rows[size].text)}`,
    );
  if (end >= 0 && end < rest.length - 1) throw table.error(rest[end + 1], 'nothing may follow EOF');
  return matrix;
}

/** Sartori and Buriol's pickup-and-delivery format, whose matrix holds minutes that are also the cost. */
export function sartoriBuriolSource(text: readonly string[], file: string): Source {
  const lines = filledRows(text);
  const startOf = (section: string, isInside: (row: Line, index: number) => boolean): number => {
    const start = indexOfWord(lines, section);
    if (start >= 0) return start;
    const inside = lines.find(isInside);
    throw new InputError(
      inside
        ? `${file}:${inside.line}: expected the line ${section} before this row`
        : `${file}:${lines[lines.length - 1].line}: the file ends before its ${section}`,
    );
  };
  const nodesAt = startOf('NODES', (row) => /^\s*0[\s;,]/.test(row.text));
  // Like the depot's row, the first row of the matrix starts with 0.
  const edgesAt = startOf('EDGES', (row, index) => index > nodesAt + 1 && /^\s*0[\s;,]/.test(row.text));
  if (edgesAt < nodesAt) throw new InputError(`${file}:${lines[edgesAt].line}: EDGES must follow NODES`);

  const table = new TextTable(lines.slice(nodesAt, edgesAt), file, lines[nodesAt + 1].text);
  const fields = headerFields(lines.slice(0, nodesAt), table);
  const [size, routeTime, capacity] = ['SIZE', 'ROUTE-TIME', 'CAPACITY'].map((key) => {
    const row = fields.get(key);
    if (!row) throw table.error(lines[nodesAt], `the header above lacks ${key}`);
    return { row, value: table.number(row, row.text, key) };
  });
  if (size.value > MOST_LOCATIONS)
    throw table.error(
      size.row,
      `a matrix may hold at most ${MOST_LOCATIONS} locations, and SIZE is ${size.value}`,
    );
  const nodes = table.nodes(['lat', 'lon', ...TASK_COLUMNS]);
  if (nodes.length !== size.value)
    throw table.error(size.row, `SIZE is ${size.value}, but NODES has ${nodes.length} rows`);

  const placeOnRoads = (node: Task & { lat: number; lon: number }): object => ({
    ...placeOf({ ...node, x: node.lon, y: node.lat }),
    location: node.id,
  });
  const { requests, rowOf } = parcelsOf(table, nodes, placeOnRoads);
  const name = fields.get('NAME')?.text;
  const instance = {
    format: INSTANCE_FORMAT,
    name: name === '' ? undefined : name,
    metric: 'haversine',
    depot: placeOnRoads(nodes[0]),
    fleet: { vehicles: null, capacity: capacity.value, maxDuration: routeTime.value },
    fares: DISTANCE_ONLY,
    rules: { serveAll: true },
    requests,
    // At the default speed of 1, these are the times too.
    matrices: { distance: matrixOf(table, lines[edgesAt], lines.slice(edgesAt + 1), size.value) },
  };
  return table.source(instance, (path) => {
    const [part, field, from] = path;
    if (part === 'matrices' && typeof from === 'number') return lines[edgesAt + 1 + from];
    if (part === 'fleet') return (field === 'capacity' ? capacity : routeTime).row;
    return rowOf(path) ?? size.row;
  });
}
