import { portable } from '@samedice/rng/portable';
import { isFrom } from '../checks.ts';
import { newGauge, setGauge, type TimeStatistics } from './collectors.ts';
import type { List } from './list.ts';
import { badArgument, checkNames } from './mistakes.ts';
import type { Periodic } from './periods.ts';
import { doNext, newChore, type Steps } from './tasks.ts';
import { firstReady, meet, patienceIn, type Waiter, type WaitOptions, waitInLine } from './waiting.ts';
import { newPlace } from './watch.ts';

export interface LevelOptions {
  /** The most that it holds. Default: no limit. */
  readonly capacity?: number;
  /** Default 0. */
  readonly initial?: number;
  readonly name?: string;
}

/** Holds an amount, such as stock or fuel. Those who wait are served whole, in the order in which they came. */
export interface Level {
  /** What it holds now. */
  readonly amount: number;
  readonly contents: TimeStatistics;
  /** Waits for room. Gives false if patience ran out. */
  put(amount: number, options?: WaitOptions): Steps<boolean>;
  /** Waits until it holds so much. Gives false if patience ran out. */
  get(amount: number, options?: WaitOptions): Steps<boolean>;
  /** Adds as much as fits, with no wait, and returns how much that was. */
  add(amount: number): number;
  /** Takes as much as there is, with no wait, and returns how much that was. */
  take(amount: number): number;
}

export const level = /* @__PURE__ */ portable(
  function (this: Periodic, options: LevelOptions = {}): Level {
    const env = this;
    const { capacity = Infinity, initial = 0, name, ...others } = options;
    checkNames(env, 'level(options)', options, others, 'capacity, initial and name');
    if (!isFrom(capacity, 0)) throw badArgument(env, 'level(options)', 'a capacity ≥ 0', capacity);
    const check = (call: string, amount: number, most: number): void => {
      if (!(isFrom(amount, 0) && amount <= most && amount < Infinity))
        throw badArgument(
          env,
          call,
          most < Infinity ? `an amount from 0 to its capacity (${most})` : 'a finite amount ≥ 0',
          amount,
        );
    };
    check('level({ initial })', initial, capacity);
    const place = newPlace(env, 'level', name);
    const contents = newGauge(env, initial);
    const putters: List<Waiter<number>> = { first: null, last: null };
    const getters: List<Waiter<number>> = { first: null, last: null };
    const hold = (amount: number): void => {
      made.amount = amount;
      setGauge(contents, amount);
    };

    const chore = newChore(env, () => {
      for (;;) {
        const putter = firstReady(putters.first);
        const getter = firstReady(getters.first);
        if (putter !== null && made.amount + putter.wish <= capacity) {
          hold(made.amount + putter.wish);
          env.watcher?.note(env, putter.task, 'puts', place, putter.wish);
          meet(putters, putter);
        } else if (getter !== null && getter.wish <= made.amount) {
          hold(made.amount - getter.wish);
          env.watcher?.note(env, getter.task, 'takes', place, getter.wish);
          meet(getters, getter);
        } else return;
      }
    });

    const made = {
      amount: initial,
      contents,
      *put(amount: number, given?: WaitOptions): Steps<boolean> {
        check('put(amount)', amount, capacity);
        const line = { call: 'put(amount)', list: putters, chore, place };
        return yield* waitInLine(env, line, amount, patienceIn(env, 'put(amount, options)', given));
      },
      *get(amount: number, given?: WaitOptions): Steps<boolean> {
        check('get(amount)', amount, capacity);
        const line = { call: 'get(amount)', list: getters, chore, place };
        return yield* waitInLine(env, line, amount, patienceIn(env, 'get(amount, options)', given));
      },
      add(amount: number): number {
        check('add(amount)', amount, Infinity);
        const added = Math.min(amount, capacity - made.amount);
        hold(Math.min(made.amount + amount, capacity));
        env.watcher?.note(env, env.current, 'puts', place, added);
        doNext(env, chore);
        return added;
      },
      take(amount: number): number {
        check('take(amount)', amount, Infinity);
        const taken = Math.min(amount, made.amount);
        hold(made.amount - taken);
        env.watcher?.note(env, env.current, 'takes', place, taken);
        doNext(env, chore);
        return taken;
      },
    };
    return made;
  },
  () => ({
    newPlace,
    checkNames,
    isFrom,
    newGauge,
    setGauge,
    newChore,
    doNext,
    firstReady,
    meet,
    patienceIn,
    waitInLine,
  }),
);
