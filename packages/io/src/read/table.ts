import { describeValue, formatCount, InputError, messageOf, suggest } from '@samedice/base';
import { type CsvError, type Options, parse } from 'csv-parse/sync';
import { chooseSheet } from './choose-sheet.ts';
import { readBytes, signatureOf, type TextOptions, textOf } from './read-text.ts';
import { type Row, RowStore, type Rows } from './rows.ts';
import { splitSource } from './split-source.ts';
import type { TimeOptions } from './times.ts';

export interface TableOptions extends TextOptions, TimeOptions {
  /** The decimal mark. Default: the one that the file's numbers show. */
  readonly decimal?: 'point' | 'comma';
  /** Leaves out the empty cells and the marks such as NA in a column of data. */
  readonly skipMissing?: boolean;
  /** Files by their names, to be read in place of the disk, as in a browser. */
  readonly files?: ReadonlyMap<string, Uint8Array>;
}

export interface Table {
  readonly path: string;
  /** Undefined if the file has one column, or is a workbook. */
  readonly delimiter?: string;
  /** Its numbers are then written with decimal points. */
  readonly isWorkbook?: boolean;
  /** What followed the names of the file and the sheet, if anything: a column. */
  readonly wanted?: string;
  /** Those that are not blank. */
  readonly rows: Rows;
}

/** A header, and any title above it, lie within so many rows. */
export const HEAD_ROWS = 100;

/** In order of preference. The comma is last, since it may be a decimal mark. */
const DELIMITERS = ['\t', ';', '|', ','];
const NO_DELIMITER = '\0';
const SAMPLE_LENGTH = 2 ** 16;
const PIECE_LENGTH = 2 ** 13;

/** Spaces of every kind, and the invisible characters that come with text pasted from a page. */
const PADDING = /^[\s\u200B\u200E\u200F]+|(?<![\s\u200B\u200E\u200F])[\s\u200B\u200E\u200F]+$/g;

function records(text: string, delimiter: string, options: Options = {}): string[][] {
  return parse(text, {
    delimiter,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true,
    // Trimming lets a quote follow a space, but would swallow tabs, and with them empty cells.
    ltrim: delimiter !== '\t',
    rtrim: delimiter !== '\t',
    ...options,
  });
}

/**
 * How many of the first rows a delimiter splits into the same number of cells, and how many there are. `split`
 * leaves out the rows with only empty cells after the first, and `ended` counts those too.
 */
function agreement(sample: string, delimiter: string): { split: number; ended: number; total: number } {
  const rows = records(sample, delimiter, { skip_records_with_error: true }).filter((cells) =>
    /[^\s,;]/.test(cells.join('')),
  );
  const commonest = (counted: readonly string[][]): number =>
    Math.max(0, ...counted.map(({ length }) => counted.filter((other) => other.length === length).length));
  return {
    split: commonest(rows.filter((cells) => cells.slice(1).some((cell) => cell.trim()))),
    // A stray tab at the end of each line does not make the tab a delimiter.
    ended: delimiter === '\t' ? 0 : commonest(rows.filter((cells) => cells.length > 1)),
    total: rows.length,
  };
}

function findDelimiter(text: string): string | undefined {
  const sample = text
    .trimStart()
    .slice(0, SAMPLE_LENGTH)
    .split('\n', 2 * HEAD_ROWS)
    .join('\n');
  const trials = DELIMITERS.filter((delimiter) => sample.includes(delimiter)).map((delimiter) => ({
    delimiter,
    ...agreement(sample, delimiter),
  }));
  const most = Math.max(0, ...trials.map(({ split }) => split));
  const chosen =
    trials.find(({ split, total }) => split > 0 && split === total) ??
    trials.find(({ ended, total }) => ended === total && ended > most) ??
    trials.find(({ split }) => split >= Math.max(2, most / 2)) ??
    trials.find(({ split }) => split === most);
  return chosen?.delimiter;
}

function checkRowCount(path: string, text: string, limit: number, noun: string): void {
  let count = -HEAD_ROWS;
  for (const _ of text.matchAll(/[^\s,;"].*/g)) {
    if (++count > limit) throw tooMany(path, limit, noun);
  }
}

export function tooMany(path: string, limit: number, noun: string): InputError {
  return new InputError(`"${path}" has more than ${formatCount(limit)} ${noun}, which is the limit.`);
}

/** `before` is the number of the file's rows that come before the text. */
function refusal(path: string, error: unknown, before: number): InputError {
  const { code, records: read } = error as CsvError;
  const cause = code?.includes('QUOTE')
    ? 'a quotation mark is not closed, or text follows it'
    : messageOf(error);
  return new InputError(`"${path}", row ${before + Number(read) + 1}: ${cause}.`);
}

function firstRecords(path: string, text: string, delimiter: string): string[][] {
  try {
    return records(text, delimiter, { to: 2 * HEAD_ROWS });
  } catch (error) {
    throw refusal(path, error, 0);
  }
}

/** Undefined for a blank one. */
function rowOf(record: readonly string[], number: number): Row | undefined {
  const cells = record.map((cell) => cell.replace(PADDING, ''));
  while (cells.at(-1) === '') cells.pop();
  const spanning = record.findIndex((cell) => cell.includes('\n') && /[,;|\t]/.test(cell));
  return cells.length > 0 ? { number, cells, width: record.length, spanning } : undefined;
}

/** Parses some lines at a time, so that the cells of a large file are never all in memory at once. */
function allRows(path: string, text: string, delimiter: string): Rows {
  const width = Math.max(
    1,
    ...firstRecords(path, text, delimiter)
      .slice(-4)
      .map(({ length }) => length),
  );
  // The parser is five times slower on a row that is not as wide as the first, so it is not given a title first.
  const opening = `${delimiter.repeat(width - 1)}\n`;
  const store = new RowStore();
  let number = 0;
  for (let start = 0, length = PIECE_LENGTH; start < text.length; ) {
    const end = text.indexOf('\n', start + length) + 1 || text.length;
    try {
      for (const record of records(opening + text.slice(start, end), delimiter).slice(1)) {
        const row = rowOf(record, ++number);
        if (row) store.add(row);
      }
      [start, length] = [end, PIECE_LENGTH];
    } catch (error) {
      // The piece may only have ended inside a quoted cell.
      if (end === text.length || (error as CsvError).code !== 'CSV_QUOTE_NOT_CLOSED')
        throw refusal(path, error, number - 1);
      length = 2 * (end - start);
    }
  }
  return store.rows();
}

function rowsOf(all: Iterable<readonly string[]>): Rows {
  const store = new RowStore();
  let number = 0;
  for (const record of all) {
    const row = rowOf(record, ++number);
    if (row) store.add({ ...row, spanning: -1 });
  }
  return store.rows();
}

interface Expected {
  readonly limit: number;
  readonly noun: string;
  /** Those that mark the right sheet of a workbook. */
  readonly headings: readonly string[];
  /** Is asked about a file that commas seem to divide, since they may be part of its numbers. */
  isOneColumn(head: readonly Row[], wanted: string | undefined): boolean;
}

async function sheetOf(
  path: string,
  bytes: Uint8Array,
  given: string | undefined,
  { notify }: TableOptions,
  { headings }: Expected,
): Promise<Table> {
  const sheets = await (await import('./workbook.ts')).readWorkbook(path, bytes);
  const { sheet, rest, wasChosen } = chooseSheet(path, sheets, given, headings);
  if (wasChosen) notify(`Read the sheet ${describeValue(sheet.name)} of "${path}".`);
  const rows = rowsOf(sheet.records);
  if (rows.length === 0)
    throw new InputError(`The sheet ${describeValue(sheet.name)} of "${path}" has only empty cells.`);
  return { path, isWorkbook: true, wanted: rest, rows };
}

/** The rows and cells of `file` or `file:column`. It refuses at once a file that is far past `limit` rows. */
export async function readTable(source: string, options: TableOptions, expected: Expected): Promise<Table> {
  const { limit, noun, isOneColumn } = expected;
  const [path, wanted] = splitSource(source, options.files);
  const bytes = options.files ? options.files.get(path) : await readBytes(path);
  if (!bytes)
    throw new InputError(
      `There is no file "${path}". ${suggest(path, [...(options.files?.keys() ?? [])])}`.trim(),
    );
  if (signatureOf(bytes) === '504b0304') return sheetOf(path, bytes, wanted, options, expected);
  const whole = textOf(path, bytes, options);
  checkRowCount(path, whole, limit, noun);
  // Excel's way to declare the delimiter. It shows no row for that line.
  const declared = /^"?sep=(.)"? *\n/i.exec(whole);
  const text = whole.slice(declared?.[0].length);
  const found = declared?.[1] ?? findDelimiter(text);
  const single =
    found === ',' &&
    !declared &&
    isOneColumn(
      firstRecords(path, text, found)
        .flatMap((record, at) => rowOf(record, at + 1) ?? [])
        .slice(0, HEAD_ROWS),
      wanted,
    );
  const delimiter = single ? undefined : found;
  const rows = allRows(path, text, delimiter ?? NO_DELIMITER);
  if (rows.length === 0) throw new InputError(`"${path}" has only empty cells.`);
  return { path, delimiter, wanted, rows };
}
