import { describeFields, formatRatio } from '@samedice/base';
import { derivativeName, type Sensitivity, sensitivityVerdict } from '@samedice/decisions';
import { columnsOf, Wording } from '@samedice/sim';
import { warningFinder } from '@samedice/stats/doubts';
import { numberAxis } from '../charts/axes.ts';
import { figure, intervalOf } from '../charts/figure.ts';
import { barMarks, rowChart } from '../charts/rows.ts';
import { columns } from '../sections/section.ts';
import { counted, estimateText, meanHeading, shown } from '../words.ts';
import { aboutIntervals, type MethodView } from './view.ts';

const MOST_CONCLUSIONS = 4;

const MOST_BARS = 20;

/** The fields by how much a rise of 1% in each moves one output. A field at 0 has no such rise. */
function tornadoChart(
  document: Document,
  { derivatives, descriptions }: Sensitivity,
  output: string,
  column: number,
): Element | undefined {
  const words = new Wording(descriptions);
  const bars = derivatives
    .filter(({ value }) => value !== 0)
    .flatMap((derivative) => {
      const { mean, halfWidth } = columnsOf(derivative.outputs)[column][1];
      const step = Math.abs(derivative.value) / 100;
      const label = shown(derivativeName(derivative, derivatives));
      return intervalOf({ mean: mean * step, halfWidth: halfWidth && halfWidth * step }).map((bar) => ({
        ...bar,
        label,
      }));
    })
    .sort((a, b) => Math.abs(b.mean) - Math.abs(a.mean))
    .slice(0, MOST_BARS);
  if (!bars[0]?.mean) return undefined;
  const notation = words.notation(output).ofDifferences;
  const axis = numberAxis(
    shown(`change in ${words.meanOf(output)}${notation.unit ? ` (${notation.unit})` : ''}`),
    notation,
  );
  const chart = rowChart(
    document,
    bars.map(({ label }) => label),
    axis,
    (y) => barMarks(bars.map((bar, row) => ({ ...bar, y: y(row) }))),
  );
  return figure(
    document,
    [chart],
    `What a rise of 1% in each field does to ${shown(words.meanOf(output))}, with its interval as a line.`,
  );
}

export function sensitivityView(sensitivity: Sensitivity): MethodView {
  const { derivatives, policy, replications, experiment, warnings = [] } = sensitivity;
  const find = warningFinder(warnings);
  // Single figures come before the elements of arrays.
  const outputs = columnsOf(sensitivity.outputs)
    .map(([output, estimate], column) => ({ output, estimate, column }))
    .sort((a, b) => Number(a.output.includes('[')) - Number(b.output.includes('[')));
  const leading = outputs
    .slice(0, MOST_CONCLUSIONS)
    .filter(({ output }) => !output.includes('[') || outputs[0].output.includes('['));
  const slopes = derivatives.map((derivative) => columnsOf(derivative.outputs));
  const fields = describeFields(policy);
  const words = new Wording(sensitivity.descriptions);
  return {
    question: `derivatives${fields && ` at ${fields}`}, ${counted(replications, 'replication')}`,
    conclusions: leading.map(({ output, column }) => sensitivityVerdict(sensitivity, output, column)),
    warnings,
    judged: leading.map(({ output }) => output),
    premises: { held: policy },
    chart: (document) =>
      columns(
        document,
        leading.map(({ output, column }) => tornadoChart(document, sensitivity, output, column)),
      ),
    tables: outputs.map(({ output, estimate, column }, place) => ({
      title: `${meanHeading(words, output)}: ${estimateText(estimate, find(output, 'means', 0), words.notation(output))}`,
      header: [
        'Field',
        'From',
        'To',
        words.notation(output).ofDifferences.unit === 'points' ? 'Derivative (points)' : 'Derivative',
        'Variance ratio',
      ],
      rows: derivatives.map((derivative, at) => {
        const [, slope] = slopes[at][column];
        return [
          derivativeName(derivative, derivatives) + (derivative.scheme === 'central' ? '' : ' (one-sided)'),
          String(derivative.low),
          String(derivative.high),
          estimateText(slope, find(output, 'differences', at), words.notation(output).ofDifferences),
          formatRatio(slope.varianceRatio),
        ];
      }),
      remark:
        place === 0
          ? `A derivative is the slope between the two values. ${aboutIntervals(experiment)}`
          : undefined,
    })),
  };
}
