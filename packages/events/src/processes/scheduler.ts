// Runs the tasks of an environment in order of time, of priority, and of when they came to be due.

import { latestCall } from '@samedice/base';
import { portable, withModelForm } from '@samedice/rng/portable';
import { isFrom } from '../checks.ts';
import { meld, without } from './heap.ts';
import { cutIfPending, Interrupt } from './interrupts.ts';
import { badArgument, mistake } from './mistakes.ts';
import { makeDue, type Scheduler, type Steps, type Task } from './tasks.ts';
import { meetAll } from './waiting.ts';
import { noteBlocked } from './watch.ts';

/** Past these many events, at one time and in a run with no time to end at, a model is taken never to end. */
const MOST_AT_ONCE = 10_000_000;
const MOST_EVENTS = 100_000_000;

/** A kernel gives up at whatever a process does not catch, and js says what that was. */
const resume = /* @__PURE__ */ withModelForm(
  (body: Steps<unknown>, task: Task): IteratorResult<undefined, unknown> => {
    const { env } = task;
    try {
      const step = body.next();
      task.site = latestCall.site;
      return step;
    } catch (thrown) {
      if (!(thrown instanceof Interrupt)) throw thrown;
      latestCall.site = task.site;
      throw mistake(
        env,
        `at time ${env.now} a process was ${thrown.claim ? 'preempted' : 'interrupted'}, and did not catch that.`,
        thrown.claim
          ? 'Put its waits in try … catch, or let `use` see to preemption.'
          : 'Put its waits in try … catch.',
      );
    }
  },
  /* @__PURE__ */ portable((body: Steps<unknown>) => body.next()),
);

function takeDue(env: Scheduler): Task | null {
  const { urgent, soon, calendar } = env;
  let task = urgent.first;
  if (task !== null) {
    urgent.first = task.next;
    if (task.next === null) urgent.last = null;
  } else {
    task = soon.first;
    if (task === null || (calendar !== null && calendar.rank === env.now && calendar.tieBreak <= 0))
      return null;
    soon.first = task.next;
    if (task.next === null) soon.last = null;
  }
  task.next = null;
  return task;
}

/** Whether only the background goes on, and nobody waits for it. */
function isOver({ timers, hopes }: Scheduler): boolean {
  return timers === 0 && (hopes === null || !hopes.some((hope) => hope()));
}

function finish(env: Scheduler, task: Task, value: unknown): void {
  task.isAlive = false;
  task.value = value;
  if (!task.mayBlock) env.unfinished--;
  env.watcher?.note(env, task, 'ends');
  if (task.joiners !== null) meetAll(task.joiners, () => true);
}

function schedule(env: Scheduler, task: Task): void {
  if (!env.isParked) {
    throw mistake(env, 'a process used `yield` with no star.', 'Write `yield*`, as in `yield* env.wait(5)`.');
  }
  env.isParked = false;
  cutIfPending(task);
  if (task.isDue || task.rank === Infinity) return;
  if (task.rank === env.now && task.tieBreak === 0) {
    makeDue(env.soon, task);
    return;
  }
  task.serial = ++env.serial;
  task.isTimed = true;
  if (!task.background) env.timers++;
  env.calendar = meld(env.calendar, task);
}

function perform(env: Scheduler, task: Task): void {
  task.isOnTime = !task.isDue;
  task.isDue = false;
  if (task.isTimed) {
    task.isTimed = false;
    if (!task.background) env.timers--;
    env.calendar = without(env.calendar, task);
  }
  if (task.body === null) task.chore?.();
  else {
    env.current = task;
    const { done, value } = resume(task.body, task);
    env.current = null;
    if (done) finish(env, task, value);
    else schedule(env, task);
  }
  if (env.mistake !== null) throw env.mistake;
  env.afterEach?.();
}

export const run = /* @__PURE__ */ portable(
  function (this: Scheduler, until: number = Infinity): void {
    if (this.isRunning)
      throw mistake(this, 'a process called env.run.', 'To let time pass, use `yield* env.wait(…)`.');
    if (!isFrom(until, this.now)) throw badArgument(this, 'run(until)', `a time ≥ now (${this.now})`, until);
    this.isRunning = true;
    for (let events = 0, earlier = 0; ; events++) {
      let task = takeDue(this);
      if (task === null) {
        task = this.calendar;
        if (task === null) break;
        if (task.rank > this.now) {
          if (task.rank >= until || (until === Infinity && isOver(this))) break;
          if (until === Infinity && events > MOST_EVENTS) {
            throw mistake(
              this,
              `the model has not ended after ${MOST_EVENTS.toLocaleString('en')} events, at time ${this.now}.`,
              'Give env.run a time to end at, or let the arrivals stop.',
            );
          }
          this.now = task.rank;
          earlier = events;
        }
      }
      if (events - earlier > MOST_AT_ONCE) {
        throw mistake(
          this,
          `time never advances: it has stayed at ${this.now} for ${MOST_AT_ONCE.toLocaleString('en')} events.`,
          'Look for a loop in which every wait takes no time.',
        );
      }
      perform(this, task);
    }
    if (this.unfinished > 0 && isOver(this)) noteBlocked(this);
    if (until < Infinity) this.now = until;
    this.isRunning = false;
  },
  () => ({
    MOST_AT_ONCE,
    MOST_EVENTS,
    isFrom,
    resume,
    takeDue,
    isOver,
    finish,
    schedule,
    perform,
    meld,
    without,
    cutIfPending,
    makeDue,
    meetAll,
    noteBlocked,
  }),
);
