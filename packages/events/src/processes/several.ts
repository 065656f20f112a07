// Waiting for the first, or for all, of several things. Each runs as a task of its own, called a part.

import { portable } from '@samedice/rng/portable';
import { Interrupt, interruptTask } from './interrupts.ts';
import { badArgument } from './mistakes.ts';
import { joinTask, launch, type Process } from './processes.ts';
import { leave } from './resources/claims.ts';
import { currentTask, type Scheduler, type Steps, type Task } from './tasks.ts';

/** A wait that has not begun, or a process that is under way. */
export type Awaited<Value = unknown> = Steps<Value> | Process<Value>;

interface Outcome {
  isMet: boolean;
  value: unknown;
}

function stop(tasks: readonly Task[], interrupt: Interrupt): void {
  for (const task of tasks) interruptTask(task, interrupt, null);
}

function* runPart(
  item: Awaited,
  outcomes: Outcome[],
  index: number,
  stopped: Interrupt,
  rivals: readonly Task[] | null,
): Steps {
  try {
    outcomes[index].value = yield* item;
    outcomes[index].isMet = true;
  } catch (thrown) {
    if (thrown !== stopped) throw thrown;
  }
  if (rivals !== null && outcomes[index].isMet) stop(rivals, stopped);
}

function* runParts(
  env: Scheduler,
  call: string,
  items: readonly Awaited[],
  isRace: boolean,
): Steps<Outcome[]> {
  const parent = currentTask(env, call);
  if (isRace && items.length === 0) throw badArgument(env, call, 'something to wait for', items);
  const stopped = new Interrupt('stopped');
  const outcomes: Outcome[] = [];
  const tasks: Task[] = [];
  for (const item of items) {
    if (typeof item !== 'object' || Array.isArray(item))
      throw badArgument(
        env,
        call,
        'waits or processes',
        item,
        'Give each with no yield*, and spread a list, as in env.all(...jobs).',
      );
    outcomes.push({ isMet: false, value: undefined });
    const part = runPart(item, outcomes, tasks.length, stopped, isRace ? tasks : null);
    tasks.push(launch(env, part, { background: parent.background, mayBlock: true }, parent));
  }
  try {
    for (const task of tasks) yield* joinTask(task);
  } catch (thrown) {
    // The parent will never see what its parts have got for it.
    stop(tasks, stopped);
    for (const task of tasks) {
      task.isOrphan = true;
      if (task.gained !== null) leave(task.gained);
    }
    throw thrown;
  }
  return outcomes;
}

export const first = /* @__PURE__ */ portable(function* (
  this: Scheduler,
  ...items: Awaited[]
): Steps<unknown[]> {
  const outcomes = yield* runParts(this, 'first(…)', items, true);
  return outcomes.map((outcome) => (outcome.isMet ? outcome : undefined));
}, links);

export const all = /* @__PURE__ */ portable(function* (
  this: Scheduler,
  ...items: Awaited[]
): Steps<unknown[]> {
  const outcomes = yield* runParts(this, 'all(…)', items, false);
  return outcomes.map(({ value }) => value);
}, links);

function links(): Record<string, unknown> {
  return { runParts, runPart, stop, currentTask, launch, joinTask, interruptTask, Interrupt, leave };
}
