import { portable } from '@samedice/rng/portable';
import { checkNames } from './mistakes.ts';
import type { Scheduler, Steps } from './tasks.ts';
import { meetAll, patienceIn, type WaitOptions, waitInLine } from './waiting.ts';
import { newPlace } from './watch.ts';

/** Something that processes wait for, and that another makes happen. */
export interface Signal {
  /** Waits for the next firing. Gives false if patience ran out. */
  wait(options?: WaitOptions): Steps<boolean>;
  /** Wakes all that wait now, and returns how many they are. */
  fire(): number;
}

export const signal = /* @__PURE__ */ portable(
  function (this: Scheduler, options: { readonly name?: string } = {}): Signal {
    const env = this;
    const { name, ...others } = options;
    checkNames(env, 'signal(options)', options, others, 'name');
    const place = newPlace(env, 'signal', name);
    const line = { call: 'wait()', list: { first: null, last: null }, chore: null, place };
    return {
      *wait(given?: WaitOptions): Steps<boolean> {
        return yield* waitInLine(env, line, null, patienceIn(env, 'wait(options)', given));
      },
      fire(): number {
        env.watcher?.note(env, env.current, 'fires', place);
        return meetAll(line.list, () => true);
      },
    };
  },
  () => ({ newPlace, checkNames, waitInLine, patienceIn, meetAll }),
);
