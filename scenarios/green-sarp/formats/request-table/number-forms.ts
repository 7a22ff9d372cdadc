// What the plain numbers among a table's moments may be, other than minutes. Only all of them together can tell.
import { areDateSerials, unixMilliseconds } from '../../../files/dates.js';
import { isNumber, markOf, toNumber } from '../../../files/decimals.js';
import type { Reading } from '../instance-options.js';
import type { Cell } from './cells.js';

/** So many different numbers, none of which ends in 60 to 99, are hardly minutes. */
const MANY_TIMES = 16;

export type NumberForm = 'plain' | 'unix' | 'serials';

/** Beside windows that open in minutes, or that close on the clock, a huge close means "never". */
function areUnixTimes(numbers: readonly Cell[], isAlone: boolean): boolean {
  const isUnix = ({ cell }: Cell): boolean => unixMilliseconds(toNumber(cell)) !== undefined;
  const opens = numbers.filter(({ column }) => !column.endsWith('_close'));
  return opens.length > 0 ? opens.some(isUnix) : isAlone && numbers.every(isUnix);
}

/** `moments` are those that are no dates. Undefined if none is a number. */
export function numberFormOf(moments: readonly Cell[], unit: Reading['timeUnit']): NumberForm | undefined {
  const given = moments.filter(({ cell }) => toNumber(cell) !== 0);
  const numbers = given.filter(({ cell }) => isNumber(cell));
  if (numbers.length === 0) return undefined;
  if (unit === undefined ? areDateSerials(numbers.map(({ cell }) => toNumber(cell))) : unit === 'days')
    return 'serials';
  return (unit ?? 'seconds') === 'seconds' && areUnixTimes(numbers, numbers.length === given.length)
    ? 'unix'
    : 'plain';
}

export function areFractionsOfADay(moments: readonly Cell[]): boolean {
  return (
    moments.every(({ cell }) => /^(0([.,]\d+)?|1)$/.test(cell)) && moments.some(({ cell }) => markOf(cell))
  );
}

/** The first cell, if all look like times on the clock without their colons: 0905 or 9.05. */
export function firstColonless(moments: readonly Cell[]): Cell | undefined {
  const given = moments.filter(({ cell }) => cell !== '0');
  const texts = given.map(({ cell }) => cell);
  const areHhmm =
    texts.every((text) => /^\d{1,4}$/.test(text) && Number(text) < 2400 && Number(text) % 100 < 60) &&
    texts.some((text) => text.length > 2) &&
    (texts.some((text) => text.startsWith('0')) || new Set(texts).size >= MANY_TIMES);
  return areHhmm || texts.every((text) => /^([01]?\d|2[0-3])[.,][0-5]\d$/.test(text))
    ? given.at(0)
    : undefined;
}
