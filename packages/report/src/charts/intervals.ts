import { dot, rect, ruleX, ruleY } from '@observablehq/plot';
import { capitalised, formatCount } from '@samedice/base';
import type { Column, Study } from '../study.ts';
import { meanTitle, percent, sentences, shown } from '../words.ts';
import { numberAxis } from './axes.ts';
import type { Range } from './curves.ts';
import { BLUE, figure, intervalOf, STAR, STROKES } from './figure.ts';
import { barMarks, chartedRows, type Placed, rowChart } from './rows.ts';

/** Means, or differences from the baseline, with their intervals. Shares are bars. Undefined if none is finite. */
export function intervalChart(
  document: Document,
  study: Study,
  column: Column,
  kind: 'cell' | 'difference',
  domain?: Range,
): Element | undefined {
  const { words, result, label } = study;
  const { name } = column;
  const [rows, remark] = chartedRows(
    study,
    study.rows.filter((policy) => intervalOf(column[kind](policy)).length > 0),
  );
  if (rows.length === 0) return undefined;
  const isMean = kind === 'cell';
  const notation = isMean ? words.notation(name) : words.notation(name).ofDifferences;
  const hasBars =
    isMean &&
    (words.about(name).format === 'percent' ||
      study.outputs.some((output) => output.isYesNo && output.columns.includes(column)));
  const bounds = isMean ? (result.constraints ?? []).filter(({ output }) => output === name) : [];
  const title = isMean
    ? meanTitle(words, name)
    : `difference in ${shown(words.inSentence(name))}${notation.unit ? ` (${notation.unit})` : ''}`;
  const chart = rowChart(
    document,
    rows.map(label),
    numberAxis(title, notation, { domain: hasBars ? undefined : domain }),
    (y) => {
      const points: Placed[] = rows.map((policy, row) => ({
        ...intervalOf(column[kind](policy))[0],
        y: y(row),
      }));
      return [
        isMean ? ruleX(bounds, { x: 'bound', ...STROKES[1] }) : ruleX([0]),
        hasBars
          ? barMarks(points)
          : [
              ruleY(points, { y: 'y', x1: 'low', x2: 'high', stroke: BLUE, strokeWidth: 2 }),
              dot(points, { y: 'y', x: 'mean', fill: BLUE, r: 3 }),
            ],
        dot(
          points.filter((_, row) => rows[row] === study.leader),
          { y: 'y', x: 'mean', ...STAR },
        ),
      ];
    },
  );
  const what =
    capitalised(shown(words.meanOf(name))) + (isMean ? '' : ` minus that of the baseline, ${label(0)}`);
  const by = column === study.lead ? '' : ` of ${shown(words.inSentence(study.lead.name))}`;
  const caption = sentences(
    `${what}, with ${percent(result.experiment.confidence)} intervals.`,
    rows.some((policy) => policy === study.leader) && `★\u00a0best estimate${by}.`,
    remark,
    bounds.length > 0 && `Dashed: ${shown(words.rules(bounds))}.`,
  );
  return figure(document, [chart], caption);
}

/** Bars from 1, where sharing random numbers gains nothing. */
export function ratioChart(document: Document, study: Study): Element | undefined {
  const [rows, remark] = chartedRows(
    study,
    study.rows.filter((policy) => study.lead.difference(policy)?.varianceRatio),
  );
  const bars = rows.flatMap((policy) => {
    const ratio = study.lead.difference(policy)?.varianceRatio;
    return ratio ? [{ policy, ratio }] : [];
  });
  if (bars.length === 0) return undefined;
  const powers = bars.map(({ ratio }) => Math.log10(ratio));
  const [low, high] = [Math.min(0, ...powers), Math.max(1, Math.ceil(Math.max(...powers)))];
  const ticks = Array.from({ length: high + 1 }, (_, power) => 10 ** power).filter(
    (_, power) => power % Math.ceil(high / 3) === 0,
  );
  const tickFormat = (ratio: number): string =>
    ratio < 1e6 ? formatCount(ratio) : ratio.toExponential().replace('+', '');
  const chart = rowChart(
    document,
    bars.map(({ policy }) => study.label(policy)),
    {
      type: 'log',
      domain: [10 ** low, 10 ** high],
      ticks,
      tickFormat,
      grid: true,
      insetRight: 10,
      label: 'variance ratio',
    },
    (y) => [
      rect(bars, {
        x1: () => 1,
        x2: 'ratio',
        y1: (_, row) => y(row) - 7,
        y2: (_, row) => y(row) + 7,
        fill: BLUE,
      }),
      ruleX([1]),
    ],
  );
  return figure(
    document,
    [chart],
    sentences('The variance ratio of each difference from the baseline, on a log scale.', remark),
  );
}
