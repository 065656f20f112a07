import { describeValue, ModelMistake } from '@samedice/base';
import { portable } from '@samedice/rng/portable';
import { isFrom } from '../checks.ts';
import type { Scheduler } from './tasks.ts';

/** The scheduler keeps it, so that a `catch` that is meant for interrupts cannot hide it. */
export function mistake(scheduler: Scheduler | undefined, cause: string, fix: string): ModelMistake {
  const error = new ModelMistake(cause, fix);
  if (scheduler) scheduler.mistake ??= error;
  return error;
}

export function badArgument(
  scheduler: Scheduler | undefined,
  call: string,
  rule: string,
  value: unknown,
  fix: string = '',
): ModelMistake {
  return mistake(scheduler, `${call} needs ${rule}, but got ${describeValue(value)}.`, fix);
}

/** `others` is what is left of `options` without the known ones, which `known` lists. */
export const checkNames = /* @__PURE__ */ portable(
  (scheduler: Scheduler | undefined, call: string, options: unknown, others: object, known: string): void => {
    if (typeof options !== 'object')
      throw badArgument(scheduler, call, `a record of options (${known})`, options);
    if (Object.keys(others).length > 0)
      throw mistake(scheduler, `${call} has no option "${Object.keys(others)[0]}".`, `It takes ${known}.`);
  },
);

/** A length of time, which may be 0 or infinite. */
export const checkTime = /* @__PURE__ */ portable(
  (scheduler: Scheduler, call: string, name: string, time: number): void => {
    if (!isFrom(time, 0))
      throw badArgument(
        scheduler,
        call,
        `${name} ≥ 0`,
        time,
        'Draw it from a distribution that is never negative.',
      );
  },
  () => ({ isFrom }),
);

export const checkCount = /* @__PURE__ */ portable(
  (scheduler: Scheduler | undefined, call: string, name: string, count: number, least: number): void => {
    if (!(isFrom(count, least) && Math.floor(count) === count))
      throw badArgument(scheduler, call, `${name} that is a whole number ≥ ${least}`, count);
  },
  () => ({ isFrom }),
);
