import { formatCount, formatRounded, supportedDecimals } from '@samedice/base';
import {
  type ConstrainedSelection,
  describeGoal,
  leaderOf,
  rankedContestants,
  selectionVerdict,
} from '@samedice/decisions';
import { counted } from '../words.ts';
import { type MethodView, policyName } from './view.ts';

export function selectionView(selection: ConstrainedSelection): MethodView {
  const best = leaderOf(selection);
  const { constraints = [], experiment, policies, totalReplications, warnings = [] } = selection;
  const rounded = (value: number): string => formatRounded(value, supportedDecimals(experiment.delta));
  return {
    question: `${describeGoal(best, constraints)} over ${counted(policies.length, 'policy', 'policies')}, delta ${experiment.delta}`,
    conclusions: [selectionVerdict({ ...selection, warnings })],
    warnings,
    tables: [
      {
        title: 'How long each policy lasted',
        header: [
          'Policy',
          `Mean ${best.output}`,
          'Behind',
          ...constraints.map(({ output }) => output),
          'Replications',
          'Outcome',
        ],
        rows: rankedContestants({ ...selection, warnings }).map(
          ({ policy, name, index, mean, behind, replications, status, feasibility, constraints: own }) => [
            policyName(policy, name),
            rounded(mean),
            index === best.index || feasibility === 'infeasible' ? '' : rounded(behind),
            ...constraints.map(({ tolerance }, at) =>
              formatRounded(own?.[at].mean ?? Number.NaN, supportedDecimals(tolerance)),
            ),
            formatCount(replications),
            status,
          ],
        ),
        remark:
          "Behind: short of the leader on the same replications. The winner's mean tends to flatter it. " +
          `The procedure used ${counted(totalReplications, 'replication')} in all.`,
      },
    ],
  };
}
