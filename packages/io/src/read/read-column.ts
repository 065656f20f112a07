import { formatCount, InputError } from '@samedice/base';
import { type Cell, cellError, cellOf, checkWidth, describeColumn, describeRows } from './cells.ts';
import { checkNoTotal } from './check-no-total.ts';
import { noteDoubts } from './doubts.ts';
import { findColumn, firstValues } from './find-column.ts';
import { inColumns } from './loose-values.ts';
import { isMissing, isNumeral } from './numbers.ts';
import { quantityReader } from './quantities.ts';
import type { Row } from './rows.ts';
import { readTable, type Table, type TableOptions, tooMany } from './table.ts';
import { TIME_UNITS } from './times.ts';

const MAX_VALUES = 1_000_000;

export interface Column {
  readonly values: number[];
  /** Such as `column 2 ("demand") of "sales.csv"`. */
  readonly description: string;
  /** They are amounts or times, even if they are whole. */
  readonly isMeasured: boolean;
  /** They are dates and times, in milliseconds from 1970. */
  readonly areDates: boolean;
  /** The cell of another column, in the row of one of the values. */
  cellAt(index: number, column: number): Cell;
  /** An error that points at the cell of one of the values. */
  errorAt(index: number, problem: string): InputError;
}

/** Rows such as "12,5" are one number each under a lone heading, or with no header if `--decimal` is given. */
function isOneColumn(head: readonly Row[], wanted: string | undefined, { decimal }: TableOptions): boolean {
  const start = firstValues(head);
  const body = head.slice(start);
  if (wanted === '2' || !body.some(({ cells }) => cells.length > 1 && isNumeral(cells.join(','))))
    return false;
  if (start === 0) return decimal !== undefined && body.every(({ cells }) => isNumeral(cells.join(',')));
  return head[start - 1].cells.length === 1;
}

function endsInSum(values: readonly number[]): boolean {
  const last = values[values.length - 1];
  const sum = values.reduce((total, value) => total + value, 0) - last;
  return (
    values.length > 4 &&
    last > 0 &&
    Math.abs(sum - last) < 1e-4 * last &&
    values.indexOf(last) === values.length - 1
  );
}

/** Such as 2024 above 18, 25 and 14. */
function startsWithYear(values: readonly number[]): boolean {
  const [first] = values;
  const isYear = Number.isInteger(first) && first >= 1900 && first <= 2100;
  return (
    isYear &&
    values.length > 2 &&
    values.every((value, at) => at === 0 || value < first / 2 || value > 2 * first)
  );
}

/** `preferred` is as for `columnOf`. */
export async function readDataTable(
  source: string,
  options: TableOptions,
  preferred?: string,
): Promise<Table> {
  const table = await readTable(source, options, {
    limit: MAX_VALUES,
    noun: 'values',
    headings: preferred === undefined ? [] : [preferred],
    isOneColumn: (head, wanted) => isOneColumn(head, wanted, options),
  });
  return inColumns(table, options);
}

/** The numbers in the column that is wanted, in order. With none given, one that is headed `preferred` is taken before any other. */
export function columnOf(table: Table, options: TableOptions, preferred?: string): Column {
  const { path, wanted } = table;
  const { column, start, guessed } = findColumn(table, wanted, preferred);
  const header: Row | undefined = start > 0 ? table.rows.at(start - 1) : undefined;
  const heading = header?.cells[column];
  const description = `${describeColumn(column, heading)} of "${path}"`;
  if (header && heading && isMissing(heading) && heading !== wanted) {
    throw cellError(
      table,
      cellOf(header, column, undefined),
      `"${heading}" marks a missing value. Remove the row.`,
    );
  }

  const rest = table.rows.slice(start);
  let filled = rest.length;
  while (filled > 0 && !rest.at(filled - 1)?.cells[column]) filled--;
  const body = rest.slice(0, filled);
  const [first, last] = [body.at(0), body.at(-1)];
  if (!first || !last) throw new InputError(`There are no values in ${description}.`);
  if (body.length > MAX_VALUES) throw tooMany(path, MAX_VALUES, 'values');
  const width = (header && heading !== undefined ? header : first).cells.length;
  for (const row of rest) checkWidth(table, row, width);
  checkNoTotal(table, body, column, header);
  const isKept = (row: Row): boolean => !options.skipMissing || !isMissing(row.cells[column] ?? '');
  const cells = {
    *[Symbol.iterator](): Generator<Cell> {
      for (const row of body) if (isKept(row)) yield cellOf(row, column, header);
    },
  };
  const reader = quantityReader(table, cells, options);
  const values = new Array<number>(body.length).fill(Number.NaN);
  let count = 0;
  for (const cell of cells) values[count++] = reader.read(cell);
  values.length = count;
  if (count === 0) throw new InputError(`There are no values in ${description}.`);
  const kept =
    count < body.length
      ? [...Array(body.length).keys()].filter((at) => isKept(body.at(at) as Row))
      : undefined;
  const cellAt = (index: number, other: number = column): Cell =>
    cellOf(body.at(kept?.[index] ?? index) as Row, other, header);
  const top = cellAt(0);
  if (heading === undefined && startsWithYear(values)) {
    throw cellError(
      table,
      top,
      `${top.text} may be a heading or a value. For a heading, write ${path}:${top.text}; otherwise add a header.`,
    );
  }
  noteDoubts(table, header, body, [column], options);

  const skipped = body.length - count;
  const remarks = [
    ...reader.remarks(),
    skipped > 0 &&
      `${formatCount(skipped)} empty or missing ${skipped > 1 ? 'cells were' : 'cell was'} left out, from row ${body.find((row) => !isKept(row))?.number}`,
    heading === undefined &&
      top.text === '0' &&
      values.lastIndexOf(0) === 0 &&
      'the first is 0, so remove it if it is a heading that pandas wrote',
    skipped > 0 &&
      body.find(({ cells }) => /^[-–]$/.test(cells[column] ?? '')) &&
      'a dash was taken as missing, so write 0 where it means that',
    start > 1 && `a title in ${describeRows(table.rows.slice(0, start - 1))} was left out`,
    rest.length > body.length && `it is empty in ${describeRows(rest.slice(body.length))}`,
    last.number - first.number >= body.length &&
      'the blank rows among them were left out, and the rows after those were read',
    endsInSum(values) && 'the last is the sum of the others, so remove it if it is a total',
    !table.delimiter &&
      !table.isWorkbook &&
      reader.kind === 'number' &&
      !options.decimal &&
      body.find((row) => row.cells[column]?.includes(',')) &&
      'its commas are part of the numbers',
  ].filter(Boolean);
  const unsure = guessed || (heading === undefined ? width > 1 : /\d/.test(heading) && heading !== wanted);
  if (unsure || remarks.length > 0) {
    const read = `Read ${formatCount(values.length)} values from ${description}, ${describeRows(body)}`;
    options.notify(`${[read, ...remarks].join('; ')}.`);
  }
  const errorAt = (index: number, problem: string): InputError => cellError(table, cellAt(index), problem);
  return {
    values,
    description,
    isMeasured: reader.isMeasured,
    areDates: reader.kind === 'date',
    cellAt,
    errorAt,
  };
}

/** The numbers in one column of `file` or `file:column`. Dates are counted from the midnight before the earliest. */
export async function readColumn(source: string, options: TableOptions, preferred?: string): Promise<Column> {
  const found = columnOf(await readDataTable(source, options, preferred), options, preferred);
  if (!found.areDates) return found;
  const { timeUnit = 'minutes' } = options;
  const midnight =
    TIME_UNITS.days * Math.floor(found.values.reduce((a, b) => Math.min(a, b)) / TIME_UNITS.days);
  const day = new Date(midnight).toISOString().slice(0, 10);
  options.notify(
    `The dates in ${found.description} were taken as ${timeUnit} from the start of ${day} (--time-unit changes that).`,
  );
  return {
    ...found,
    areDates: false,
    values: found.values.map((time) => (time - midnight) / TIME_UNITS[timeUnit]),
  };
}
