// Waiting in a line that is served in order of arrival, as at a store, a level or a signal.

import { portable } from '@samedice/rng/portable';
import { throwIfCut } from './interrupts.ts';
import { append, type Link, type List, unlink } from './list.ts';
import { checkNames, checkTime } from './mistakes.ts';
import { currentTask, doNext, makeDue, park, type Scheduler, type Steps, type Task } from './tasks.ts';
import type { Place } from './watch.ts';

export interface WaitOptions {
  /** The longest that it waits. Default: for ever. */
  readonly patience?: number;
}

export interface Waiter<Wish = unknown> extends Link<Waiter<Wish>> {
  readonly task: Task;
  /** What it brings or wants. */
  readonly wish: Wish;
  isMet: boolean;
}

export interface Line<Wish> {
  readonly call: string;
  readonly list: List<Waiter<Wish>>;
  /** Serves the line. It is done whenever someone joins or leaves. */
  readonly chore: Task | null;
  readonly place: Place | undefined;
}

export const patienceIn = /* @__PURE__ */ portable(
  (env: Scheduler, call: string, options: WaitOptions | undefined): number => {
    if (options === undefined) return Infinity;
    const { patience = Infinity, ...others } = options;
    checkNames(env, call, options, others, 'patience');
    return patience;
  },
  () => ({ checkNames }),
);

/** Gives whether the wish was met before patience ran out, which it does last of all that happens at its time. */
export const waitInLine = /* @__PURE__ */ portable(
  function* <Wish>(
    env: Scheduler,
    { call, list, chore, place }: Line<Wish>,
    wish: Wish,
    patience: number,
  ): Steps<boolean> {
    const task = currentTask(env, call);
    checkTime(env, call, 'a patience', patience);
    const waiter = { task, wish, isMet: false, before: null, after: null };
    append(list, waiter);
    if (chore !== null) doNext(env, chore);
    env.watcher?.note(env, task, 'waits', place);
    park(task, env.now + patience, Infinity);
    yield;
    if (waiter.isMet) {
      if (chore === null) env.watcher?.note(env, task, 'goes on', place);
      return true;
    }
    unlink(list, waiter);
    if (chore !== null) doNext(env, chore);
    throwIfCut(task);
    env.watcher?.note(env, task, 'gives up', place);
    return false;
  },
  () => ({ currentTask, checkTime, append, unlink, doNext, park, throwIfCut }),
);

/** The first from `start` on that is not about to leave. */
export const firstReady = /* @__PURE__ */ portable(
  <Wish>(start: Waiter<Wish> | null): Waiter<Wish> | null => {
    let waiter = start;
    while (waiter?.task.isCut) waiter = waiter.after;
    return waiter;
  },
);

export const meet = /* @__PURE__ */ portable(
  <Wish>(list: List<Waiter<Wish>>, waiter: Waiter<Wish>): void => {
    waiter.isMet = true;
    unlink(list, waiter);
    makeDue(waiter.task.env.soon, waiter.task);
  },
  () => ({ unlink, makeDue }),
);

/** Wakes all whose wish passes a test, and gives their number. */
export const meetAll = /* @__PURE__ */ portable(
  <Wish>(list: List<Waiter<Wish>>, holds: (wish: Wish) => boolean): number => {
    let count = 0;
    for (let waiter = list.first; waiter !== null; ) {
      const { after } = waiter;
      if (!waiter.task.isCut && holds(waiter.wish)) {
        meet(list, waiter);
        count++;
      }
      waiter = after;
    }
    return count;
  },
  () => ({ meet }),
);
