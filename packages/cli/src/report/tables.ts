import { formatRatio } from '@samedice/base';
import {
  type Estimate,
  fieldNames,
  judgedOutputs,
  type Result,
  shortfallOf,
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

/** For each policy in `rows`, how far it is behind the leader, and how far it can be behind the truly best. */
export function comparisonTable(
  { policies, best, comparison }: Result,
  { statistics, notation }: Series,
  rows: readonly number[],
  colours: Colours,
): string[] {
  if (!best || !comparison) return [];
  const gaps = rows.map((index) =>
    shortfallOf(comparison, best, index, statistics[best.index].mean - statistics[index].mean),
  );
  const shown = notation.ofDifferences;
  const open = new Set(comparison.contenders);
  return tableLines(
    [
      ...policyColumns(rows.map((index) => policies[index])),
      {
        title: `behind the leader${shown.unit ? ` (${label(shown.unit)})` : ''}`,
        cells: gaps.map(({ estimate, reach }, row) =>
          rows[row] === best.index ? '' : shown.rounded(estimate, reach),
        ),
        gap: '   ',
      },
      {
        title: 'behind the best at most',
        cells: gaps.map(({ most, reach }) =>
          most === undefined ? '?' : most === 0 ? '0' : shown.rounded(most, reach),
        ),
        gap: '   ',
      },
      {
        title: '',
        cells: rows.map((index) => (open.has(index) ? 'may be the best' : 'ruled out')),
        left: true,
      },
    ],
    colours,
  );
}

/** For a run of one policy: a row for each output. */
export function outputTable(series: readonly Series[], colours: Colours): string[] {
  const cells = series.map(({ statistics }) => statistics[0]);
  return tableLines(
    [
      { title: 'output', cells: series.map(({ title }) => title), left: true },
      ...estimateColumns(
        'mean',
        series.map(({ statistics, warning, notation }) => notation.parts(statistics[0], warning('means', 0))),
      ),
      ...gainColumns(cells),
      {
        title: 'std dev',
        cells: cells.map(({ variance }, at) => series[at].notation.value(variance && Math.sqrt(variance), 3)),
        gap: '   ',
      },
      { title: 'min', cells: cells.map(({ min }, at) => series[at].notation.value(min, 6)), gap: '   ' },
      { title: 'max', cells: cells.map(({ max }, at) => series[at].notation.value(max, 6)), gap: '   ' },
    ],
    colours,
  );
}

/** The means of some outputs, side by side. */
export function meanColumns(series: readonly Series[], rows: readonly number[]): Column[] {
  return series.flatMap(({ title, statistics, warning, notation }) =>
    estimateColumns(
      title,
      rows.map((index) => notation.parts(statistics[index], warning('means', index))),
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
  { title, notation, statistics, differences, warning }: Series,
  { rows, marks }: Ranking,
  colours: Colours,
): string[] {
  const gaps = rows.map((index) => differences[index]);
  const [titles, ...lines] = tableLines(
    [
      ...policyColumns(rows.map((index) => policies[index])),
      ...estimateColumns(
        title,
        rows.map((index) => notation.parts(statistics[index], warning('means', index))),
      ),
      ...gainColumns(rows.map((index) => statistics[index])),
      ...estimateColumns(
        notation.ofDifferences === notation ? 'difference' : 'difference (points)',
        gaps.map((gap, row) =>
          gap ? notation.ofDifferences.parts(gap, warning('differences', rows[row])) : ['baseline'],
        ),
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
