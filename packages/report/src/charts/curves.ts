import { areaY, dot, lineY, type Markish, ruleY, type ScaleOptions } from '@observablehq/plot';
import type { Landscape } from '../landscape.ts';
import type { Output, Study } from '../study.ts';
import { percent, shown } from '../words.ts';
import {
  draw,
  figure,
  type Interval,
  intervalOf,
  STROKES,
  strokeKey,
  TICKS,
  tick,
  VERMILION,
} from './figure.ts';

type Point = Interval & { readonly x: number };

const MOST_ELEMENTS = 200;
const MOST_DOTS = 40;

/** A line through the means, within the band of their intervals. */
export function band(points: readonly Point[], style: (typeof STROKES)[number] = STROKES[0]): Markish[] {
  return [
    areaY(points, { x: 'x', y1: 'low', y2: 'high', fill: style.stroke, fillOpacity: 0.18 }),
    lineY(points, { x: 'x', y: 'mean', ...style }),
    points.length <= MOST_DOTS ? dot(points, { x: 'x', y: 'mean', fill: style.stroke, r: 2 }) : null,
  ];
}

export function valueScale(label: string): ScaleOptions {
  return { ...TICKS, grid: true, inset: 6, label, labelArrow: false };
}

function bandNote({ result }: Study): string {
  return `with ${percent(result.experiment.confidence)} intervals as a band`;
}

/** The lead output along one numeric field. */
export function responseChart(document: Document, study: Study, { axes, members }: Landscape): Element {
  const { lead, policies, leader, rivals } = study;
  const [{ field }] = axes;
  const points = members
    .flatMap((policy) =>
      intervalOf(lead.cell(policy)).map((at) => ({ ...at, policy, x: policies[policy][field] as number })),
    )
    .sort((a, b) => a.x - b.x);
  const place = { x: 'x', y: 'mean' };
  return draw(document, {
    height: 280,
    x: { ...TICKS, label: shown(field, 30) },
    y: valueScale(`mean ${shown(lead.name, 30)}`),
    marks: [
      ...band(points),
      dot(
        points.filter(({ policy }) => rivals?.has(policy)),
        { ...place, fill: 'white', stroke: 'black', strokeWidth: 0.8, r: 3 },
      ),
      dot(
        points.filter(({ policy }) => policy === leader),
        { ...place, symbol: 'star', fill: VERMILION, r: 6 },
      ),
    ],
  });
}

/** The means of an array output, element by element, for the featured policies. */
export function profileChart(
  document: Document,
  study: Study,
  { name, columns }: Output,
): Element | undefined {
  const step = Math.ceil(columns.length / MOST_ELEMENTS);
  const lines = study.featured.map((policy) =>
    columns.flatMap((column, x) =>
      x % step ? [] : intervalOf(column.cell(policy)).map((at) => ({ ...at, x })),
    ),
  );
  if (lines.flat().length === 0) return undefined;
  const chart = draw(document, {
    x: { ...TICKS, ticks: Math.min(5, columns.length - 1) || 1, inset: 8, label: 'element' },
    y: valueScale(`mean ${shown(name, 30)}`),
    marks: lines.flatMap((points, index) => band(points, STROKES[index])),
  });
  const which = step === 1 ? 'each element' : `one element in ${step}`;
  const key = strokeKey(study.featured.map(study.label));
  return figure(document, [chart], `The mean of ${which} of ${shown(name)}, ${bandNote(study)}.${key}`);
}

/** How the first featured policy's mean, and its difference from the baseline, settled. */
export function convergenceCharts(document: Document, study: Study): Element[] {
  const { replications = [], series = [] } = study.result.convergence ?? {};
  const traced = series.find(({ index }) => index === study.featured[0]) ?? series[0];
  if (!traced || replications.length < 2) return [];
  const every = Math.ceil(replications.length / 5);
  const ticks = replications.filter((count, at) => at % every === 0 && Number.isInteger(Math.log2(count)));
  const name = shown(traced.output, 30);

  function chart(
    trace: Pick<typeof traced, 'mean' | 'halfWidth'>,
    label: string,
    caption: string,
    zero: boolean,
  ): Element[] {
    const points = replications.flatMap((x, at) =>
      intervalOf({ mean: trace.mean[at], halfWidth: trace.halfWidth[at] }).map((interval) => ({
        ...interval,
        x,
      })),
    );
    if (points.length < 2) return [];
    const drawn = draw(document, {
      x: {
        type: 'log',
        base: 2,
        ticks,
        tickFormat: (count) => tick(Number(count.toPrecision(count < 1e6 ? 6 : 2))),
        label: 'replications',
      },
      y: valueScale(label),
      marks: [zero ? ruleY([0]) : null, ...band(points)],
    });
    return [figure(document, [drawn], `${caption} as replications were added, ${bandNote(study)}.`)];
  }

  const whose = study.policies.length > 1 ? ` of ${study.label(traced.index)}` : '';
  const compared = traced.difference ? traced : series.find(({ difference }) => difference);
  const pair = compared && `${study.label(compared.index)} minus the baseline`;
  return [
    ...chart(traced, `mean ${name}`, `Mean ${name}${whose}`, false),
    ...(compared?.difference ? chart(compared.difference, `difference in ${name}`, `${pair},`, true) : []),
  ];
}
