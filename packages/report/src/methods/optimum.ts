import { formatCount, formatSignificant } from '@samedice/base';
import {
  type ConstrainedOptimum,
  describeBounds,
  describeGoal,
  guaranteeAdvice,
  optimumVerdict,
  shownRounds,
  winnerOf,
} from '@samedice/decisions';
import { columnsOf } from '@samedice/sim';
import { warningFinder } from '@samedice/stats/doubts';
import { riskRows } from '../sections/outputs.ts';
import { estimateText } from '../words.ts';
import { aboutIntervals, type MethodView, policyName } from './view.ts';

export function optimumView(optimum: ConstrainedOptimum): MethodView {
  const best = winnerOf(optimum);
  const { experiment, totalReplications, warnings = [] } = optimum;
  const find = warningFinder(warnings);
  const outputs = columnsOf(best.outputs);
  return {
    question: `${describeGoal(best, optimum.constraints)} within ${describeBounds(experiment.bounds)}`,
    conclusions: [optimumVerdict(optimum), guaranteeAdvice(optimum)],
    warnings,
    tables: [
      {
        title: `The ${optimum.best ? 'winner' : 'nearest'}, on fresh replications`,
        header: ['Output', 'Mean'],
        rows: outputs.map(([name, estimate]) => [name, estimateText(estimate, find(name, 'means', 0))]),
        remark: aboutIntervals(experiment),
      },
      {
        title: 'Its risks',
        header: ['Output', 'Measure', 'Estimate', 'Interval'],
        rows: outputs.flatMap(([name, estimate]) => riskRows(estimate).map((row) => [name, ...row])),
      },
      {
        title: 'The rounds',
        header: ['Round', 'Policies', 'Replications', 'Leader', `Its mean ${best.output}`],
        rows: shownRounds(optimum, optimum.rounds.length <= 60).map(
          ({ policies, replications, leader, mean, number }) => [
            String(number),
            formatCount(policies),
            formatCount(replications),
            policyName(leader),
            formatSignificant(mean, 5),
          ],
        ),
        remark: `A leader's mean tends to flatter it. The search used ${formatCount(totalReplications)} of a budget of ${formatCount(experiment.budget ?? 0)} replications.`,
      },
    ],
  };
}
