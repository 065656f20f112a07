// An array output along its axis. Shading is always the spread of outcomes, and never the error of a mean.

import { areaY, dot, lineY, rect, ruleX } from '@observablehq/plot';
import { evenlyAmong, positionOn } from '@samedice/sim';
import { type Outcomes, outcomesOf } from '../outcomes.ts';
import type { Column, Output, Study } from '../study.ts';
import { meanTitle, percent, sentences, shown } from '../words.ts';
import { elementAxis, numberAxis } from './axes.ts';
import type { Point, Range } from './curves.ts';
import { BLUE, draw, figure, intervalOf, STROKES, VERMILION } from './figure.ts';
import { chartedRows, rowChart, strokeKey } from './rows.ts';

const MOST_POINTS = 200;
const MOST_WHISKERS = 24;
const OUTER = { fill: BLUE, fillOpacity: 0.15 };
const INNER = { fill: BLUE, fillOpacity: 0.28 };

export type Fan = readonly (Outcomes & { readonly x: number; readonly mean: number })[];

/** Empty if the run did not follow this policy's outcomes. */
export function fanOf(study: Study, { name, columns }: Output, policy: number): Fan {
  const { axis = {} } = study.words.about(name);
  return columns.flatMap((column, element) => {
    const outcomes = outcomesOf(study, column, policy);
    return outcomes ? { ...outcomes, x: positionOn(axis, element), mean: column.cell(policy).mean } : [];
  });
}

/** Holds every fan and its mean. */
export function rangeOfFans(fans: readonly Fan[]): Range {
  const values = fans
    .flat()
    .flatMap(({ least, most, mean }) => [least, most, mean])
    .filter(Number.isFinite);
  return [Math.min(...values), Math.max(...values)];
}

export function fanChart(
  document: Document,
  { words }: Study,
  { name }: Output,
  fan: Fan,
  domain: Range,
  width?: number,
): Element {
  return draw(document, {
    width,
    x: elementAxis(words.about(name).axis ?? {}),
    y: numberAxis(shown(words.title(name)), words.notation(name), { domain, inset: 2 }),
    marks: [
      areaY(fan, { x: 'x', y1: 'least', y2: 'most', ...OUTER }),
      areaY(fan, { x: 'x', y1: 'lower', y2: 'upper', ...INNER }),
      lineY(fan, { x: 'x', y: 'median', stroke: BLUE, strokeWidth: 2.5 }),
      lineY(fan, { x: 'x', y: 'mean', ...STROKES[1] }),
    ],
  });
}

/** The medians of several policies, in one picture. */
export function mediansChart(
  document: Document,
  { words, label }: Study,
  { name }: Output,
  fans: ReadonlyMap<number, Fan>,
  domain: Range,
): Element {
  const lines = [...fans].slice(0, STROKES.length);
  const chart = draw(document, {
    x: elementAxis(words.about(name).axis ?? {}),
    y: numberAxis(shown(words.title(name, `Median ${words.inSentence(name)}`)), words.notation(name), {
      domain,
    }),
    marks: lines.map(([, fan], at) => lineY(fan, { x: 'x', y: 'median', strokeWidth: 2, ...STROKES[at] })),
  });
  const key = strokeKey(
    document,
    lines.map(([policy]) => label(policy)),
  );
  return figure(document, [chart, key], 'The median outcome at each point: half are higher, and half lower.');
}

/** The means of some policies, in one picture, with whiskers for their errors. */
export function meansChart(
  document: Document,
  study: Study,
  { name, columns, isYesNo }: Output,
  policies: readonly number[],
  domain?: Range,
): Element | undefined {
  const { words, result, label } = study;
  const { axis = {} } = words.about(name);
  const elements = evenlyAmong([...columns.keys()], MOST_POINTS);
  const lines = policies.map((policy): Point[] =>
    elements.flatMap((at) =>
      intervalOf(columns[at].cell(policy)).map((interval) => ({ ...interval, x: positionOn(axis, at) })),
    ),
  );
  if (lines.flat().length === 0) return undefined;
  const title = isYesNo ? meanTitle(words, name) : shown(words.title(name, `Mean ${words.inSentence(name)}`));
  const chart = draw(document, {
    x: elementAxis(axis),
    y: numberAxis(title, words.notation(name), { domain }),
    marks: lines.flatMap((points, at) => [
      ruleX(evenlyAmong(points, MOST_WHISKERS), {
        x: 'x',
        y1: 'low',
        y2: 'high',
        stroke: STROKES[at].stroke,
      }),
      lineY(points, { x: 'x', y: 'mean', strokeWidth: 2, ...STROKES[at] }),
    ]),
  });
  const caption = sentences(
    `The ${isYesNo ? 'share' : 'mean'} at ${elements.length < columns.length ? 'evenly spaced points' : 'each point'}.`,
    `The whiskers are ${percent(result.experiment.confidence)} intervals: the error of the estimate, not the spread of outcomes.`,
  );
  return figure(
    document,
    study.policies.length > 1 ? [chart, strokeKey(document, policies.map(label))] : [chart],
    caption,
  );
}

/** The fan of a single output: a row for each policy. */
export function outcomesChart(document: Document, study: Study, column: Column): Element | undefined {
  const { words, label } = study;
  const [policies, remark] = chartedRows(study, study.rows);
  const rows = policies.flatMap((policy) => {
    const outcomes = outcomesOf(study, column, policy);
    return outcomes ? { ...outcomes, policy, mean: column.cell(policy).mean } : [];
  });
  if (rows.every(({ mean, median }) => mean === rows[0].mean && median === rows[0].median)) return undefined;
  const axis = numberAxis(shown(words.title(column.name)), words.notation(column.name));
  const chart = rowChart(
    document,
    rows.map(({ policy }) => label(policy)),
    axis,
    (y) => {
      const across = {
        y1: (_: unknown, row: number) => y(row) - 7,
        y2: (_: unknown, row: number) => y(row) + 7,
      };
      return [
        rect(rows, { ...across, x1: 'least', x2: 'most', ...OUTER }),
        rect(rows, { ...across, x1: 'lower', x2: 'upper', ...INNER }),
        ruleX(rows, { ...across, x: 'median', stroke: BLUE, strokeWidth: 2.5 }),
        dot(rows, { x: 'mean', y: (_, row) => y(row), symbol: 'diamond', fill: VERMILION, r: 2.5 }),
      ];
    },
  );
  return figure(
    document,
    [chart],
    `Single outcomes of ${shown(words.inSentence(column.name))}: the pale bar holds nine in ten, and the dark one half. The line is the median, and ◆ the mean. ${remark || ''}`.trim(),
  );
}
