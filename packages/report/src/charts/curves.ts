import { areaY, dot, lineY, type Markish } from '@observablehq/plot';
import type { Landscape } from '../landscape.ts';
import type { Study } from '../study.ts';
import { meanTitle, PLAIN, shown } from '../words.ts';
import { numberAxis, wholeTicks } from './axes.ts';
import { CROSS, draw, type Interval, intervalOf, RING, STAR, STROKES } from './figure.ts';

export type Point = Interval & { readonly x: number };
export type Range = readonly [low: number, high: number];

const MOST_DOTS = 40;

/** A line through the means, within the band of their intervals. */
export function band(points: readonly Point[], style: (typeof STROKES)[number] = STROKES[0]): Markish[] {
  return [
    areaY(points, { x: 'x', y1: 'low', y2: 'high', fill: style.stroke, fillOpacity: 0.18 }),
    lineY(points, { x: 'x', y: 'mean', ...style }),
    points.length <= MOST_DOTS ? dot(points, { x: 'x', y: 'mean', fill: style.stroke, r: 2 }) : null,
  ];
}

/** The lead output along one numeric field. */
export function responseChart(
  document: Document,
  study: Study,
  { axes, members }: Landscape,
  domain?: Range,
): Element {
  const { lead, policies, leader, rivals, words, result } = study;
  const [{ field, levels }] = axes;
  const points = members
    .flatMap((policy) =>
      intervalOf(lead.cell(policy)).map((at) => ({ ...at, policy, x: policies[policy][field] as number })),
    )
    .sort((a, b) => a.x - b.x);
  const marked = (test: (policy: number) => boolean | undefined, style: object): Markish =>
    dot(
      points.filter(({ policy }) => test(policy)),
      { x: 'x', y: 'mean', ...style },
    );
  return draw(document, {
    height: 280,
    x: numberAxis(shown(field), PLAIN, {
      grid: false,
      ...(levels.every(Number.isInteger) && { choose: wholeTicks }),
    }),
    y: numberAxis(meanTitle(words, lead.name), words.notation(lead.name), { domain }),
    marks: [
      ...band(points),
      marked((policy) => result.policies[policy].feasibility === 'infeasible', { ...CROSS, stroke: 'black' }),
      marked((policy) => rivals?.has(policy), RING),
      marked((policy) => policy === leader, STAR),
    ],
  });
}
