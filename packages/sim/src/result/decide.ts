import { recordedConstraints } from '../goals/constraint.ts';
import { hasPrecision } from '../options/estimate-options.ts';
import { choose, policiesThatAre } from './choice.ts';
import { compareWithBest, type PairDoubt } from './comparison.ts';
import { Contrast } from './contrast.ts';
import { entrants, meansAreTooCoarse } from './entrants.ts';
import type { Estimates } from './estimates.ts';
import type { Examination } from './examination.ts';
import { hardlyVaried, judgeConstraints } from './feasibility.ts';
import { frontierOf } from './frontier.ts';
import type { ConstraintStanding, Result } from './result.ts';

export interface Decided extends Pick<Result, 'best' | 'comparison' | 'constraints' | 'choice' | 'frontier'> {
  readonly doubts?: readonly PairDoubt[];
  /** Indexed [policy][constraint]. */
  readonly standings?: readonly (readonly ConstraintStanding[])[];
}

/** The best estimate and, in a run of fixed size, which policies may truly be the best. */
function byOneObjective(estimates: Estimates, examination?: Examination): Decided {
  const { objective, policies, options } = estimates.estimation.plan;
  if (!objective) return {};
  const column = estimates.estimation.columnNames.indexOf(objective.output);
  const sign = objective.direction === 'maximize' ? 1 : -1;
  const byDifference = examination !== undefined && meansAreTooCoarse(estimates, column);
  let leader: { index: number; score: number } | undefined;
  for (let index = 0; index < policies.length; index++) {
    const score = sign * estimates.measured(byDifference ? 'difference' : 'value', index, column).mean;
    if (leader ? score > leader.score : !Number.isNaN(score)) leader = { index, score };
  }
  if (!leader) return {};
  const best = { policy: policies[leader.index], index: leader.index, ...objective };
  if (hasPrecision(options) || policies.length === 1) return { best };
  const field = entrants(estimates, column, sign, byDifference);
  return { best, ...compareWithBest(estimates, best, field, examination) };
}

/** What a run concludes. Where it both judges constraints and compares policies, each gets half the allowed error. */
export function decide(estimates: Estimates, examination?: Examination): Decided {
  const { plan } = estimates.estimation;
  const { objectives, constraints } = plan.goals;
  if (constraints.length === 0 && objectives.length < 2) return byOneObjective(estimates, examination);
  const count = plan.policyCount;
  const risk =
    (1 - plan.options.confidence) / (constraints.length > 0 && objectives.length > 0 && count > 1 ? 2 : 1);
  const pairs = Math.max(1, (count - 1) * (objectives.length > 1 ? count : 1));
  const contrasts = objectives.map(
    (objective) => new Contrast(estimates, objective, risk / pairs, examination),
  );
  const standings = constraints.length > 0 ? judgeConstraints(estimates, risk, examination) : undefined;
  const unvaried = (policy: number): string[] => (examination ? hardlyVaried(examination, policy) : []);
  const chosen =
    standings && choose(plan, standings, unvaried, contrasts.length === 1 ? contrasts[0] : undefined);
  const [feasible, undecided] = standings
    ? [policiesThatAre(standings, 'feasible'), policiesThatAre(standings, 'undecided')]
    : [[...plan.policies.keys()], []];
  return {
    ...chosen,
    ...(chosen && plan.objective && { choice: { objective: plan.objective, ...chosen.choice } }),
    ...(standings && { standings, constraints: recordedConstraints(constraints) }),
    ...(contrasts.length > 1 && { frontier: frontierOf(plan, contrasts, feasible, undecided) }),
    doubts: contrasts.flatMap(({ doubts }) => [...doubts.values()]),
  };
}
