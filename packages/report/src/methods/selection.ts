import { type Markish, ruleX } from '@observablehq/plot';
import { formatCount } from '@samedice/base';
import {
  behindRemark,
  type ConstrainedSelection,
  describeGoal,
  leaderOf,
  rankedContestants,
  selectionVerdict,
} from '@samedice/decisions';
import { Wording } from '@samedice/sim';
import { type ChartAxis, numberAxis } from '../charts/axes.ts';
import { figure, type Interval, intervalOf, STROKES } from '../charts/figure.ts';
import { barMarks, rowChart } from '../charts/rows.ts';
import { scatter } from '../charts/trade-off.ts';
import { columns, type Part } from '../sections/section.ts';
import { counted, leftOut, meanHeading, sentences, shown } from '../words.ts';
import { type MethodView, policyName } from './view.ts';

const MOST_BARS = 20;
const MOST_POINTS = 400;

function selectionCharts(document: Document, selection: ConstrainedSelection): Part[] {
  const { constraints = [], experiment, descriptions } = selection;
  const words = new Wording(descriptions);
  const { output, index: leader } = leaderOf(selection);
  const all = rankedContestants(selection).map((own) => ({
    ...own,
    label: shown(policyName(own.policy, own.name)),
  }));
  const point = (mean: number | undefined): Interval | undefined =>
    intervalOf({ mean: mean ?? Number.NaN, halfWidth: null })[0];
  const tradeOffs = constraints.slice(0, 3).map((constraint, at) => {
    const points = all
      .slice(0, MOST_POINTS)
      .flatMap(({ label, index, mean, feasibility = 'undecided', constraints: own }) => {
        const [x, y] = [point(own?.[at].mean), point(mean)];
        return x && y ? { label, x, y, feasibility, isStarred: index === leader } : [];
      });
    return scatter(
      document,
      words,
      [constraint.output, output],
      points,
      constraints,
      '★\u00a0the leader. Each estimate is from when its policy left.',
    );
  });
  const bars = (
    rows: typeof all,
    axis: ChartAxis,
    size: (row: (typeof all)[number]) => number,
    more?: Markish,
  ): Element =>
    rowChart(
      document,
      rows.map(({ label }) => label),
      axis,
      (y) => [
        barMarks(
          rows.flatMap((row, at) =>
            intervalOf({ mean: size(row), halfWidth: null }).map((bar) => ({ ...bar, y: y(at) })),
          ),
        ),
        more,
      ],
    );
  const lasting = all.slice(0, MOST_BARS);
  const gaps = words.notation(output).ofDifferences;
  const behind = (): Element =>
    bars(
      lasting,
      numberAxis(`behind the leader${gaps.unit ? ` (${shown(gaps.unit)})` : ''}`, gaps),
      ({ behind }) => Math.abs(behind),
      ruleX([experiment.delta], STROKES[1]),
    );
  return [
    ...tradeOffs,
    constraints.length > 0
      ? undefined
      : figure(
          document,
          [behind()],
          `How far each policy was behind in ${shown(words.meanOf(output))}, when it left. Dashed: ${words.gap(output, experiment.delta)}, the least difference that matters.`,
        ),
    figure(
      document,
      [bars(lasting, numberAxis('replications'), ({ replications }) => replications)],
      sentences(
        'How long each policy lasted. The close ones take longest to rule out.',
        leftOut(MOST_BARS, all.length, 'policies'),
      ),
    ),
  ];
}

export function selectionView(selection: ConstrainedSelection): MethodView {
  const best = leaderOf(selection);
  const { constraints = [], experiment, policies, totalReplications, warnings = [] } = selection;
  const words = new Wording(selection.descriptions);
  const notation = words.notation(best.output);
  return {
    question: `${describeGoal(best, constraints)} over ${counted(policies.length, 'policy', 'policies')}, delta ${experiment.delta}`,
    conclusions: [selectionVerdict({ ...selection, warnings })],
    warnings,
    premises: { objectives: [best] },
    chart: (document) => columns(document, selectionCharts(document, { ...selection, warnings })),
    tables: [
      {
        title: 'How long each policy lasted',
        header: [
          'Policy',
          meanHeading(words, best.output),
          'Behind',
          ...constraints.map(({ output }) => meanHeading(words, output)),
          'Replications',
          'Outcome',
        ],
        rows: rankedContestants({ ...selection, warnings }).map(
          ({ policy, name, index, mean, behind, replications, status, feasibility, constraints: own }) => [
            policyName(policy, name),
            notation.rounded(mean, experiment.delta),
            index === best.index || feasibility === 'infeasible'
              ? ''
              : notation.ofDifferences.rounded(behind, experiment.delta),
            ...constraints.map(({ tolerance, output }, at) =>
              words.notation(output).rounded(own?.[at].mean ?? null, tolerance),
            ),
            formatCount(replications),
            status.replace('* ', '★\u00a0'),
          ],
        ),
        remark: `${behindRemark(selection)} The procedure used ${counted(totalReplications, 'replication')} in all.`,
      },
    ],
  };
}
