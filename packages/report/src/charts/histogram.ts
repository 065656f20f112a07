import { areaY, lineY, rectY, ruleY } from '@observablehq/plot';
import { formatCount } from '@samedice/base';
import type { OutputStatistics } from '@samedice/sim';
import type { Histogram } from '@samedice/stats/risk';
import type { Column, Study } from '../study.ts';
import { SHARES, shown } from '../words.ts';
import { numberAxis, wholeTicks } from './axes.ts';
import { draw, figure, STROKES } from './figure.ts';
import { strokeKey } from './rows.ts';

const MOST_BINS = 200;

/** The corners of the outline of the bars, as shares, with the bins merged into ones `width` wide. */
function outline(histogram: Histogram, width: number, replications: number): { x: number; y: number }[] {
  const merged = new Map<number, number>();
  for (const [bin, count] of histogram.counts.entries()) {
    const left = width * Math.floor((histogram.start + bin * histogram.width) / width);
    merged.set(left, (merged.get(left) ?? 0) + count);
  }
  const tops = [...merged].flatMap(([left, count]) =>
    [left, left + width].map((x) => ({ x, y: count / replications })),
  );
  return [{ ...tops[0], y: 0 }, ...tops, { ...tops[tops.length - 1], y: 0 }];
}

/** The whole numbers that it holds, each with its count. Undefined unless they add up to its mean, and so are the very values. */
function wholeValues(
  { start, width, counts }: Histogram,
  { mean, uncontrolled }: OutputStatistics,
  replications: number,
): [value: number, count: number][] | undefined {
  const held = counts.flatMap((count, bin): [number, number][] =>
    count > 0 ? [[start + bin * width, count]] : [],
  );
  const gap =
    held.reduce((sum, [value, count]) => sum + (value * count) / replications, 0) -
    (uncontrolled?.mean ?? mean);
  return width === 1 && Math.abs(gap) < 1e-9 ? held : undefined;
}

/** How one output is spread under the featured policies. Undefined if the result has no histogram of it. */
export function histogramChart(document: Document, study: Study, column: Column): Element | undefined {
  const drawn = study.featured.flatMap((policy) => {
    const { histogram } = column.cell(policy);
    return histogram?.counts.length ? [{ policy, histogram }] : [];
  });
  if (drawn.length === 0) return undefined;
  // Widths are powers of two, so the bins of a narrower histogram nest in those of a wider one.
  const width = Math.max(
    ...drawn.map(
      ({ histogram }) =>
        histogram.width * 2 ** Math.max(0, Math.ceil(Math.log2(histogram.counts.length / MOST_BINS))),
    ),
  );
  const { words, result } = study;
  const notation = words.notation(column.name);
  const wholes = drawn.map(({ histogram, policy }) =>
    wholeValues(histogram, column.cell(policy), result.replications),
  );
  const isWhole = wholes.every(Boolean);
  const outlines = drawn.map(({ histogram }) => outline(histogram, width, result.replications));
  const side = 0.8 / drawn.length;
  const bars = wholes.map((held = [], at) =>
    rectY(held, {
      x1: ([value]) => value - 0.4 + at * side,
      x2: ([value]) => value - 0.4 + (at + 1) * side,
      y: ([, count]) => count / result.replications,
      fill: STROKES[at].stroke,
      fillOpacity: at === 0 ? 0.9 : 0.5,
    }),
  );
  const steps = [
    areaY(outlines[0], { x: 'x', y1: 0, y2: 'y', fill: STROKES[0].stroke, fillOpacity: 0.18 }),
    ...outlines.map((corners, index) => lineY(corners, { x: 'x', y: 'y', ...STROKES[index] })),
  ];
  const chart = draw(document, {
    x: numberAxis(shown(words.title(column.name)), notation, {
      grid: false,
      ...(isWhole && { choose: wholeTicks }),
    }),
    y: numberAxis('share of outcomes', SHARES, { inset: 0 }),
    marks: [...(isWhole ? bars : steps), ruleY([0])],
  });
  const infinite = drawn.reduce((sum, { histogram }) => sum + histogram.below + histogram.above, 0);
  const key =
    drawn.length > 1
      ? [
          strokeKey(
            document,
            drawn.map(({ policy }) => study.label(policy)),
          ),
        ]
      : [];
  const bins = isWhole ? '' : `, in bins ${words.gap(column.name, width, 3)} wide`;
  const whose =
    drawn.length === 1 && study.policies.length > 1 ? ` under ${study.label(drawn[0].policy)}` : '';
  const missing = infinite > 0 ? ` Not drawn: ${formatCount(infinite)} infinite values.` : '';
  return figure(
    document,
    [chart, ...key],
    `The spread of ${shown(words.inSentence(column.name))} over single replications${whose}${bins}.${missing}`,
  );
}
