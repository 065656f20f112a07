// Statistics for each period, from the growth of running totals between the periods' ends.

import { portable } from '@samedice/rng/portable';
import { mistake } from './mistakes.ts';
import { sleep } from './processes.ts';
import { currentTask, type Scheduler, type Steps } from './tasks.ts';

export interface Periods {
  /** Of each period. The first starts when the warm-up ends. */
  readonly length: number;
  readonly count: number;
}

export interface Series {
  readonly total: () => number;
  /** The total at the end of each period that has ended. */
  readonly marks: Float64Array;
}

export interface Periodic extends Scheduler {
  readonly periods: Periods | undefined;
  readonly series: Series[];
  periodsEnded: number;
}

/** Follows a total that starts at 0, if the environment has periods. */
export const follow = /* @__PURE__ */ portable((env: Periodic, total: () => number): Series | undefined => {
  if (env.periods === undefined) return undefined;
  const series = { total, marks: new Float64Array(env.periods.count) };
  env.series.push(series);
  return series;
});

/** What happens just as a period ends belongs to the next. */
export const markPeriods = /* @__PURE__ */ portable(
  function* (env: Periodic, { length, count }: Periods): Steps {
    const task = currentTask(env, 'periods');
    for (; env.periodsEnded < count; env.periodsEnded++) {
      yield* sleep(task, env.warmUp + (env.periodsEnded + 1) * length, -Infinity);
      for (const { total, marks } of env.series) marks[env.periodsEnded] = total();
    }
  },
  () => ({ currentTask, sleep }),
);

function growthIn(env: Periodic, { total, marks }: Series, period: number): number {
  if (period > env.periodsEnded) return 0;
  return (period < env.periodsEnded ? marks[period] : total()) - (period > 0 ? marks[period - 1] : 0);
}

/** For each period, the growth of one total, or that over the growth of another. Where that did not grow, it is 0. */
export const perPeriod = /* @__PURE__ */ portable(
  (env: Periodic, series: Series | undefined, divisor?: Series): number[] => {
    if (env.periods === undefined || series === undefined) {
      throw mistake(
        env,
        'byPeriod() needs periods.',
        'Give them, as in environment({ periods: { length: 60, count: 24 } }).',
      );
    }
    return Array.from({ length: env.periods.count }, (_, period) => {
      const size = divisor === undefined ? 1 : growthIn(env, divisor, period);
      return size > 0 ? growthIn(env, series, period) / size : 0;
    });
  },
  () => ({ growthIn }),
);
