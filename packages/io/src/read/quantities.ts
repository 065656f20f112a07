// Cells as numbers, whatever their unit: plain, money, percentages, durations, dates, or yes and no.
import { describeValue } from '@samedice/base';
import { type Cell, cellError } from './cells.ts';
import { isNumeral, numberReader } from './numbers.ts';
import type { Table, TableOptions } from './table.ts';
import { dateReader, durationReader, isDate, isDuration, TIME_UNITS } from './times.ts';

/** As spreadsheets write them in English, German, French, Spanish and Dutch, and as people do. */
export const TRUE: RegExp = /^(true|yes|y|t|1|wahr|vrai|verdadero|waar)$/i;
export const FALSE: RegExp = /^(false|no|n|f|0|falsch|faux|falso|onwaar)$/i;

const CODES = 'USD|EUR|GBP|CHF|JPY|CNY|CAD|AUD|NZD|INR|SEK|NOK|DKK|PLN|CZK|BRL|MXN|ZAR|kr\\.?|zł|Kč';
const CURRENCY = `(?:[A-Z]{0,2}\\p{Sc}|${CODES})`;
const AMOUNT = new RegExp(
  `^(?<sign>[-−+]?)(?<before>${CURRENCY})?\\s*(?<open>\\(?)(?<digits>[-−+]?[\\d.,](?:[\\d.,'’\\s]*[\\d.,])?(?:[eE][-+]?\\d+)?)\\s*(?<after>${CURRENCY}|%)?(?<close>\\)?)$`,
  'u',
);

/** How accountants write 0. */
const NO_AMOUNT = new RegExp(`^(${CURRENCY})\\s*[-–]$|^[-–]\\s*(${CURRENCY})$`, 'u');

type Kind = 'number' | 'percentage' | 'duration' | 'date' | 'yes or no';

interface Parsed {
  readonly kind: Kind;
  /** Of a number or a percentage, without its unit. */
  readonly numeral?: string;
  readonly currency?: string;
}

function parse(text: string): Parsed | undefined {
  if (isNumeral(text)) return { kind: 'number', numeral: text };
  if (isDuration(text)) return { kind: 'duration' };
  if (isDate(text)) return { kind: 'date' };
  if (text.length > 1 && (TRUE.test(text) || FALSE.test(text))) return { kind: 'yes or no' };
  const [, nothing] = NO_AMOUNT.exec(text)?.filter(Boolean) ?? [];
  if (nothing) return { kind: 'number', numeral: '0', currency: nothing };
  // Accountants put a negative amount in brackets, with the symbol inside or before them.
  const { sign, before, open, digits, after, close } =
    AMOUNT.exec(text.replace(new RegExp(`^\\((${CURRENCY})`, 'u'), '$1('))?.groups ?? {};
  if (digits === undefined || (before && after) || open.length !== close.length) return undefined;
  const numeral = (open ? '-' : sign) + digits;
  // A bare (5) may be a footnote's mark.
  if (!isNumeral(numeral) || (open && (sign || !(before || after || /[.,]/.test(digits))))) return undefined;
  return after === '%'
    ? { kind: 'percentage', numeral }
    : { kind: 'number', numeral, currency: before ?? after };
}

/** The kind of value that a cell holds, if it is one that can be read. */
export function kindOf(text: string): Kind | undefined {
  return parse(text)?.kind;
}

/** Moves the point in the digits, so that 7% is the same double as 0.07. */
function hundredth(value: number): number {
  const [digits, exponent] = value.toExponential().split('e');
  return Number(`${digits}e${Number(exponent) - 2}`);
}

export interface QuantityReader {
  /** Dates are in milliseconds from 1970. */
  read(cell: Cell): number;
  readonly kind: Kind;
  /** They are amounts or times, even if they are whole. */
  readonly isMeasured: boolean;
  /** What was taken, once the cells have been read. */
  remarks(): string[];
}

/** Reads cells that must all be in one unit. `others` are more cells of the file, which may show its decimal mark. */
export function quantityReader(
  table: Table,
  cells: Iterable<Cell>,
  options: TableOptions,
  others: Iterable<Cell> = cells,
): QuantityReader {
  let [first, priced]: ({ cell: Cell; parsed: Parsed } | undefined)[] = [];
  for (const cell of cells) {
    // Zero is the same in any unit.
    const parsed = cell.text === '0' ? undefined : parse(cell.text);
    if (!parsed) continue;
    first ??= { cell, parsed };
    if (parsed.currency) priced ??= { cell, parsed };
    const other =
      parsed.kind !== first.parsed.kind
        ? first
        : parsed.currency && parsed.currency !== priced?.parsed.currency && priced;
    if (!other) continue;
    throw cellError(
      table,
      cell,
      `${describeValue(cell.text)} is not in the unit of ${describeValue(other.cell.text)} in row ${other.cell.row}. Write the whole column in one way.`,
    );
  }
  const kind = first?.parsed.kind ?? 'number';
  const currency = priced?.parsed.currency;
  const bare = (cell: Cell): Cell =>
    isNumeral(cell.text) ? cell : { ...cell, text: parse(cell.text)?.numeral ?? cell.text };
  const numerals = {
    *[Symbol.iterator](): Generator<Cell> {
      for (const cell of others) yield bare(cell);
    },
  };
  const numbers = numberReader(table, numerals, options, currency);
  const { timeUnit = 'minutes' } = options;
  const zones = new Set<string>();
  const duration = durationReader(table, kind === 'duration' ? cells : [], options);
  const date = kind === 'date' ? dateReader(table, cells, options, zones) : undefined;
  function read(cell: Cell): number {
    if (kind === 'number') return numbers.read(bare(cell));
    const own = kindOf(cell.text);
    if (date && own === 'number') throw cellError(table, cell, `${describeValue(cell.text)} is not a date.`);
    if (own !== kind) return numbers.read(cell);
    if (kind === 'percentage') return hundredth(numbers.read(bare(cell)));
    return kind === 'yes or no'
      ? Number(TRUE.test(cell.text))
      : (date?.(cell) ?? duration(cell) / TIME_UNITS[timeUnit]);
  }
  const example = (): string =>
    first ? `${first.cell.text} is ${Number(read(first.cell).toPrecision(6))}` : '';
  const remarks = (): string[] =>
    [
      currency && `the amounts are in ${currency}`,
      kind === 'percentage' && `the percentages were taken as shares, so ${example()}`,
      kind === 'duration' &&
        `the times were taken in ${timeUnit}, so ${example()} (--time-unit changes that)`,
      kind === 'yes or no' && example(),
      zones.size > 0 &&
        `the times were taken as written, without their time zone${zones.size > 1 ? 's, which differ' : ''}`,
      numbers.assumption(),
    ].filter((remark): remark is string => Boolean(remark));
  return {
    read,
    kind,
    isMeasured: kind === 'duration' || kind === 'percentage' || currency !== undefined,
    remarks,
  };
}
