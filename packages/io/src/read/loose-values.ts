// Values that are not in a column: in one row, or between spaces.
import { isMissing, isNumeral } from './numbers.ts';
import { kindOf } from './quantities.ts';
import { type Row, RowStore, type Rows } from './rows.ts';
import type { Table, TableOptions } from './table.ts';

/** Fewer in a lone row may be one number with its commas, or a header. */
const LEAST_IN_ROW = 3;

function stored(rows: Iterable<Pick<Row, 'number' | 'cells'>>): Rows {
  const store = new RowStore();
  for (const { number, cells } of rows) store.add({ number, cells, width: cells.length, spanning: -1 });
  return store.rows();
}

/** The table with its spaces as the marks between cells, if they plainly are that. */
function splitAtSpaces(table: Table): Table {
  if (table.isWorkbook || (table.delimiter && table.delimiter !== ',')) return table;
  const partsOf = ({ cells }: Row): string[] => cells.join(',').split(/ +/);
  const isList = (row: Row): boolean =>
    !kindOf(row.cells.join(',')) &&
    partsOf(row).length > 1 &&
    partsOf(row).every((text) => isNumeral(text) || kindOf(text) === 'duration');
  const head = [...table.rows.slice(0, 20)];
  const isSpaced =
    head.some(isList) &&
    head.slice(1).every((row) => partsOf(row).every((text) => kindOf(text) || isMissing(text)));
  // Where the commas make good cells, as in "1,1 000", the spaces divide thousands.
  const hasCommas =
    table.delimiter === ',' &&
    head.filter(isList).every(({ cells }) => cells.length > 1 && cells.every(kindOf));
  if (!isSpaced || hasCommas) return table;
  return {
    ...table,
    delimiter: ' ',
    rows: stored(Array.from(table.rows, (row) => ({ number: row.number, cells: partsOf(row) }))),
  };
}

/** The table itself or, if it is a list of values across the page, those values as one column. */
export function inColumns(given: Table, { decimal, notify }: TableOptions): Table {
  const table = splitAtSpaces(given);
  const { rows, path, delimiter, wanted } = table;
  const [first, last] = [rows.at(0) as Row, rows.at(-1) as Row];
  const isValue = (text: string): boolean => kindOf(text) !== undefined || isMissing(text);
  const isRow =
    rows.length === 1 && first.cells.length >= LEAST_IN_ROW && first.cells.slice(1).every(isValue);
  // A block of numbers with no header and a short last line is one list, wrapped.
  const isWrapped =
    delimiter === ' ' &&
    wanted === undefined &&
    first.cells.every(isValue) &&
    last.cells.length < first.cells.length;
  if ((!isRow && !isWrapped) || /^\d+$/.test(wanted ?? '')) return table;
  if (isRow && delimiter === ',' && !decimal && isNumeral(first.cells.join(','))) return table;
  notify(
    `"${path}" has its values across the page, so they were read as one list, in which "row" is a value's place.`,
  );
  const values = Array.from(rows, ({ cells }) => cells).flat();
  return { ...table, rows: stored(values.map((text, at) => ({ number: at + 1, cells: [text] }))) };
}
