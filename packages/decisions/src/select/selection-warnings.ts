// KN's guarantee rests on the variances of the first stage. These are the signs that it misjudged one.

import { formatCount } from '@samedice/base';
import { type ExperimentPlan, namePolicy, Wording } from '@samedice/sim';
import { errorOfMean, seriesOfValues } from '@samedice/stats';
import {
  aboutLength,
  allowance,
  type Doubt,
  DUST,
  examine,
  heavyTail,
  SampleLog,
  type Setting,
  SUSPECT,
  shapeOf,
  type Warning,
  warningOf,
} from '@samedice/stats/doubts';
import type { Drop, Screener } from './screening.ts';

/** The largest skewness² / n at which a difference is trusted. */
export const SKEW_LIMIT = 0.05;
/**
 * Standard errors by which a policy must be short of winning by delta: at least; more for each unit of skewness / √n
 * in its favour, as set by measurement; and if its difference has a heavy tail.
 */
const MARGIN = 1.645;
const PER_SKEW = 12;
export const SKEWED_MARGIN = 5;

interface Weakness {
  readonly doubt: Doubt;
  readonly rival: number;
  /** Observations that show it. */
  readonly count: number;
}

/** The deviations of a policy minus a rival, until the policy was dropped: for each observation, and then each stretch. */
function deviations(screening: Screener, drop: Drop, rival: number): { mean: number; parts: Float64Array } {
  const { policy, observations } = drop;
  const [{ firstStage }, { stretches }] = [screening, screening.state()];
  const pieces = [
    ...Array.from(firstStage[policy], (score, at) => ({ count: 1, sum: score - firstStage[rival][at] })),
    ...stretches
      .slice(0, drop.stretches)
      .map(({ count, sums }) => ({ count, sum: sums[policy] - sums[rival] })),
  ];
  const mean = pieces.reduce((total, { sum }) => total + sum, 0) / observations;
  return { mean, parts: Float64Array.from(pieces, ({ count, sum }) => sum - count * mean) };
}

/** Why the data do not show, after all, that the policy fails to beat this rival by delta. */
function weaknessOf(screening: Screener, drop: Drop, rival: number, delta: number): Weakness | undefined {
  const { firstStage } = screening;
  const first = SampleLog.of(firstStage[drop.policy], firstStage[rival]);
  const early = examine(first, SKEW_LIMIT);
  const found = (doubt: Doubt, count: number = first.count): Weakness => ({ doubt, rival, count });
  if (early?.kind !== 'never-varied' && delta < DUST * first.size)
    return found({ kind: 'rounding', why: 'bits' });
  const isVoid = early && allowance(early, 1) === Number.POSITIVE_INFINITY;
  if (isVoid && (early.kind !== 'rarely-varied' || drop.observations < 4 * first.count)) return found(early);

  const { mean, parts } = deviations(screening, drop, rival);
  const series = seriesOfValues(parts);
  const errors = (delta - mean) / ((errorOfMean(series) * parts.length) / drop.observations);
  const shape = shapeOf(series);
  const isNarrow = errors < MARGIN + PER_SKEW * shape.skew;
  const tail = heavyTail(shape, isNarrow ? SUSPECT * SKEW_LIMIT : SKEW_LIMIT);
  if (tail && allowance(tail, 1) > 1 && errors < SKEWED_MARGIN) return found(tail, drop.observations);
  return errors < MARGIN ? found({ kind: 'variance-grew' }) : undefined;
}

/** One for each way in which some policy was dropped on weak grounds. `whole` is the plan of the first stage. */
export function selectionWarnings(whole: ExperimentPlan, screening: Screener, delta: number): Warning[] {
  if (whole.streams.count === 0) return [];
  const { groupSize } = whole.options;
  const setting: Setting = { ...whole.options, count: whole.replications, more: 'Raise --first-stage' };
  // The last to be dropped came nearest, so they come first. A policy is soundly out if the winner alone shows that.
  const { constraints, names } = whole.goals;
  const isFixed =
    constraints.length > 0 &&
    whole.compiled?.fixedColumns().has(names.indexOf(whole.objective?.output as string));
  const weak = (isFixed ? [] : screening.state().drops).toReversed().flatMap((drop) => {
    const weakness = weaknessOf(screening, drop, drop.rival, delta);
    const stands =
      weakness && (drop.rival === screening.leader || weaknessOf(screening, drop, screening.leader, delta));
    return stands ? [{ ...weakness, policy: drop.policy }] : [];
  });
  const warnings = [...new Set(weak.map(({ doubt }) => doubt.kind))].map((kind) => {
    const [{ doubt, policy, rival, count }, ...others] = weak.filter((each) => each.doubt.kind === kind);
    const subject = `the difference in ${new Wording(whole.descriptions).quoted(whole.objective?.output as string)} between ${namePolicy(whole, policy)} and ${namePolicy(whole, rival)}`;
    const aside =
      others.length > 0
        ? `The same is true of ${formatCount(others.length)} more of the dropped policies.`
        : '';
    return warningOf(doubt, subject, { ...setting, count: count * groupSize }, aside);
  });
  return [...warnings, ...aboutLength(setting)];
}
