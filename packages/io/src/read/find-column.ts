import { describeValue, InputError, suggest } from '@samedice/base';
import { cellError, cellOf, describeColumn, namesLike } from './cells.ts';
import { isMissing } from './numbers.ts';
import { kindOf } from './quantities.ts';
import type { Row } from './rows.ts';
import { HEAD_ROWS, type Table } from './table.ts';

/** Where a table keeps the numbers that are wanted. */
export interface Location {
  /** From 0. */
  readonly column: number;
  /** The position among the table's rows of the first number. The row before it, if any, is the header. */
  readonly start: number;
  /** The column was one of several, and nothing named it. */
  readonly guessed?: boolean;
}

/** A number, or something meant for one, as in "12 kg" or "$5". A date or a time is not, since it usually labels its row. */
function isQuantity(text: string): boolean {
  return (
    ['number', 'percentage'].includes(kindOf(text) ?? '') ||
    /^([\p{Sc}<>~≈(='-]*\s?\d[\d.,]*\s?[^\d\s]{0,3}|[-+]?(inf|infinity|∞))$/iu.test(text.normalize('NFKC'))
  );
}

function startsLikeValue(text: string): boolean {
  return /^[-+−.,]?\d/.test(text) || isQuantity(text) || kindOf(text) === 'date';
}

/** Such as "day,2023,2024" above "1,40,52": a word, or nothing, stands over a column of values. */
function isHeaderWithNumbers([first, ...below]: readonly Row[]): boolean {
  return (
    below.length > 0 &&
    first.cells.some(
      (text, column) =>
        (text === '' ? column === 0 : !startsLikeValue(text) && !isMissing(text)) &&
        below.every(({ cells }) => startsLikeValue(cells[column] ?? '')),
    )
  );
}

/** The position of the first row of values, found without the help of a heading's name. */
export function firstValues(head: readonly Row[]): number {
  let start = head.findIndex(({ cells }) => cells.some(isQuantity));
  if (start < 0) {
    const other = head.findIndex(({ cells }) => cells.some(kindOf));
    return other < 0 ? Math.min(1, head.length) : other;
  }
  // The first rows may have only their dates, or marks of missing values.
  const lacksNumbers = ({ cells }: Row): boolean =>
    cells.some(
      (text) => kindOf(text) === 'date' || kindOf(text) === 'duration' || (text !== '' && isMissing(text)),
    );
  let top = start;
  while (top > 1 && lacksNumbers(head[top - 1])) top--;
  if (top < start && head[top - 1].cells.length >= head[start].cells.length) return top;
  // A title may hold numbers too, but then a row with none comes before the values.
  const next = head.findIndex(({ cells }, at) => at > start && !cells.some(startsLikeValue));
  const isTitle = ({ cells }: Row): boolean =>
    cells.length < head[next].cells.length || !cells.every(isQuantity);
  const isHeader =
    next > 0 &&
    head[next].cells.length > 1 &&
    !head[next].cells.some((text) => text !== '' && isMissing(text)) &&
    head.slice(start, next).every(isTitle) &&
    head.length - next > next - start + 1 &&
    head.slice(0, start).every(({ cells }) => cells.length < head[next].cells.length);
  if (isHeader) start = next + 1;
  const hasHeader = start > 0 && head[start - 1].cells.length >= head[start].cells.length;
  return !hasHeader && isHeaderWithNumbers(head.slice(start)) ? start + 1 : start;
}

function findByName(table: Table, head: readonly Row[], name: string): Location | undefined {
  const found = head.flatMap((row, at) => {
    const like = namesLike(name, row.cells);
    const columns = [...row.cells.keys()].filter((column) => like.includes(row.cells[column]));
    return columns.length > 0 ? [{ row, columns, start: at + 1 }] : [];
  });
  // A title may repeat the name, but no number stands under it.
  const header =
    found.find(({ columns, start }) => startsLikeValue(head[start]?.cells[columns[0]] ?? '')) ?? found[0];
  if (!header) return undefined;
  const [column, second] = header.columns;
  if (second === undefined) return { column, start: header.start };
  throw cellError(
    table,
    cellOf(header.row, second, header.row),
    `${describeColumn(column, header.row.cells[column])} has the same heading. Choose one by its number.`,
  );
}

function widthOf(rows: readonly Row[]): number {
  return Math.max(0, ...rows.map(({ cells }) => cells.length));
}

/**
 * `wanted` is a heading or a position from 1. Without it, the column is the one headed `preferred`, or else
 * the only one with numbers.
 */
export function findColumn(
  table: Table,
  wanted: string | undefined,
  preferred: string | undefined,
): Location {
  const { path } = table;
  const head = [...table.rows.slice(0, HEAD_ROWS)];
  const start = firstValues(head);
  const headings = head[start - 1]?.cells ?? [];
  const width = widthOf(head.slice(Math.max(0, start - 1)));
  const position = /^\d+$/.test(wanted ?? '') ? Number(wanted) : undefined;
  if (position !== undefined && position >= 1 && position <= width) {
    const namesake = headings.indexOf(String(position));
    if (namesake < 0 || namesake === position - 1) return { column: position - 1, start };
    throw new InputError(
      `"${path}": "${wanted}" may mean column ${position} or the heading of column ${namesake + 1}. ` +
        'Give the columns headings that are not numbers.',
    );
  }
  const name = wanted ?? preferred;
  const named =
    name === undefined
      ? undefined
      : findByName(table, position === undefined ? head : head.slice(0, Math.max(1, start)), name);
  if (named) return named;
  if (table.isWorkbook && /^[A-Z]$/.test(wanted ?? '') && width > (wanted as string).charCodeAt(0) - 65)
    return { column: (wanted as string).charCodeAt(0) - 65, start, guessed: true };
  if (wanted !== undefined) {
    const advice =
      start > 0 ? suggest(wanted, headings.filter(Boolean)) : `Give a number from 1 to ${width}.`;
    throw new InputError(
      `"${path}" has no column ${describeValue(wanted)}. ${advice.replace(/\p{Cc}/gu, ' ')}`,
    );
  }

  const body = head.slice(start);
  const columns = [...Array(width).keys()];
  const filled = columns.filter((column) => headings[column] || body.some(({ cells }) => cells[column]));
  if (filled.length === 1) return { column: filled[0], start };
  // Cells past the header have slipped there, which is reported when their row is read.
  if (headings.length === 1 && body.some(({ cells }) => cells.length === 1)) return { column: 0, start };
  const having = (test: (text: string) => unknown): number[] =>
    filled.filter((column) => body.some(({ cells }) => test(cells[column] ?? '')));
  const numbers = having(isQuantity);
  // Beside durations or dates, a column that only numbers the rows is not what is wanted.
  const isSerial = (column: number): boolean =>
    body.length > 4 &&
    body.every(({ cells }, at) => Number(cells[column]) === Number(body[0].cells[column]) + at);
  const numeric =
    numbers.every(isSerial) && /\b(id|no|nr|index|row)\b|#|^$/i.test(headings[numbers[0]] ?? '')
      ? filled.filter((column) => numbers.includes(column) || having(kindOf).includes(column))
      : numbers;
  if (numeric.length === 1) return { column: numeric[0], start, guessed: true };
  if (numeric.length === 0) throw new InputError(`"${path}" has no column of numbers.`);
  const choices = numeric.slice(0, 10).map((column) => describeColumn(column, headings[column]));
  const example = headings[numeric[1]]?.match(/^[\w.-]+$/)?.[0] ?? numeric[1] + 1;
  const commas = table.delimiter === ',' && width === 2 && start === 0;
  throw new InputError(
    `"${path}" has numbers in ${choices.join(', ')}${numeric.length > 10 ? ' and more' : ''}. ` +
      `Choose one column, as in ${path}:${example}.` +
      (numeric.length === 2 && start > 0
        ? ' If the second says how often each value occurred, fit the first, with --counts.'
        : '') +
      (commas ? ' If the commas are part of the numbers, add --decimal comma or --decimal point.' : ''),
  );
}
