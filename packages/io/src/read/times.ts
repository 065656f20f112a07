// Durations, times of day and dates, as people and spreadsheets write them.
import { describeValue } from '@samedice/base';
import { type Cell, cellError } from './cells.ts';
import type { Table } from './table.ts';

export const TIME_UNITS = { seconds: 1000, minutes: 60_000, hours: 3_600_000, days: 86_400_000 } as const;
export const DATE_ORDERS = ['dmy', 'mdy'] as const;
export const CLOCKS = ['h:mm', 'm:ss'] as const;

export interface TimeOptions {
  /** The unit in which durations and times are given to a model. Default: minutes. */
  readonly timeUnit?: keyof typeof TIME_UNITS;
  /** Whether 01/02/2026 starts with the day or the month, where the file leaves that open. */
  readonly dateOrder?: (typeof DATE_ORDERS)[number];
  /** What 3:12 means, where the file leaves that open. */
  readonly clock?: (typeof CLOCKS)[number];
}

const DURATION =
  /^(-)?(?:(\d+) ?(?:days?|d),? )?(\d+):([0-5]\d)(?::([0-5]\d))?([.,]\d+)?\s?(?:([ap])\.?m\.?)?$/i;
const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
const DATE =
  /^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?(\d{1,4}|[a-z]{3,9})([-/. ]) ?(\d{1,2}|[a-z]{3,9})(?:\2 ?|, )(\d{1,4})(?:(?:T|,? +)(\d\d?:[\d:.,]+(?:\s?[ap]\.?m\.?)?) ?(Z|UTC|GMT|[-+]\d\d(?::?\d\d)?)?)?$/i;

export function isDuration(text: string): boolean {
  return DURATION.test(text);
}

function monthOf(word: string): number {
  return /\d/.test(word)
    ? Number(word)
    : MONTHS.findIndex((month) => month.startsWith(word.toLowerCase())) + 1;
}

export function isDate(text: string): boolean {
  const [, first, , second, third] = DATE.exec(text) ?? [];
  if (first === undefined || [first, second].some((part) => !/\d/.test(part) && monthOf(part) === 0))
    return false;
  // Spaces alone divide numbers, and 1.2.3 is no date.
  return /^[\d ]+$/.test(text)
    ? false
    : first.length === 4 && /\d/.test(first)
      ? third.length < 3
      : third.length % 2 === 0;
}

/** In milliseconds. Undefined for such as 13:00 PM. */
function millisecondsOf(text: string, isShort: boolean): number | undefined {
  const [, minus, days = 0, first, second, third, fraction, half] = DURATION.exec(text) ?? [];
  if (first === undefined || (half && !(Number(first) >= 1 && Number(first) <= 12))) return undefined;
  const [hours, minutes, seconds] =
    third === undefined && !half && (isShort || fraction) ? [0, first, second] : [first, second, third ?? 0];
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const whole = ((Number(days) * 24 + hour) * 60 + Number(minutes)) * 60 + Number(seconds);
  return (minus ? -1 : 1) * Number(`${whole}.${fraction?.slice(1) ?? 0}e3`) + 0;
}

/** Reads durations and times of day, in milliseconds. */
export function durationReader(
  table: Table,
  cells: Iterable<Cell>,
  options: TimeOptions,
): (cell: Cell) => number {
  // A spreadsheet stores a typed 3:12 as 3:12:00, whatever was meant.
  let [areHours, hasHours] = [table.isWorkbook === true, false];
  for (const { text } of areHours ? cells : []) {
    areHours &&= /^\d+:\d\d:00$/.test(text);
    hasHours ||= !text.startsWith('0:');
  }
  return (cell) => {
    const { heading = '' } = cell;
    const headed =
      /\bmm?:ss\b/i.test(heading) && !/h:m/i.test(heading)
        ? 'm:ss'
        : /\bhh?:mm\b(?!:)/i.test(heading)
          ? 'h:mm'
          : undefined;
    const clock = options.clock ?? headed;
    const wasMistaken = areHours && hasHours && clock === 'm:ss';
    if (wasMistaken && !options.clock)
      throw cellError(
        table,
        cell,
        'the heading says minutes and seconds, but the workbook holds hours and minutes. Add --clock m:ss or --clock h:mm.',
      );
    const text = wasMistaken ? cell.text.slice(0, -3) : cell.text;
    const [, , , first, , seconds, fraction, half] = DURATION.exec(text) ?? [];
    if (first !== undefined && seconds === undefined && !fraction && !half && !clock)
      throw cellError(
        table,
        cell,
        `"${text}" may be hours and minutes, or minutes and seconds. Add --clock h:mm or --clock m:ss.`,
      );
    const time = millisecondsOf(text, clock === 'm:ss');
    if (time === undefined) throw cellError(table, cell, `${describeValue(text)} is no time of day.`);
    return time;
  };
}

/** The order that a date of numbers alone shows, if it does. */
function orderShownBy(text: string): TimeOptions['dateOrder'] {
  const [, first, mark, second] = DATE.exec(text) ?? [];
  if (!/^\d\d?$/.test(first) || !/\d/.test(second)) return undefined;
  return Number(first) > 12 || mark === '.' ? 'dmy' : Number(second) > 12 ? 'mdy' : undefined;
}

/** Reads dates with their times as written, in milliseconds from 1970. `zones` gets each time zone that was left out. */
export function dateReader(
  table: Table,
  cells: Iterable<Cell>,
  options: TimeOptions,
  zones: Set<string>,
): (cell: Cell) => number {
  let order = options.dateOrder;
  for (const { text } of order ? [] : cells) {
    order = orderShownBy(text);
    if (order) break;
  }
  return (cell) => {
    const { text } = cell;
    const [, first, , second, third, clock, zone] = DATE.exec(text) ?? [];
    const isOpen = /^\d\d?$/.test(first) && /\d/.test(second);
    if (isOpen && !order && first !== second)
      throw cellError(
        table,
        cell,
        `"${text}" may start with the day or with the month, and no other date tells. Add --date-order dmy or --date-order mdy.`,
      );
    const isMonthFirst = !/\d/.test(first) || (isOpen && order === 'mdy');
    const [year, month, day] = /^\d{4}$/.test(first)
      ? [first, second, third]
      : isMonthFirst
        ? [third, first, second]
        : [third, second, first];
    const fullYear = Number(year) + (year.length > 2 ? 0 : Number(year) < 70 ? 2000 : 1900);
    const date = new Date(Date.UTC(fullYear, monthOf(month) - 1, Number(day)));
    const time = clock === undefined ? 0 : millisecondsOf(clock, false);
    if (date.getUTCMonth() !== monthOf(month) - 1 || time === undefined || time > TIME_UNITS.days) {
      const how = isOpen ? ` with the ${order === 'mdy' ? 'month' : 'day'} first, as the others have it` : '';
      throw cellError(table, cell, `${describeValue(text)} is no date and time${how}.`);
    }
    if (zone) zones.add(zone);
    return date.getTime() + time;
  };
}
