// A task is a process, or a chore such as sharing out a resource. This is how tasks come to be due.

import { portable } from '@samedice/rng/portable';
import type { HeapNode } from './heap.ts';
import type { Pending } from './interrupts.ts';
import type { List } from './list.ts';
import { mistake } from './mistakes.ts';
import type { Request } from './resources/claims.ts';
import type { Waiter } from './waiting.ts';
import type { Watcher } from './watch.ts';

/** What a generator function gives, and what every method that waits gives. It runs under `yield*` or `env.start`. */
export type Steps<Value = void> = Generator<undefined, Value, unknown>;

/** In the calendar, its rank is the time at which it wakes, and its tie-break is its priority. */
export interface Task extends HeapNode<Task> {
  readonly env: Scheduler;
  readonly body: Steps<unknown> | null;
  readonly chore: (() => void) | null;
  readonly name: string | undefined;
  /** For a part of `first` or `all`, the process that waits for it. */
  readonly parent: Task | null;
  readonly background: boolean;
  readonly mayBlock: boolean;
  /** In the list of those that are due. */
  next: Task | null;
  isDue: boolean;
  /** It is in the calendar, where it stays until it runs, whatever makes it due. */
  isTimed: boolean;
  /** It runs because its time came. */
  isOnTime: boolean;
  /** It is due in order to be interrupted, so it must be given nothing. */
  isCut: boolean;
  isAlive: boolean;
  value: unknown;
  /** The first interrupt that it has yet to get. */
  pending: Pending | null;
  joiners: List<Waiter> | null;
  /** For a part, the claim that it has got for its parent. */
  gained: Request | null;
  /** Its parent has stopped waiting for it. */
  isOrphan: boolean;
  /** Where in the model it waits, for an error's message. */
  site: number;
}

interface Due {
  first: Task | null;
  last: Task | null;
}

export interface Scheduler {
  now: number;
  readonly warmUp: number;
  calendar: Task | null;
  /** Due before all else: new and interrupted processes, and chores. */
  readonly urgent: Due;
  /** Due after what the calendar has for now, up to priority 0. */
  readonly soon: Due;
  current: Task | null;
  /** The current process has said what it waits for. */
  isParked: boolean;
  isRunning: boolean;
  serial: number;
  /** Tasks in the calendar that are not in the background. */
  timers: number;
  /** Processes that have not ended, and that are not meant to wait for ever. */
  unfinished: number;
  /** Each says whether someone waits for what the background will bring. */
  hopes: (() => boolean)[] | null;
  /** Looks at the conditions that processes wait for. */
  afterEach: (() => void) | null;
  mistake: Error | null;
  readonly watcher: Watcher | undefined;
}

export type TaskParts = Pick<Task, 'body' | 'chore' | 'name' | 'parent' | 'background' | 'mayBlock'>;

export const newTask = /* @__PURE__ */ portable(
  (env: Scheduler, { body, chore, name, parent, background, mayBlock }: TaskParts): Task => ({
    rank: 0,
    tieBreak: 0,
    serial: 0,
    child: null,
    sibling: null,
    previous: null,
    env,
    body,
    chore,
    name,
    parent,
    background,
    mayBlock,
    next: null,
    isDue: false,
    isTimed: false,
    isOnTime: false,
    isCut: false,
    isAlive: true,
    value: undefined,
    pending: null,
    joiners: null,
    gained: null,
    isOrphan: false,
    site: -1,
  }),
);

export const newChore = /* @__PURE__ */ portable(
  (env: Scheduler, chore: () => void): Task =>
    newTask(env, { body: null, chore, name: undefined, parent: null, background: true, mayBlock: true }),
  () => ({ newTask }),
);

/** Puts a task at the end of a list, unless it is due already. */
export const makeDue = /* @__PURE__ */ portable((list: Due, task: Task): void => {
  if (task.isDue) return;
  task.isDue = true;
  if (list.last === null) list.first = task;
  else list.last.next = task;
  list.last = task;
});

/** Has a chore done as soon as the current process waits. */
export const doNext = /* @__PURE__ */ portable(({ urgent }: Scheduler, chore: Task): void => {
  if (chore.isDue) return;
  chore.isDue = true;
  chore.next = urgent.first;
  urgent.first = chore;
  urgent.last ??= chore;
});

export const currentTask = /* @__PURE__ */ portable((env: Scheduler, call: string): Task => {
  const { current } = env;
  if (current === null) {
    throw mistake(
      env,
      `${call} waits, which only a process of its environment can.`,
      'Use it in a generator that env.start was given.',
    );
  }
  return current;
});

/** Comes just before each `yield`. The task wakes at `time`, if that is finite and nothing wakes it sooner. */
export const park = /* @__PURE__ */ portable((task: Task, time: number, priority: number): void => {
  task.rank = time;
  task.tieBreak = priority;
  task.env.isParked = true;
});
