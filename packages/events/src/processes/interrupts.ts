import { portable } from '@samedice/rng/portable';
import type { Claim } from './resources/types.ts';
import { makeDue, type Task } from './tasks.ts';

/** What a wait throws when its process is interrupted, or loses a claim that it got with `acquire`. */
export interface Interrupt {
  /** What `interrupt` was given, or else 'preempted'. */
  readonly cause: unknown;
  /** The claim that was lost, if the process was preempted. */
  readonly claim: Claim | undefined;
}

/** For `error instanceof Interrupt`. */
export const Interrupt = /* @__PURE__ */ portable(
  class Interrupt {
    constructor(cause: unknown, claim: unknown) {
      (this as { cause?: unknown }).cause = cause;
      (this as { claim?: unknown }).claim = claim;
    }
  } as never,
) as new (
  cause: unknown,
  claim?: Claim,
) => Interrupt;

export interface Pending {
  readonly interrupt: Interrupt;
  /** Whether it no longer matters, as when the process has released the claim that it lost. */
  readonly isMoot: (() => boolean) | null;
  next: Pending | null;
}

/** Ends a task's wait if it has an interrupt to get. A wait that has just been met goes ahead, and the next is ended. */
export const cutIfPending = /* @__PURE__ */ portable(
  (task: Task): void => {
    const { env } = task;
    if (task.pending === null || task.isDue || task === env.current) return;
    while (task.pending?.isMoot?.()) task.pending = task.pending.next;
    if (task.pending === null) return;
    task.isCut = true;
    makeDue(env.urgent, task);
  },
  () => ({ makeDue }),
);

/** False if the task has ended. */
export const interruptTask = /* @__PURE__ */ portable(
  (task: Task, interrupt: Interrupt, isMoot: Pending['isMoot']): boolean => {
    if (!task.isAlive) return false;
    const pending = { interrupt, isMoot, next: null };
    let last = task.pending;
    while (last?.next) last = last.next;
    if (last === null) task.pending = pending;
    else last.next = pending;
    cutIfPending(task);
    return true;
  },
  () => ({ cutIfPending }),
);

/** Comes after each wait, once that has left what it waited in. */
export const throwIfCut = /* @__PURE__ */ portable((task: Task): void => {
  const { pending, env } = task;
  if (!task.isCut || pending === null) return;
  task.isCut = false;
  task.pending = pending.next;
  env.watcher?.note(env, task, 'is interrupted');
  throw pending.interrupt;
});
