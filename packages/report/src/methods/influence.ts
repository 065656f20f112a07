import { barX, type PlotOptions, ruleX, ruleY } from '@observablehq/plot';
import { formatSignificant } from '@samedice/base';
import {
  ABOUT_INDICES,
  ABOUT_TORNADO,
  type Influence,
  influenceByOutput,
  influenceVerdict,
  type OutputInfluence,
} from '@samedice/decisions';
import { BLUE, draw, figure, intervalOf, marginFor, TICKS, VERMILION } from '../charts/figure.ts';
import { columns } from '../sections/section.ts';
import { counted, estimateText, LONGEST_LABEL, shown } from '../words.ts';
import { aboutIntervals, type MethodView, policyName, type ViewTable } from './view.ts';

const MOST_BARS = 20;

function byField(fields: readonly string[]): PlotOptions {
  const tickFormat = (field: string): string => shown(field, LONGEST_LABEL);
  return {
    height: 56 + 26 * fields.length,
    marginTop: 10,
    marginLeft: marginFor(fields.map(tickFormat)),
    y: { type: 'band', domain: fields, tickFormat, label: null, tickSize: 0, padding: 0.25 },
  };
}

function tornadoChart(document: Document, { name, bars, centre }: OutputInfluence): Element | undefined {
  const drawn = bars
    .filter(({ low, high }) => [low.mean, high.mean].every(Number.isFinite))
    .slice(0, MOST_BARS);
  if (drawn.length === 0 || !centre || !Number.isFinite(centre.mean)) return undefined;
  // Both ends may lie on one side, so each has half the height.
  const half = (end: 'low' | 'high'): ReturnType<typeof barX> =>
    barX(drawn, {
      ...{ y: 'field', x1: centre.mean, x2: (bar) => bar[end].mean },
      ...(end === 'low' ? { fill: BLUE, insetBottom: 9 } : { fill: VERMILION, insetTop: 9 }),
    });
  const chart = draw(document, {
    ...byField(drawn.map(({ field }) => field)),
    x: { ...TICKS, grid: true, inset: 8, label: `mean ${shown(name, 30)}` },
    marks: [half('low'), half('high'), ruleX([centre.mean])],
  });
  return figure(
    document,
    [chart],
    `Mean ${shown(name)} with each param at its 10% quantile (upper bar) and its 90% quantile (lower bar). The line has all at their medians.`,
  );
}

function indexChart(document: Document, { name, indices }: OutputInfluence): Element | undefined {
  const drawn = indices.filter(({ total }) => Number.isFinite(total.mean)).slice(0, MOST_BARS);
  if (drawn.length === 0) return undefined;
  const chart = draw(document, {
    ...byField(drawn.map(({ field }) => field)),
    x: { ...TICKS, grid: true, label: `share of the variance of ${shown(name, 30)}` },
    marks: [
      barX(drawn, { y: 'field', x: ({ total }) => total.mean, fill: BLUE, fillOpacity: 0.3 }),
      barX(drawn, { y: 'field', x: ({ first }) => Math.max(0, first.mean), fill: BLUE }),
      ruleY(
        drawn.flatMap(({ field, total }) => intervalOf(total).map((ends) => ({ ...ends, field }))),
        { y: 'field', x1: 'low', x2: 'high' },
      ),
    ],
  });
  return figure(
    document,
    [chart],
    `The share of the variance of ${shown(name)} that each source causes alone (dark), and with its interactions (pale, with its interval).`,
  );
}

function tablesOf({ name, indices, bars }: OutputInfluence, about: string): ViewTable[] {
  const joined = (parts: readonly string[]): string => parts.filter(Boolean).join(' ±\u00a0');
  return [
    {
      title: `Where the variance of ${name} comes from`,
      header: ['Source', 'Alone', 'In all'],
      rows: indices
        .filter(({ total }) => Number.isFinite(total.mean))
        .map(({ field, texts }) => [field, ...texts.map(joined)]),
      remark: `${ABOUT_INDICES} ${about}`,
    },
    {
      title: `How far each param moves ${name}`,
      header: ['Param', 'From', 'To', 'Mean at the first', 'Mean at the second', 'Swing'],
      rows: bars.map(({ field, from, to, low, high, text }) => [
        field,
        ...[from, to].map((value) => formatSignificant(value, 4)),
        ...[low, high].map((end) => (end.halfWidth ? estimateText(end) : formatSignificant(end.mean, 5))),
        joined(text),
      ]),
      remark: ABOUT_TORNADO,
    },
  ];
}

export function influenceView(influence: Influence): MethodView {
  const { policy, replications, warnings, experiment } = influence;
  const outputs = influenceByOutput(influence);
  const varied = outputs.filter(({ overall }) => overall.variance > 0);
  const [lead = outputs[0]] = varied;
  return {
    question: `${lead.name} under ${policyName(policy)}, ${counted(replications, 'replication')}`,
    conclusions: influenceVerdict(lead, replications),
    warnings,
    chart: (document) => columns(document, [tornadoChart(document, lead), indexChart(document, lead)]),
    tables: varied.flatMap((output) => tablesOf(output, aboutIntervals(experiment))),
  };
}
