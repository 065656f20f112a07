// A column to fit, with the columns beside it that say how often each value occurred, whether it was cut short, and its group.
import { describeValue, formatCount, InputError } from '@samedice/base';
import { type Cell, cellError, describeColumn } from './cells.ts';
import { findColumn, firstValues } from './find-column.ts';
import { FALSE, quantityReader, TRUE } from './quantities.ts';
import { columnOf, readDataTable } from './read-column.ts';
import { HEAD_ROWS, type Table, type TableOptions } from './table.ts';
import { durationReader, TIME_UNITS } from './times.ts';

/** Each is the heading or the number of a column. */
export interface Companions {
  /** How often each value occurred. */
  readonly counts?: string;
  /** Yes or 1 where a value was cut short. */
  readonly censored?: string;
  /** The group of each value. */
  readonly by?: string;
  /** The time of day, for a column of dates that has none. */
  readonly time?: string;
}

export interface Observations {
  readonly values: number[];
  readonly description: string;
  readonly isMeasured: boolean;
  readonly areDates: boolean;
  readonly counts?: number[];
  readonly censored?: boolean[];
  readonly by?: string[];
}

/** The heading of a column that numbers the rows of a series, which looks like the values of a table of counts. */
const POSITION =
  /^$|^(day|date|week|month|year|hour|time|period|index|row|run|trial|tag|jour)$|\b(id|no|nr|number)\.?$|#/i;
const HOW_OFTEN = /\b(counts?|freq|frequency|occurrences|anzahl)\b/i;
/** These may as well head what was measured, as the days of each patient's stay do. */
const MAYBE_HOW_OFTEN = /\b(n|times|cases|days|hours|weeks)\b/i;

/** Whether the table has just evenly spaced values, as no sample does, and then how often each occurred. */
function isTableOfCounts({ rows, wanted }: Table): boolean {
  const head = [...rows.slice(0, HEAD_ROWS)];
  const start = firstValues(head);
  const [first, second] = head[start - 1]?.cells ?? [];
  const body = head.slice(start).map(({ cells }) => cells);
  const isCounted =
    body.length > 1 && body.every((cells) => cells.length === 2 && cells.every((text) => /^\d+$/.test(text)));
  if (!isCounted || second === undefined || POSITION.test(first)) return false;
  const values = body.map(([value]) => Number(value));
  if (values.some((value, at) => at > 0 && value <= values[at - 1])) return false;
  if (wanted !== undefined && wanted !== '1' && wanted.toLowerCase() !== first.toLowerCase()) return false;
  const isUnbroken = values[values.length - 1] - values[0] === values.length - 1;
  if (HOW_OFTEN.test(second)) return true;
  return isUnbroken && (wanted !== undefined || (values[0] === 0 && MAYBE_HOW_OFTEN.test(second)));
}

/** Empty cells and marks such as NA are left out, unless the options forbid that. */
export async function readObservations(
  source: string,
  companions: Companions,
  given: TableOptions,
): Promise<Observations> {
  const options = { ...given, skipMissing: given.skipMissing ?? true };
  let table = await readDataTable(source, options);
  const isCounted = companions.counts === undefined && isTableOfCounts(table);
  const names = isCounted ? { ...companions, counts: '2' } : companions;
  if (isCounted) table = { ...table, wanted: '1' };
  const own = findColumn(table, table.wanted, undefined).column;
  const { cellAt, errorAt, ...found } = columnOf(table, options);
  function cellsOf(name: string | undefined): Cell[] | undefined {
    if (name === undefined) return undefined;
    const { column } = findColumn(table, name, undefined);
    if (column === own)
      throw new InputError(
        `${describeValue(name)} is ${found.description}, which is being fitted. Name another column.`,
      );
    return found.values.map((_, at) => cellAt(at, column));
  }
  function refuse(cell: Cell, problem: string): never {
    throw cellError(table, cell, `${cell.text ? describeValue(cell.text) : 'the empty cell'} ${problem}`);
  }
  const tallies = cellsOf(names.counts);
  const reader = tallies && quantityReader(table, tallies, options);
  const counts = tallies?.map((cell) => {
    const count = reader?.read(cell) as number;
    return Number.isSafeInteger(count) && count >= 0 && !reader?.isMeasured
      ? count
      : refuse(cell, 'is no count. Write how often the value occurred.');
  });
  if (isCounted && tallies && counts) {
    const total = formatCount(counts.reduce((sum, count) => sum + count, 0));
    options.notify(
      `"${table.path}" was read as a table of counts: ${describeColumn(1, tallies[0].heading)} says how often each value occurred, ${total} times in all. To fit that column itself, name it.`,
    );
  }
  const censored = cellsOf(names.censored)?.map(
    (cell) =>
      TRUE.test(cell.text) ||
      (cell.text !== '' &&
        !FALSE.test(cell.text) &&
        refuse(cell, 'does not say whether the value was cut short. Write yes or no, or 1 or 0.')),
  );
  // "Sales" and "sales" are one group, under its first spelling.
  const spellings = new Map<string, string>();
  const by = cellsOf(names.by)?.map(({ text }) => {
    const name = text.normalize().replace(/\s+/g, ' ') || '(empty)';
    const key = name.length > 1 ? name.toLowerCase() : name;
    if (!spellings.has(key)) spellings.set(key, name);
    return spellings.get(key) as string;
  });
  const clocks = cellsOf(names.time);
  if (clocks && !(found.areDates && found.values.every((time) => time % TIME_UNITS.days === 0)))
    throw new InputError(
      `A column of times goes with one of dates alone, which ${found.description} is not.`,
    );
  const timeOf = durationReader(table, [], { clock: 'h:mm' });
  for (const [at, cell] of clocks?.entries() ?? []) found.values[at] += timeOf(cell);
  return { ...found, counts, censored, by };
}
