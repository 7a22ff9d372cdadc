// What the header of a table of trips says about it.
import { InputError } from '../../../../platform/support/errors.js';
import { show } from '../../../files/complaints.js';
import { squeezed } from '../../../files/csv.js';
import { listed } from '../../../files/wording.js';
import { anyColumn, FIRST_COLUMNS, meantColumn, type Choices } from './columns.js';
import { hasOwnName, withColumnMoved, type Sheet } from './sheet.js';

export type Axes = Readonly<Record<'x' | 'y', string>>;
export const DEGREES: Axes = { x: 'lon', y: 'lat' };
export const PLANE: Axes = { x: 'x', y: 'y' };

const coordinatesOf = ({ x, y }: Axes): string[] =>
  ['pickup', 'dropoff'].flatMap((end) => [`${end}_${x}`, `${end}_${y}`]);
const hasAll = ({ titles }: Sheet, axes: Axes): boolean =>
  coordinatesOf(axes).every((column) => titles.has(column));

/** A record of trips, as opposed to a table that was written for us. Its bad rows are left out, not refused. */
export const isTripLog = ({ titles }: Sheet): boolean => !titles.has('kind') || titles.has('pickup_time');

/** Whether the first release read it, ignoring all but its own columns. */
export function hasFirstForm(sheet: Sheet): boolean {
  return (
    sheet.rows.some(({ cells }) => cells.get('kind')?.toLowerCase() === 'depot') &&
    [DEGREES, PLANE].some((axes) =>
      ['kind', ...coordinatesOf(axes)].every((column) => hasOwnName(sheet, column)),
    )
  );
}

/** Ignores the columns that others make needless. */
function withoutNeedless(given: Sheet, choices: Choices): Sheet {
  let sheet = given;
  const has = (column: string): boolean => sheet.titles.has(column);
  const isGuessed = (column: string): boolean => !hasOwnName(sheet, column) && !choices.has(column);
  const ignore = (column: string): void => void (sheet = withColumnMoved(sheet, column));
  // What such a table means must not change with a release.
  if (hasFirstForm(sheet)) for (const column of [...sheet.titles.keys()].filter(isGuessed)) ignore(column);
  const isMeant = (axes: Axes): boolean => hasAll(sheet, axes) && !coordinatesOf(axes).some(isGuessed);
  const kept = [DEGREES, PLANE].find(isMeant) ?? [DEGREES, PLANE].find((axes) => hasAll(sheet, axes));
  if (kept) {
    const isChosen = coordinatesOf(kept).some((column) => choices.has(column));
    for (const column of coordinatesOf(kept === PLANE ? DEGREES : PLANE))
      if (isChosen || isGuessed(column)) ignore(column);
  }
  if (has('pickup_open') || has('pickup_close')) {
    if (!choices.has('pickup_time')) ignore('pickup_time');
  } else if (!has('pickup_time') && !has('dropoff_open') && !has('dropoff_close')) {
    const hasTimes = sheet.rows.some(({ cells }) => cells.get('pickup_date')?.includes(':'));
    sheet = withColumnMoved(sheet, 'pickup_date', hasTimes ? 'pickup_time' : undefined);
  }
  const ids = sheet.rows.flatMap(({ cells }) => cells.get('id') ?? []);
  if (isGuessed('id') && new Set(ids).size < sheet.rows.length) ignore('id');
  return sheet;
}

function assertNoSlips(sheet: Sheet, choices: Choices): void {
  const isPlaced = hasAll(sheet, DEGREES) || hasAll(sheet, PLANE);
  const isGeographic = coordinatesOf(DEGREES).some((column) => sheet.titles.has(column));
  const needless = isPlaced
    ? [DEGREES, PLANE].flatMap(coordinatesOf)
    : isGeographic
      ? coordinatesOf(PLANE)
      : [];
  const lacking = FIRST_COLUMNS.filter(
    (column) => !sheet.titles.has(column) && !choices.has(column) && !needless.includes(column),
  );
  for (const title of sheet.ignored) {
    const meant = meantColumn(title, lacking, isTripLog(sheet));
    if (meant)
      throw new InputError(
        `${sheet.file}:${sheet.headerLine}: unknown column ${show(title.toLowerCase())}; did you mean "${meant}"? If so, give --column ${JSON.stringify(`${meant}=${title.slice(0, 200)}`)}; if not, --column ${meant}=none, or put # before its name`,
      );
  }
}

function axesOf({ titles, ignored, file, headerLine }: Sheet): Axes {
  const has = (axes: Axes): boolean => coordinatesOf(axes).some((column) => titles.has(column));
  if (has(DEGREES) && has(PLANE))
    throw new InputError(`${file}:${headerLine}: give _lat and _lon columns, or _x and _y, but not both`);
  const axes = has(PLANE) ? PLANE : DEGREES;
  const missing = coordinatesOf(axes).find((column) => !titles.has(column));
  if (!missing) return axes;
  const zone = ignored.find((title) => /locationid|zone|communityarea|censustract/.test(squeezed(title)));
  const cause =
    zone !== undefined && !has(axes)
      ? `the table has zones, as in ${show(zone)}, and no coordinates; add those of the zones' centres`
      : `the column ${missing} is missing; if it has another title, give --column ${missing}=TITLE`;
  throw new InputError(`${file}:${headerLine}: ${cause}`);
}

/** The sheet with the columns that will be read, and its kind of coordinates. */
export function settleHeader(given: Sheet, choices: Choices): { sheet: Sheet; axes: Axes } {
  assertNoSlips(given, choices);
  const sheet = withoutNeedless(given, choices);
  return { sheet, axes: axesOf(sheet) };
}

/** What was guessed and what was ignored. */
export function headerNotices(sheet: Sheet, choices: Choices): string[] {
  const { file, headerLine, titles, ignored } = sheet;
  const guessed = [...titles]
    .filter(
      ([column, title]) =>
        !choices.has(column) &&
        !hasOwnName(sheet, column) &&
        !/^(pickup|dropoff)l\w+itude$/.test(squeezed(title)),
    )
    .map(([column, title]) => `${show(title)} as ${column}`);
  const unknown = ignored.map((title) => show(title.toLowerCase()));
  const offers = (hasFirstForm(sheet) ? ignored : []).flatMap((title) => {
    const column = anyColumn(title);
    return column === undefined || titles.has(column) || choices.has(column) ? [] : `${column}=${title}`;
  });
  const offer = offers.length > 0 ? `; to read them, give --column ${JSON.stringify(offers.join())}` : '';
  return [
    ...(guessed.length > 0 ? [`read ${guessed.join(', ')}; --column changes that`] : []),
    ...(unknown.length > 0 ? [`ignored the unknown columns ${listed(unknown)}${offer}`] : []),
  ].map((text) => `${file}:${headerLine}: ${text}`);
}
