import { show } from '../../../files/complaints.js';
import { squeezed } from '../../../files/csv.js';
import type { DateOrder, WrittenDate } from '../../../files/dates.js';
import type { Cell, Cells } from './cells.js';

/** Chicago's portal, which puts the month first. */
const MONTH_FIRST_TITLE = 'tripstarttimestamp';

export interface DatedCell extends Cell {
  readonly date: WrittenDate;
}

/** The order that a table's dates show. If they leave it open, the user is asked. */
export function dateOrderOf(dated: readonly DatedCell[], cells: Cells): DateOrder {
  const ask = ({ row, column, cell }: Cell, cause: string, orders = 'dmy or --date-order mdy'): Error =>
    cells.error(row, column, `${show(cell)} ${cause}; give --date-order ${orders}`);
  const short = dated.filter(({ cell }) => /^\d\d-\d\d-\d\d\b/.test(cell));
  if (short.length > 0 && short.every(({ date }) => date.days.ymd !== undefined))
    throw ask(short[0], 'may start with the year or end with it', 'ymd, dmy or mdy');

  const open = dated.filter(({ date }) => date.days.dmy !== date.days.mdy);
  const dayFirst = open.find(({ date }) => date.days.mdy === undefined);
  const monthFirst = open.find(({ date }) => date.days.dmy === undefined);
  if (dayFirst && monthFirst)
    throw ask(
      dayFirst,
      `starts with the day, but ${show(monthFirst.cell)} on line ${monthFirst.row.line} with the month`,
    );
  if (monthFirst) return 'mdy';
  // Those who write dots put the day first.
  if (dayFirst || open.every(({ date }) => date.separator === '.')) return 'dmy';
  if (squeezed(cells.sheet.titles.get('pickup_time') ?? '') === MONTH_FIRST_TITLE) return 'mdy';
  throw ask(open[0], 'may start with the day or with the month, and no other date tells');
}
