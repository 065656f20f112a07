// Whether each policy meets each constraint. A verdict can be wrong on one side only, so each takes an equal share of
// the allowed error on one side, and by Bonferroni's inequality all of them hold at once. Frozen.

import { chanceBounds, studentBound } from '@samedice/stats';
import { allowance, reachOfUnseen } from '@samedice/stats/doubts';
import type { PlannedConstraint } from '../goals/constraint.ts';
import { holds } from '../goals/measure.ts';
import type { Estimates } from './estimates.ts';
import type { Examination } from './examination.ts';
import type { ConstraintStanding, Feasibility } from './result.ts';

type Range = Pick<ConstraintStanding, 'low' | 'high'>;

/** Whether every value of every policy has been 0 or 1, as its moments show. */
function isYesOrNo(estimates: Estimates, column: number): boolean {
  const measure = estimates.measureAt(column);
  if (measure) return measure.kind === 'chance';
  const { count } = estimates.state;
  return estimates.estimation.plan.policies.every((_, policy) => {
    const { min, max } = estimates.extremes(policy, column);
    const { mean } = estimates.uncontrolled('value', policy, column);
    const spread = estimates.variance('value', policy, column) * (1 - 1 / count);
    return min >= 0 && max <= 1 && Math.abs(mean * (1 - mean) - spread) <= 1e-9 * spread;
  });
}

function reachIn(estimates: Estimates, column: number): number {
  const reach = reachOfUnseen(
    estimates.estimation.plan.policies.map((_, policy) => estimates.extremes(policy, column)),
  );
  const measure = estimates.measureAt(column);
  // The event is a larger share of a tail than of the whole.
  return measure?.kind === 'cvar' ? reach / Math.min(measure.level, 1 - measure.level) : reach;
}

function rangeFinder(
  estimates: Estimates,
  column: number,
  tail: number,
  examination?: Examination,
): (policy: number) => Range {
  const { options, streams } = estimates.estimation.plan;
  const groups = Math.floor(estimates.state.count / options.groupSize);
  const isBinomial =
    options.groupSize === 1 && !estimates.isControlled(column) && isYesOrNo(estimates, column);
  const reach = reachIn(estimates, column);
  const bounds = new Map<number, number>();
  return (policy) => {
    const { mean, error, freedom } = estimates.measured('value', policy, column);
    if (streams.count === 0) return { low: mean, high: mean };
    if (isBinomial) return chanceBounds(Math.round(mean * groups), groups, tail);
    if (!bounds.has(freedom)) bounds.set(freedom, studentBound(tail, freedom));
    const margin = (bounds.get(freedom) as number) * error;
    if (!Number.isFinite(mean + margin))
      return Math.abs(mean) === Infinity ? { low: mean, high: mean } : { low: -Infinity, high: Infinity };
    const doubt = examination?.doubt('value', policy, column);
    function marginOn(side: number): number {
      if (doubt?.kind !== 'never-varied' && doubt?.kind !== 'rarely-varied')
        return allowance(doubt, side) === Infinity ? Infinity : allowance(doubt, side) * margin;
      const seen = doubt.kind === 'rarely-varied' ? doubt.times : 0;
      return Math.max(
        margin,
        reach * (chanceBounds(seen, Math.max(seen, groups), tail).high - seen / groups),
      );
    }
    return { low: mean - marginOn(-1), high: mean + marginOn(1) };
  };
}

function verdictOn({ comparator, bound }: PlannedConstraint, { low, high }: Range): Feasibility {
  const ends = [low, high].map((end) => holds(end, comparator, bound));
  if (Number.isNaN(low) || ends[0] !== ends[1]) return 'undecided';
  return ends[0] ? 'feasible' : 'infeasible';
}

export function feasibilityOf(standings: readonly ConstraintStanding[]): Feasibility {
  const has = (verdict: Feasibility): boolean => standings.some(({ feasibility }) => feasibility === verdict);
  return has('infeasible') ? 'infeasible' : has('undecided') ? 'undecided' : 'feasible';
}

/** Indexed [policy][constraint]. `risk` is the chance that any verdict is wrong. */
export function judgeConstraints(
  estimates: Estimates,
  risk: number,
  examination?: Examination,
): ConstraintStanding[][] {
  const { goals, policies } = estimates.estimation.plan;
  const tail = risk / (policies.length * goals.constraints.length);
  const finders = goals.constraints.map(({ column }) => rangeFinder(estimates, column, tail, examination));
  return policies.map((_, policy) =>
    goals.constraints.map((constraint, at) => {
      const range = finders[at](policy);
      const { mean } = estimates.measured('value', policy, constraint.column);
      return { mean, ...range, feasibility: verdictOn(constraint, range) };
    }),
  );
}

/** The bounded outputs of a policy that vary, by all that is known, but were hardly seen to. */
export function hardlyVaried(examination: Examination, policy: number): string[] {
  const { goals, compiled } = examination.estimates.estimation.plan;
  const doubted = goals.constraints.filter(({ column }) => {
    const kind = examination.doubt('value', policy, column)?.kind;
    return (
      (kind === 'never-varied' || kind === 'rarely-varied') &&
      !isYesOrNo(examination.estimates, column) &&
      !compiled?.fixedColumns().has(column)
    );
  });
  return [...new Set(doubted.map(({ output }) => output))];
}
