import { barX, ruleY, text } from '@observablehq/plot';
import type { Span } from '@samedice/decisions';
import { shown } from '../words.ts';
import { numberAxis, widthOf } from './axes.ts';
import { BLUE, draw, figure, VERMILION } from './figure.ts';

const MOST_ROWS = 60;
const ROW = 20;
const WIDTH = 720;
const CHARACTER = 6.5;

/** A row for each process, along the clock. */
export function timelineChart(document: Document, all: readonly Span[]): Element | undefined {
  const names = [...new Set(all.map(({ row }) => row))];
  const rows = names.slice(0, MOST_ROWS);
  const spans = all.filter(({ row, from, to }) => to > from && rows.includes(row));
  if (spans.length === 0) return undefined;
  const start = spans.reduce((least, { from }) => Math.min(least, from), Infinity);
  const end = spans.reduce((most, { to }) => Math.max(most, to), -Infinity);
  const marginLeft = 14 + widthOf(rows.map((row) => shown(row, 50)));
  const of = (kind: Span['kind']): Span[] => spans.filter((span) => span.kind === kind);
  const along = { x1: 'from', x2: 'to', y: 'row' };
  const bar = { ...along, insetTop: 2, insetBottom: 2, insetRight: 0.5 };
  const labelled = of('holds').filter(
    ({ from, to, at = '' }) =>
      ((to - from) / (end - start)) * (WIDTH - marginLeft) > CHARACTER * (at.length + 1),
  );
  const chart = draw(document, {
    width: WIDTH,
    height: 66 + ROW * rows.length,
    marginLeft,
    x: numberAxis('time'),
    y: { type: 'band', domain: rows, label: null, tickSize: 0, tickFormat: (row: string) => shown(row, 50) },
    marks: [
      ruleY(of('waits'), { ...along, stroke: 'grey', strokeWidth: 1.5 }),
      barX(of('holds'), { ...bar, fill: BLUE }),
      barX(of('queues'), { ...bar, insetTop: 6, insetBottom: 6, fill: VERMILION }),
      barX(of('is down'), { ...bar, fill: 'black' }),
      text(labelled, {
        x: ({ from, to }: Span) => (from + to) / 2,
        y: 'row',
        text: 'at',
        fill: 'white',
        fontSize: 11,
      }),
    ],
  });
  chart.setAttribute('style', 'max-width: none');
  const some = rows.length < names.length ? ` The first ${MOST_ROWS} of ${names.length} rows are shown.` : '';
  const down = of('is down').length > 0 ? ' A black bar is a breakdown.' : '';
  return figure(
    document,
    [chart],
    `A thick blue bar is a resource that is held, a thin orange one a queue, and a grey line any other wait.${down} Only processes with an event in this stretch have a row.${some}`,
  );
}
