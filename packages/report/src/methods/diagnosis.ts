import { formatRatio } from '@samedice/base';
import {
  ABOUT_SHARES,
  type Diagnosis,
  describePair,
  diagnosisVerdict,
  type Finding,
  formatDraws,
  formatShare,
  formatStep,
  type PairDiagnosis,
} from '@samedice/decisions';
import { numberAxis } from '../charts/axes.ts';
import { figure, intervalOf } from '../charts/figure.ts';
import { barMarks, rowChart } from '../charts/rows.ts';
import { columns } from '../sections/section.ts';
import { counted, SHARES, shown } from '../words.ts';
import type { MethodView } from './view.ts';

const MOST_CHARTS = 4;
const MOST_BARS = 20;

function streamChart(document: Document, pair: PairDiagnosis): Element | undefined {
  const streams = pair.streams.filter(({ share }) => Number.isFinite(share)).slice(0, MOST_BARS);
  if (streams.length === 0) return undefined;
  const chart = rowChart(
    document,
    streams.map(({ stream, mismatch }) => shown(stream) + (mismatch ? ' (out of step)' : '')),
    numberAxis('share of the gain', SHARES),
    (y) =>
      barMarks(
        streams.flatMap(({ share }, row) =>
          intervalOf({ mean: share ?? 0, halfWidth: null }).map((bar) => ({ ...bar, y: y(row) })),
        ),
      ),
  );
  return figure(
    document,
    [chart],
    `${shown(describePair(pair))}. A bar is the gain that is lost if that stream alone is not shared.`,
  );
}

export function diagnosisView(diagnosis: Diagnosis): MethodView {
  const { output, replications, comparisons, warnings, notes } = diagnosis;
  const told = ({ message, fix }: Finding): string => `${message} ${fix}`;
  return {
    question: `common random numbers for ${output}, ${counted(replications, 'replication')}`,
    conclusions: [
      diagnosisVerdict(diagnosis) ?? 'The warnings show what costs precision, or leaves the ratios in doubt.',
      ...notes.map(told),
    ],
    warnings: warnings.map((finding) => ({ message: told(finding) })),
    chart: (document) =>
      columns(
        document,
        comparisons.slice(0, MOST_CHARTS).map((pair) => streamChart(document, pair)),
      ),
    tables: comparisons.map((pair, at) => ({
      title: describePair(pair),
      header: ['Stream', 'Baseline draws', 'Policy draws', 'Share', 'Variance ratio', 'Alignment'],
      rows: pair.streams.map((stream) => [
        stream.stream,
        formatDraws(stream.draws.baseline),
        formatDraws(stream.draws.policy),
        formatShare(stream),
        formatRatio(stream.varianceRatio),
        formatStep(stream),
      ]),
      remark: at === 0 ? ABOUT_SHARES : undefined,
    })),
  };
}
