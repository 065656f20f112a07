import { lineY, type Markish, rect, ruleX, ruleY, text } from '@observablehq/plot';
import { wrapped } from '../breaks.ts';
import type { Study } from '../study.ts';
import { CHARACTER, type ChartAxis, LINE, widthOf } from './axes.ts';
import { BLUE, draw, type Interval, STROKES, WIDTH } from './figure.ts';

/** A longer label stands above its marks, and not beside them. */
const LONGEST_BESIDE = 20;
const ROW = 20;

/** A chart with a row for each label, whose marks are placed by `y`, the middle of a row. */
export function rowChart(
  document: Document,
  labels: readonly string[],
  x: ChartAxis,
  marks: (y: (row: number) => number) => Markish[],
  width: number = WIDTH,
): Element {
  const isBeside = labels.every(({ length }) => length <= LONGEST_BESIDE + (width - WIDTH) / 30);
  const lines = labels.map((label) =>
    isBeside ? [label] : wrapped(label, Math.floor((width - 30) / CHARACTER)),
  );
  let bottom = 4;
  const middles = lines.map(({ length }) => {
    bottom += ROW + (isBeside ? 0 : LINE * length);
    return bottom - ROW / 2;
  });
  const names = {
    y: middles,
    text: lines.map((own) => own.join('\n')),
    frameAnchor: 'left',
    lineHeight: 1.2,
  } as const;
  return draw(document, {
    width,
    height: bottom + 44,
    marginTop: 4,
    marginLeft: isBeside ? 10 + widthOf(labels) : 4,
    x,
    y: { type: 'identity', axis: null },
    marks: [
      ...marks((row) => middles[row]),
      isBeside
        ? text(labels, { ...names, textAnchor: 'end', dx: -6 })
        : text(labels, {
            ...names,
            lineAnchor: 'bottom',
            dy: -9,
            fill: 'currentColor',
            stroke: 'white',
            strokeWidth: 4,
          }),
    ],
  });
}

/** As many of a study's rows as a chart has room for, and what to say if that is not all. */
export function chartedRows(
  { label }: Study,
  rows: readonly number[],
): [rows: readonly number[], remark: string | false] {
  const longest = Math.max(0, ...rows.map((policy) => label(policy).length));
  const most = longest <= LONGEST_BESIDE ? rows.length : longest * CHARACTER <= WIDTH - 30 ? 12 : 6;
  return [rows.slice(0, most), rows.length > most && `The first ${most} policies of the table are drawn.`];
}

export type Placed = Interval & { readonly y: number };

/** Bars from zero, with each interval as a line. */
export function barMarks(bars: readonly Placed[]): Markish[] {
  return [
    rect(bars, {
      x1: () => 0,
      x2: 'mean',
      y1: ({ y }) => y - 7,
      y2: ({ y }) => y + 7,
      fill: BLUE,
      fillOpacity: 0.55,
    }),
    ruleY(bars, { y: 'y', x1: 'low', x2: 'high' }),
    ruleX([0]),
  ];
}

/** Says which line is whose. */
export function strokeKey(document: Document, names: readonly string[]): Element {
  const lines = names.map((name) => wrapped(name, Math.floor((WIDTH - 50) / CHARACTER)));
  const tops = lines.map(
    (_, at) => 4 + lines.slice(0, at).reduce((sum, { length }) => sum + LINE * length + 3, 0),
  );
  return draw(document, {
    height: tops[tops.length - 1] + LINE * lines[lines.length - 1].length + 2,
    ...{ marginTop: 0, marginBottom: 0, marginLeft: 0 },
    x: { type: 'identity', axis: null },
    y: { type: 'identity', axis: null },
    marks: lines.flatMap((own, at) => [
      lineY([4, 34], { x: (end) => end, y: () => tops[at] + 6, strokeWidth: 2, ...STROKES[at] }),
      text([own.join('\n')], {
        x: () => 42,
        y: () => tops[at],
        textAnchor: 'start',
        lineAnchor: 'top',
        lineHeight: 1.2,
      }),
    ]),
  });
}
