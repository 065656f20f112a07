import { type ExperimentPlan, namePolicy } from '@samedice/sim';
import { seriesOfValues } from '@samedice/stats';
import {
  allowance,
  type Doubt,
  examine,
  SampleLog,
  shapeOf,
  type Warning,
  warningOf,
} from '@samedice/stats/doubts';
import type { Check, ConstrainedScreening } from './constrained-screening.ts';
import { SKEW_LIMIT, SKEWED_MARGIN } from './selection-warnings.ts';
import { firstValues } from './tallies.ts';

/** Why a check may have ended too soon. `side` is where the values lie that would overturn it. */
function doubtAbout(
  { observations, clearance }: Check,
  first: Float64Array,
  side: number,
): Doubt | undefined {
  const doubt = examine(SampleLog.of(first), SKEW_LIMIT);
  const growth = observations / first.length;
  if (allowance(doubt, side) === 1) return undefined;
  if (doubt?.kind !== 'heavy-tail') return growth < 4 ? doubt : undefined;
  const { skew } = shapeOf(seriesOfValues(first));
  return clearance < SKEWED_MARGIN && skew * skew > SKEW_LIMIT * growth ? doubt : undefined;
}

/** About the verdicts on which the answer rests: that the leader is feasible, and that a policy which scored better is not. */
export function feasibilityWarnings(whole: ExperimentPlan, screening: ConstrainedScreening): Warning[] {
  if (whole.streams.count === 0) return [];
  const { entries, leader } = screening.state();
  const hasWinner = screening.feasibility(leader) === 'feasible';
  const weak = entries.flatMap(({ checks, tallies }, policy) => {
    const matters =
      policy === leader || !hasWinner || screening.standing(policy).score >= screening.standing(leader).score;
    const verdict = policy === leader && hasWinner ? 'feasible' : 'infeasible';
    const grounds = whole.goals.constraints.flatMap(({ output, column, sign }, at) => {
      if (!matters || checks[at].feasibility !== verdict) return [];
      const isSound = checks[at].isYesOrNo || whole.compiled?.fixedColumns().has(column);
      const first = firstValues(tallies[at + 1]);
      return [
        {
          policy,
          output,
          doubt: isSound ? undefined : doubtAbout(checks[at], first, verdict === 'feasible' ? sign : -sign),
        },
      ];
    });
    // One sound breach is enough to rule a policy out.
    return verdict === 'infeasible' && grounds.some(({ doubt }) => !doubt) ? [] : grounds;
  });
  const setting = { ...whole.options, count: whole.replications, more: 'Raise --first-stage' };
  const byKind = new Map(
    weak.toReversed().flatMap(({ doubt, ...rest }) => (doubt ? [[doubt.kind, { doubt, ...rest }]] : [])),
  );
  return [...byKind.values()].map(({ doubt, policy, output }) =>
    warningOf(doubt, `the output ${output} of ${namePolicy(whole, policy)}`, setting),
  );
}
