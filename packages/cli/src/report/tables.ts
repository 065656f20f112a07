import {
  formatDoubted,
  formatRatio,
  formatRounded,
  formatSignificant,
  supportedDecimals,
} from '@samedice/base';
import {
  type Comparison,
  type Estimate,
  fieldNames,
  judgedOutputs,
  type Result,
  standingOfPolicy,
} from '@samedice/sim';
import { type Column, tableLines } from '../terminal/table.ts';
import type { Colours } from '../terminal/terminal.ts';
import type { Ranking } from './ranking.ts';
import { label, type Series } from './series.ts';

/** Two columns that line up at the ± between them. */
export function estimateColumns(title: string, estimates: readonly (readonly string[])[]): Column[] {
  return [
    { title, cells: estimates.map(([mean]) => mean), gap: '   ' },
    {
      title: '',
      cells: estimates.map(([, halfWidth]) => (halfWidth ? `± ${halfWidth}` : '')),
      left: true,
      gap: ' ',
    },
  ];
}

/** A policy, and its name if it has one. */
export interface Listed {
  readonly policy: object;
  readonly name?: string;
}

export function policyColumns(listed: readonly Listed[]): Column[] {
  const shown = listed.map(({ policy }) => new Map(Object.entries(policy)));
  const names = listed.map(({ name }) => label(name));
  return [
    ...(names.some(Boolean) ? [{ title: 'name', cells: names, left: true }] : []),
    ...fieldNames(listed.map(({ policy }) => policy)).map((field) => ({
      title: label(field),
      cells: shown.map((fields) => label(fields.get(field))),
      left: shown.some((fields) => typeof fields.get(field) !== 'number'),
    })),
  ];
}

/** No column unless something beyond common random numbers reduced the variance. */
function gainColumns(estimates: readonly (Estimate | undefined)[]): Column[] {
  const cells = estimates.map((estimate) => (estimate?.gain === undefined ? '' : formatRatio(estimate.gain)));
  return cells.some(Boolean) ? [{ title: 'gain', cells }] : [];
}

/** For each policy in `rows`, its interval against the best of the others. */
export function comparisonTable(
  policies: readonly Listed[],
  { intervals, contenders }: Comparison,
  rows: readonly number[],
  colours: Colours,
): string[] {
  const widths = rows
    .map((index) => intervals[index].high - intervals[index].low)
    .filter((width) => width > 0 && Number.isFinite(width));
  const decimals = supportedDecimals(
    widths.reduce((least, width) => Math.min(least, width), widths[0] ?? 1) / 2,
  );
  const ends = (end: 'low' | 'high'): string[] =>
    rows.map((index) =>
      Number.isFinite(intervals[index][end]) ? formatRounded(intervals[index][end], decimals) : '?',
    );
  const open = new Set(contenders);
  return tableLines(
    [
      ...policyColumns(rows.map((index) => policies[index])),
      { title: 'minus the best other', cells: ends('low'), gap: '   ' },
      { title: '', cells: ends('high').map((high) => `to ${high}`), gap: ' ', left: true },
      { title: '', cells: rows.map((index) => (open.has(index) ? 'may be the best' : '')), left: true },
    ],
    colours,
  );
}

/** For a run of one policy: a row for each output. */
export function outputTable(series: readonly Series[], colours: Colours): string[] {
  const cells = series.map(({ statistics }) => statistics[0]);
  return tableLines(
    [
      { title: 'output', cells: series.map(({ name }) => name), left: true },
      ...estimateColumns(
        'mean',
        series.map(({ statistics, warning }) => formatDoubted(statistics[0], warning('means', 0))),
      ),
      ...gainColumns(cells),
      {
        title: 'std dev',
        cells: cells.map(({ variance }) => formatSignificant(variance && Math.sqrt(variance), 3)),
        gap: '   ',
      },
      { title: 'min', cells: cells.map(({ min }) => formatSignificant(min, 6)), gap: '   ' },
      { title: 'max', cells: cells.map(({ max }) => formatSignificant(max, 6)), gap: '   ' },
    ],
    colours,
  );
}

/** The means of some outputs, side by side. */
export function meanColumns(series: readonly Series[], rows: readonly number[]): Column[] {
  return series.flatMap(({ name, statistics, warning }) =>
    estimateColumns(
      name,
      rows.map((index) => formatDoubted(statistics[index], warning('means', index))),
    ),
  );
}

/** Under constraints or two objectives: a row for each policy, with what it is judged by and where it stands. */
export function standingTable(
  result: Result,
  series: readonly Series[],
  rows: readonly number[],
  colours: Colours,
): string[] {
  const judged = judgedOutputs(result).flatMap((output) =>
    series.filter(({ name }) => name === label(output)),
  );
  if (!result.choice && !result.frontier) return [];
  const [titles, ...lines] = tableLines(
    [
      ...policyColumns(rows.map((index) => result.policies[index])),
      ...meanColumns(judged, rows),
      { title: '', cells: rows.map((index) => standingOfPolicy(result, index)), left: true, gap: '   ' },
    ],
    colours,
  );
  return [
    titles,
    ...lines.map((line, row) =>
      rows[row] === result.best?.index ? colours.bold(colours.green(line)) : line,
    ),
  ];
}

/** For one output: a row for each policy. */
export function policyTable(
  policies: readonly Listed[],
  { name, statistics, differences, warning }: Series,
  { rows, marks }: Ranking,
  colours: Colours,
): string[] {
  const gaps = rows.map((index) => differences[index]);
  const [titles, ...lines] = tableLines(
    [
      ...policyColumns(rows.map((index) => policies[index])),
      ...estimateColumns(
        name,
        rows.map((index) => formatDoubted(statistics[index], warning('means', index))),
      ),
      ...gainColumns(rows.map((index) => statistics[index])),
      ...estimateColumns(
        'difference',
        gaps.map((gap, row) => (gap ? formatDoubted(gap, warning('differences', rows[row])) : ['baseline'])),
      ),
      { title: 'variance ratio', cells: gaps.map((gap) => (gap ? formatRatio(gap.varianceRatio) : '')) },
      ...gainColumns(gaps),
      {
        title: '',
        cells: rows.map((index) => (marks.has(index) ? `* ${marks.get(index)}` : '')),
        left: true,
      },
    ],
    colours,
  );
  return [
    titles,
    ...lines.map((line, row) => (marks.get(rows[row]) === 'best' ? colours.bold(colours.green(line)) : line)),
  ];
}
