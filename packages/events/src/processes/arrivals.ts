// A Poisson process whose rate may change, by inverting its cumulative rate (Çinlar, 1975). Arrival k takes the k-th
// draw whatever the rates are, so scenarios and policies stay in step.

import type { Draws } from '@samedice/rng';
import { portable } from '@samedice/rng/portable';
import { isFrom } from '../checks.ts';
import { badArgument, checkCount, checkNames } from './mistakes.ts';
import { launch, sleep } from './processes.ts';
import { currentTask, type Scheduler, type Steps } from './tasks.ts';

export interface ArrivalOptions {
  /** Draw nothing else from it. */
  readonly stream: Pick<Draws, 'exponential'>;
  /** One rate, a rate for each period, or a function of the clock. */
  readonly rate: number | readonly number[] | ((time: number) => number);
  /** The time that rates are given for, such as 60 for hourly rates on a clock of minutes. Default 1. */
  readonly per?: number;
  /** How long each rate of a list lasts, or the step over which a function is averaged. */
  readonly period?: number;
  /** A list starts again at its end, where arrivals would otherwise stop. */
  readonly repeat?: boolean;
  /** Nobody arrives from this time on. */
  readonly until?: number;
  /** The most that arrive. */
  readonly count?: number;
}

type Entity = (id: number) => Steps<unknown>;
type Settled = Required<ArrivalOptions>;

/** Of a function, its mean over the period by Gauss's rule of two points. */
function rateIn(env: Scheduler, { rate, period }: Settled, index: number, start: number): number {
  let mean = 0;
  if (typeof rate === 'number') mean = rate;
  else if (typeof rate !== 'function') mean = rate[index % rate.length];
  else {
    for (let part = 0; part < 2; part++)
      mean += rate(start + period * (0.5 + (part - 0.5) * Math.sqrt(1 / 3))) / 2;
  }
  if (!(isFrom(mean, 0) && mean < Infinity))
    throw badArgument(env, 'arrivals(options)', `a finite rate ≥ 0 at time ${start}`, mean);
  return mean;
}

function* arrive(env: Scheduler, options: Settled, entity: Entity): Steps {
  const { stream, rate, per, period, repeat, until, count } = options;
  const task = currentTask(env, 'arrivals');
  const origin = env.now;
  const periods = typeof rate === 'object' && !repeat ? rate.length : Infinity;
  let index = 0;
  let end = origin + period;
  let pace = rateIn(env, options, 0, origin) / per;
  /** The arrivals that the rates must add up to before the next comes. */
  let needed = stream.exponential(1);
  for (let id = 0; id < count; ) {
    const time = env.now + needed / pace;
    const comes = time < end;
    if (!((comes ? time : end) < until) || (!comes && index + 1 === periods)) return;
    if (!comes) needed = Math.max(needed - pace * (end - env.now), Number.MIN_VALUE);
    yield* sleep(task, comes ? time : end, 0);
    if (comes) {
      launch(env, entity(id++), {}, null);
      needed = stream.exponential(1);
    } else if (typeof rate !== 'number') {
      pace = rateIn(env, options, ++index, end) / per;
      end = origin + (index + 1) * period;
    }
  }
}

export const arrivals = /* @__PURE__ */ portable(
  function (this: Scheduler, options: ArrivalOptions, entity: Entity): void {
    const call = 'arrivals(options, entity)';
    const {
      stream,
      rate,
      per = 1,
      period = Infinity,
      repeat = false,
      until = Infinity,
      count = Infinity,
      ...others
    } = options;
    checkNames(this, call, options, others, 'stream, rate, per, period, repeat, until and count');
    if (typeof stream !== 'object')
      throw badArgument(this, call, 'a stream', stream, 'Give it as in { stream: streams.arrival }.');
    if (typeof entity !== 'function')
      throw badArgument(
        this,
        call,
        'a generator function',
        entity,
        'Give the function itself, with no brackets.',
      );
    if (typeof rate !== 'number' && typeof rate !== 'function' && !(rate?.length > 0))
      throw badArgument(this, call, 'a rate, a list of rates or a function', rate);
    if (typeof rate !== 'number' && !(Number.isFinite(period) && period > 0))
      throw badArgument(
        this,
        call,
        'a period > 0 for a rate that changes',
        options.period,
        'Say how long each rate lasts, as in { period: 60 }.',
      );
    if (!(Number.isFinite(per) && per > 0)) throw badArgument(this, call, 'per > 0', per);
    if (!isFrom(until, 0)) throw badArgument(this, call, 'until ≥ 0', until);
    checkCount(this, call, 'a count', count, 0);
    const settled = {
      stream,
      rate,
      per,
      period: typeof rate === 'number' ? Infinity : period,
      repeat,
      until,
      count,
    };
    launch(this, arrive(this, settled, entity), { name: '', mayBlock: true }, null);
  },
  () => ({ checkNames, checkCount, isFrom, launch, sleep, currentTask, arrive, rateIn }),
);
