// Starting processes, and their waits for a time, for each other and for conditions.

import { portable } from '@samedice/rng/portable';
import { isFrom } from '../checks.ts';
import { Interrupt, interruptTask, throwIfCut } from './interrupts.ts';
import type { List } from './list.ts';
import { badArgument, checkNames, checkTime } from './mistakes.ts';
import { currentTask, makeDue, newTask, park, type Scheduler, type Steps, type Task } from './tasks.ts';
import { meetAll, patienceIn, type Waiter, type WaitOptions, waitInLine } from './waiting.ts';

/** A process that has been started. */
export interface Process<Value = unknown> {
  /** False once it has ended. */
  isAlive(): boolean;
  /** Waits for its end, and gives what it returned. */
  join(): Steps<Value>;
  /** `yield* process` is short for `yield* process.join()`. */
  [Symbol.iterator](): Steps<Value>;
  /** Has its wait throw an `Interrupt`. Returns false, and does nothing, if it has ended. */
  interrupt(cause?: unknown): boolean;
}

export interface StartOptions {
  /** What `replay` calls it. Default: the name of its function. */
  readonly name?: string;
  /** It may be left waiting at the end, as a machine with no more parts is, and earns no warning for that. */
  readonly mayBlock?: boolean;
  /** It does not keep `run()` going, as a process that only looks on should not. */
  readonly background?: boolean;
}

interface Handle {
  readonly task: Task;
}

export interface Conditions extends Scheduler {
  readonly conditions: List<Waiter<() => boolean>>;
}

export const launch = /* @__PURE__ */ portable(
  (
    env: Scheduler,
    body: Steps<unknown>,
    { name, background = false, mayBlock = background }: StartOptions,
    parent: Task | null,
  ): Task => {
    if (typeof body?.next !== 'function')
      throw badArgument(
        env,
        'A process',
        'a generator',
        body,
        'Declare it with function*, and call it, as in env.start(patient()).',
      );
    const task = newTask(env, { body, chore: null, name, parent, background, mayBlock });
    if (!mayBlock) env.unfinished++;
    env.watcher?.note(env, task, 'starts');
    makeDue(env.urgent, task);
    return task;
  },
  () => ({ newTask, makeDue }),
);

/** Waits for a task's end. */
export const joinTask = /* @__PURE__ */ portable(
  function* (task: Task): Steps {
    if (!task.isAlive) return;
    task.joiners ??= { first: null, last: null };
    yield* waitInLine(
      task.env,
      { call: 'join()', list: task.joiners, chore: null, place: undefined },
      null,
      Infinity,
    );
  },
  () => ({ waitInLine }),
);

function isAlive(this: Handle): boolean {
  return this.task.isAlive;
}

function* join(this: Handle): Steps<unknown> {
  yield* joinTask(this.task);
  return this.task.value;
}

function interrupt(this: Handle, cause?: unknown): boolean {
  return interruptTask(this.task, new Interrupt(cause), null);
}

export const start = /* @__PURE__ */ portable(
  function (this: Scheduler, body: Steps<unknown>, options?: StartOptions): Process {
    if (options !== undefined) {
      const { name: _name, mayBlock: _mayBlock, background: _background, ...others } = options;
      checkNames(this, 'start(process, options)', options, others, 'name, mayBlock and background');
    }
    const process = {
      task: launch(this, body, options ?? {}, null),
      isAlive,
      join,
      interrupt,
      [Symbol.iterator]: join,
    };
    return process;
  },
  () => ({ checkNames, launch, isAlive, join, interrupt, joinTask, interruptTask, Interrupt }),
);

/** Waits for a time on the clock. */
export const sleep = /* @__PURE__ */ portable(
  function* (task: Task, time: number, priority: number): Steps {
    park(task, time, priority);
    yield;
    throwIfCut(task);
  },
  () => ({ park, throwIfCut }),
);

export const wait = /* @__PURE__ */ portable(
  function* (this: Scheduler, delay: number, options?: { readonly priority?: number }): Steps {
    const task = currentTask(this, 'wait(delay)');
    checkTime(this, 'wait(delay)', 'a delay', delay);
    const priority = options?.priority ?? 0;
    if (options !== undefined) {
      const { priority: _priority, ...others } = options;
      checkNames(this, 'wait(delay, options)', options, others, 'priority');
      if (!isFrom(priority, -Infinity))
        throw badArgument(this, 'wait(delay, options)', 'a number as its priority', priority);
    }
    this.watcher?.note(this, task, 'waits', undefined, delay);
    park(task, this.now + delay, priority);
    yield;
    throwIfCut(task);
    this.watcher?.note(this, task, 'goes on');
  },
  () => ({ currentTask, checkTime, checkNames, isFrom, park, throwIfCut }),
);

export const until = /* @__PURE__ */ portable(
  function* (this: Conditions, condition: () => boolean, options?: WaitOptions): Steps<boolean> {
    const call = 'until(condition)';
    if (typeof condition !== 'function')
      throw badArgument(this, call, 'a function', condition, 'Write it as in env.until(() => stock < 10).');
    const patience = patienceIn(this, call, options);
    const { conditions } = this;
    this.afterEach ??= () => {
      meetAll(conditions, (holds) => holds());
    };
    // Another process that was woken first may have made it false again.
    for (const deadline = this.now + patience; !condition(); ) {
      const line = { call, list: conditions, chore: null, place: undefined };
      if (!(yield* waitInLine(this, line, condition, deadline - this.now))) return Boolean(condition());
    }
    return true;
  },
  () => ({ patienceIn, meetAll, waitInLine }),
);
