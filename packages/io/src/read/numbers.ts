import { describeValue } from '@samedice/base';
import { type Cell, cellError } from './cells.ts';
import type { Table, TableOptions } from './table.ts';

type Mark = NonNullable<TableOptions['decimal']>;

/** Spaces and apostrophes divide thousands under either decimal mark. */
const GROUPERS = " \u00A0\u202F\u2009'’";

function numeral(decimal: string, grouper: string): RegExp {
  // Groups of three, or Indian groups of two before the last three.
  const grouped = `[1-9]\\d{0,2}([${grouper}${GROUPERS}])(?:(?:\\d{3}\\1)*|(?:\\d\\d\\1)+)\\d{3}`;
  const fraction = `(?:[${decimal}]\\d*)?`;
  return new RegExp(
    `^[-+−–]?(?:${grouped}${fraction}|(?:\\d+${fraction}|[${decimal}]\\d+)(?:[eE][-+−]?\\d+)?)$`,
  );
}

const NUMERALS: Record<Mark, RegExp> = { point: numeral('.', ','), comma: numeral(',', '.') };
const IGNORED: Record<Mark, RegExp> = {
  point: new RegExp(`[,${GROUPERS}]`, 'g'),
  comma: new RegExp(`[.${GROUPERS}]`, 'g'),
};

function valueWith(text: string, mark: Mark): number | undefined {
  if (!NUMERALS[mark].test(text)) return undefined;
  // Adding 0 turns −0, which JSON cannot record, into 0.
  return Number(text.replace(IGNORED[mark], '').replace(',', '.').replace(/[−–]/g, '-')) + 0;
}

/** With either decimal mark. */
export function isNumeral(text: string): boolean {
  return NUMERALS.point.test(text) || NUMERALS.comma.test(text);
}

/** What programs and people write for a value that they do not have. */
export function isMissing(text: string): boolean {
  return /^(n\/?a|n\.a\.?|nan|null|none|nil|missing|\\N|[-–—.?*]*|#(N\/?[AV]|[A-Z/0]+[!?]))$/i.test(text);
}

const SKIP = 'Fill it in or remove the row. In a column of data, --skip-missing leaves such cells out.';

function whyNotNumber(text: string): string {
  const shown = describeValue(text);
  if (text === '') return `the cell is empty. ${SKIP}`;
  if (isMissing(text)) return `${shown} marks a missing value. ${SKIP}`;
  if (/^([>≥]=?\s*[\d.,]+|[\d.,]+\s*\+)$/.test(text))
    return `${shown} is only a bound. Write it as a plain number, and tell fit that it was cut short, with --censored-at.`;
  if (/^\d+[-/:]\d/.test(text))
    return `${shown} is no number, duration or date that can be read. Write it as 2.5, 0:03:12 or 2026-03-02 14:30.`;
  return `${shown} is not a number.${/\d/.test(text) ? ' Write one plain number, with no unit.' : ''}`;
}

/** The mark that the cells show. Undefined if each reads under both. */
function shownMark(table: Table, cells: Iterable<Cell>): Mark | undefined {
  let witness: { cell: Cell; mark: Mark } | undefined;
  for (const cell of cells) {
    const point = NUMERALS.point.test(cell.text);
    if (point === NUMERALS.comma.test(cell.text)) continue;
    const mark = point ? 'point' : 'comma';
    witness ??= { cell, mark };
    if (mark === witness.mark) continue;
    throw cellError(
      table,
      cell,
      `"${cell.text}" is written for a decimal ${mark}, but "${witness.cell.text}" in row ${witness.cell.row} ` +
        `for a decimal ${witness.mark}. Use one of them throughout.`,
    );
  }
  return witness?.mark;
}

function hasDecimalComma({ rows }: Table): boolean {
  const shows = (text: string): boolean =>
    text.includes(',') && NUMERALS.comma.test(text) && !NUMERALS.point.test(text);
  return rows.find(({ cells }) => cells.some(shows)) !== undefined;
}

/** Whether anything suggests that the point in such as 1.234 divides thousands. */
function hintsAtThousands(table: Table, cells: Iterable<Cell>, currency: string | undefined): boolean {
  if (hasDecimalComma(table)) return true;
  if (table.delimiter === ',' && !currency) return false;
  if (table.delimiter === ';' || currency) return true;
  for (const { text } of cells) if (/^[-+]?[1-9]\d{0,2}$/.test(text)) return true;
  return false;
}

/**
 * Reads cells as numbers, all with one decimal mark. Such as 1,234 is a number under either mark, and is read only if the
 * option, another of `cells` or the currency settles the matter. So is 1.234, if anything hints at thousands.
 */
export function numberReader(
  table: Table,
  cells: Iterable<Cell>,
  { decimal }: TableOptions,
  currency?: string,
): { read(cell: Cell): number; assumption(): string | undefined } {
  const { isWorkbook, delimiter } = table;
  const ofCurrency =
    /^[$£]$/.test(currency ?? '') && delimiter !== ';' && !hasDecimalComma(table) ? 'point' : undefined;
  const shared = isWorkbook ? undefined : (decimal ?? shownMark(table, cells) ?? ofCurrency);
  const pointIsDecimal = !shared && (isWorkbook || !hintsAtThousands(table, cells, currency));
  let assumption: string | undefined;
  function read(cell: Cell): number {
    const { text } = cell;
    const refuse = (problem: string): never => {
      throw cellError(table, cell, problem);
    };
    // In a workbook, only a number that was stored as text can have a comma.
    const mark = isWorkbook && text.includes(',') ? (decimal ?? shownMark(table, [cell])) : shared;
    const value = valueWith(text, mark ?? 'point');
    if (value === undefined) {
      return refuse(
        isNumeral(text) ? `"${text}" is not a number with a decimal ${mark}.` : whyNotNumber(text),
      );
    }
    if (!Number.isFinite(value)) refuse(`${describeValue(text)} is too large a number.`);
    if (!decimal && !delimiter && !isWorkbook && text.includes(' ')) {
      refuse(
        `"${text}" may be one number or several. Separate columns with commas, semicolons or tabs. ` +
          'If the spaces divide thousands, add --decimal point or --decimal comma.',
      );
    }
    const other = mark ? value : valueWith(text, 'comma');
    if (other === value) return value;
    if (!pointIsDecimal || text.includes(','))
      refuse(`"${text}" may be ${value} or ${other}. Add --decimal point for the first, or --decimal comma.`);
    if (!isWorkbook && delimiter !== ',')
      assumption ??= `${text} was taken as a fraction (for ${other}, add --decimal comma)`;
    return value;
  }
  return { read, assumption: () => assumption };
}
