import { type Markish, rect, ruleX, ruleY } from '@observablehq/plot';
import { capitalised } from '@samedice/base';
import {
  ABOUT_INDICES,
  ABOUT_TORNADO,
  type Influence,
  influenceByOutput,
  influenceVerdict,
  type OutputInfluence,
} from '@samedice/decisions';
import { numberAxis } from '../charts/axes.ts';
import { BLUE, figure, intervalOf, VERMILION } from '../charts/figure.ts';
import { rowChart } from '../charts/rows.ts';
import { columns } from '../sections/section.ts';
import { counted, estimateText, meanTitle, PLAIN, SHARES, shown } from '../words.ts';
import { aboutIntervals, type MethodView, policyName, type ViewTable } from './view.ts';

const MOST_BARS = 20;

function tornadoChart(
  document: Document,
  { name, bars, centre, words }: OutputInfluence,
): Element | undefined {
  const drawn = bars
    .filter(({ low, high }) => [low.mean, high.mean].every(Number.isFinite))
    .slice(0, MOST_BARS);
  if (drawn.length === 0 || !centre || !Number.isFinite(centre.mean)) return undefined;
  const axis = numberAxis(meanTitle(words, name), words.notation(name));
  const chart = rowChart(
    document,
    drawn.map(({ field }) => shown(field)),
    axis,
    (y) => {
      // Both ends may lie on one side, so each has half the height.
      const half = (end: 'low' | 'high', height: number, fill: string): Markish =>
        rect(drawn, {
          x1: () => centre.mean,
          x2: (bar) => bar[end].mean,
          y1: (_, row) => y(row),
          y2: (_, row) => y(row) + height,
          fill,
        });
      return [half('low', -8, BLUE), half('high', 8, VERMILION), ruleX([centre.mean])];
    },
  );
  return figure(
    document,
    [chart],
    `${capitalised(shown(words.meanOf(name)))} with each param at its 10% quantile (upper bar) and its 90% quantile (lower bar). The line has all at their medians.`,
  );
}

function indexChart(document: Document, { name, indices, words }: OutputInfluence): Element | undefined {
  const drawn = indices.filter(({ total }) => Number.isFinite(total.mean)).slice(0, MOST_BARS);
  if (drawn.length === 0) return undefined;
  const chart = rowChart(
    document,
    drawn.map(({ field }) => shown(field)),
    numberAxis('share of the variance', SHARES),
    (y) => {
      const bar = {
        x1: () => 0,
        y1: (_: unknown, row: number) => y(row) - 7,
        y2: (_: unknown, row: number) => y(row) + 7,
        fill: BLUE,
      };
      return [
        rect(drawn, { ...bar, x2: ({ total }) => total.mean, fillOpacity: 0.3 }),
        rect(drawn, { ...bar, x2: ({ first }) => Math.max(0, first.mean) }),
        ruleY(
          drawn.flatMap(({ total }) => intervalOf(total)),
          { y: (_, row) => y(row), x1: 'low', x2: 'high' },
        ),
      ];
    },
  );
  return figure(
    document,
    [chart],
    `The share of the variance of ${shown(words.inSentence(name))} that each source causes alone (dark), and with its interactions (pale, with its interval).`,
  );
}

function tablesOf({ name: output, indices, bars, words }: OutputInfluence, about: string): ViewTable[] {
  const [name, notation] = [words.inSentence(output), words.notation(output)];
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
      title: `How far each param moves ${words.title(output, name)}`,
      header: ['Param', 'From', 'To', 'Mean at the first', 'Mean at the second', 'Swing'],
      rows: bars.map(({ field, from, to, low, high, text }) => [
        field,
        ...[from, to].map((value) => PLAIN.value(value, 4)),
        ...[low, high].map((end) =>
          end.halfWidth ? estimateText(end, undefined, notation) : notation.value(end.mean, 5),
        ),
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
    question: `${lead.words.inSentence(lead.name)} under ${policyName(policy)}, ${counted(replications, 'replication')}`,
    conclusions: influenceVerdict(lead, replications),
    warnings,
    premises: { held: policy },
    chart: (document) => columns(document, [tornadoChart(document, lead), indexChart(document, lead)]),
    tables: varied.flatMap((output) => tablesOf(output, aboutIntervals(experiment))),
  };
}
