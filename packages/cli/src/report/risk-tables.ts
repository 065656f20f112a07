import { formatCount, type Notation } from '@samedice/base';
import { figureTexts, type Histogram, riskFigures } from '@samedice/stats/risk';
import { tableLines } from '../terminal/table.ts';
import type { Colours } from '../terminal/terminal.ts';
import type { Series } from './series.ts';
import { type Listed, policyColumns } from './tables.ts';

const LONGEST_BAR = 40;

/** A row for each measure of one output and each of the policies in `rows`. Empty if there is no measure. */
export function riskTable(
  policies: readonly Listed[],
  { title, notation, statistics }: Pick<Series, 'title' | 'notation' | 'statistics'>,
  rows: readonly number[],
  colours: Colours,
): string[] {
  const measures = rows.map((index) => riskFigures(statistics[index]));
  const lines = measures[0].flatMap((_, at) => rows.map((index, row) => ({ index, ...measures[row][at] })));
  if (lines.length === 0) return [];
  const texts = lines.map((line) => figureTexts(line, notation));
  return tableLines(
    [
      {
        title,
        cells: lines.map((line, row) => (row % rows.length === 0 ? line.label : '')),
        left: true,
      },
      ...(policies.length > 1 ? policyColumns(lines.map(({ index }) => policies[index])) : []),
      { title: 'estimate', cells: texts.map(([value]) => value), gap: '   ' },
      { title: 'interval', cells: texts.map(([, interval]) => interval), gap: '   ', left: true },
    ],
    colours,
  );
}

export function histogramLines(
  { start, width, counts, below, above }: Histogram,
  notation: Notation,
  colours: Colours,
): string[] {
  const bins = [
    ...(below ? [{ from: '-Infinity', count: below }] : []),
    ...counts.map((count, at) => ({ from: notation.value(start + at * width, 15), count })),
    ...(above ? [{ from: 'Infinity', count: above }] : []),
  ];
  const tallest = Math.max(...bins.map(({ count }) => count));
  const bar = (count: number): string => '█'.repeat(Math.round((LONGEST_BAR * count) / tallest));
  return tableLines(
    [
      { title: 'from', cells: bins.map(({ from }) => from) },
      { title: 'count', cells: bins.map(({ count }) => formatCount(count)) },
      { title: '', cells: bins.map(({ count }) => bar(count) && colours.cyan(bar(count))), left: true },
    ],
    colours,
  );
}
