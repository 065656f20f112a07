import {
  type Hits,
  type Linearised,
  linearChance,
  linearCvar,
  linearQuantile,
  linearRatio,
  type Series,
  type Tail,
} from '@samedice/stats';
import type { Estimates } from './estimates.ts';

/** One policy's estimate of the measure at this position among the goals'. Controls play no part in it. */
export function linearise(estimates: Estimates, policy: number, position: number): Linearised {
  const measure = estimates.estimation.plan.goals.measures[position];
  const { count, measures } = estimates.state;
  const state = measures?.[policy][position];
  if (measure.kind === 'chance') return linearChance(state as Hits, count);
  if (measure.kind !== 'ratio')
    return (measure.kind === 'cvar' ? linearCvar : linearQuantile)(state as Tail, measure.level, count);
  const [top, bottom] = [measure.numerator, measure.denominator].map((column) => {
    const { min, max } = estimates.extremes(policy, column);
    const series = estimates.series(policy, column) as Series;
    return { mean: estimates.uncontrolled('value', policy, column).mean, series, range: max - min };
  });
  return linearRatio(top, bottom);
}
