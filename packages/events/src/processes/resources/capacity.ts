// How a resource's units come and go: by a call, a roster or a breakdown.

import { portable } from '@samedice/rng/portable';
import { type GaugeState, setGauge } from '../collectors.ts';
import { badArgument, checkCount, checkNames, checkTime } from '../mistakes.ts';
import { launch, sleep } from '../processes.ts';
import { currentTask, doNext, type Scheduler, type Steps } from '../tasks.ts';
import type { ResourceState } from './claims.ts';
import type { Breakdowns, Preemption } from './types.ts';

const CALL = 'resource(options)';

export const checkFate = /* @__PURE__ */ portable((env: Scheduler, name: string, fate: string): void => {
  if (fate !== 'finish' && fate !== 'resume' && fate !== 'restart')
    throw badArgument(env, CALL, `'finish', 'resume' or 'restart' as ${name}`, fate);
});

function reshare(resource: ResourceState, surplus: Preemption | 'finish'): void {
  if (surplus !== 'finish') resource.surplus = surplus;
  doNext(resource.env, resource.chores.atOnce);
}

export const setCapacity = /* @__PURE__ */ portable(function (this: ResourceState, capacity: number): void {
  const { env } = this;
  checkCount(env, 'setCapacity(capacity)', 'a capacity', capacity, 0);
  if (capacity === this.capacity) return;
  reshare(this, capacity < this.capacity ? this.whenReduced : 'finish');
  this.capacity = capacity;
  env.watcher?.note(env, env.current, 'changes capacity', this.place, capacity);
}, links);

/** Runs in the background, which goes on for as long as `isAwaited` says that a queue has something to gain from it. */
function runBehind(env: Scheduler, body: Steps, isAwaited: () => boolean): void {
  env.hopes ??= [];
  env.hopes.push(isAwaited);
  launch(env, body, { name: '', background: true }, null);
}

/** A shift starts before all else that happens at its time. */
export const followRoster = /* @__PURE__ */ portable(
  (
    resource: ResourceState,
    roster: readonly number[],
    shift: number | readonly number[] | undefined,
    repeat: boolean,
  ): void => {
    const { env } = resource;
    if (shift === undefined || (typeof shift !== 'number' && shift.length !== roster.length))
      throw badArgument(
        env,
        CALL,
        `the length of a shift, or ${roster.length} lengths, for its roster`,
        shift,
        'Give it as in { capacity: [2, 4, 3], shift: 480 }.',
      );
    const capacities: number[] = [];
    const ends: number[] = [];
    let cycle = 0;
    for (let at = 0; at < roster.length; at++) {
      const length = typeof shift === 'number' ? shift : shift[at];
      if (!(Number.isFinite(length) && length > 0))
        throw badArgument(env, CALL, 'shifts of a finite length > 0', length);
      checkCount(env, CALL, 'a capacity', roster[at], 0);
      cycle += length;
      capacities.push(roster[at]);
      ends.push(cycle);
    }
    const origin = env.now;
    let now = 0;
    function* change(): Steps {
      const task = currentTask(env, CALL);
      for (let cycles = 0; repeat || now + 1 < ends.length; ) {
        yield* sleep(task, origin + cycles * cycle + ends[now], -Infinity);
        if (++now === ends.length) {
          now = 0;
          cycles++;
        }
        setCapacity.call(resource, capacities[now]);
      }
    }
    runBehind(
      env,
      change(),
      () =>
        resource.queued > 0 &&
        capacities.some((capacity, at) => (repeat || at > now) && capacity > resource.capacity),
    );
  },
  links,
);

export const breakDown = /* @__PURE__ */ portable(
  (resource: ResourceState, breakdowns: Breakdowns, down: GaugeState): void => {
    const { env } = resource;
    const { uptime, repair, units = Infinity, work = 'resume', ...others } = breakdowns;
    checkNames(env, 'breakdowns', breakdowns, others, 'uptime, repair, units and work');
    if (typeof uptime !== 'function' || typeof repair !== 'function')
      throw badArgument(
        env,
        'breakdowns',
        'functions as uptime and repair',
        typeof uptime === 'function' ? repair : uptime,
        'Write each as in () => streams.wear.exponential(0.01).',
      );
    checkCount(env, 'breakdowns', 'a count of units', units, 1);
    checkFate(env, 'work', work);
    function* alternate(): Steps {
      const task = currentTask(env, CALL);
      for (let isUp = true; ; isUp = !isUp) {
        const time = isUp ? uptime() : repair();
        checkTime(env, 'breakdowns', 'times', time);
        if (time === Infinity) isOver = true;
        yield* sleep(task, env.now + time, 0);
        resource.broken = isUp ? units : 0;
        setGauge(down, isUp ? 1 : 0);
        env.watcher?.note(env, null, isUp ? 'breaks down' : 'is repaired', resource.place);
        reshare(resource, isUp ? work : 'finish');
      }
    }
    let isOver = false;
    runBehind(env, alternate(), () => resource.queued > 0 && resource.broken > 0 && !isOver);
  },
  links,
);

function links(): Record<string, unknown> {
  return {
    CALL,
    reshare,
    runBehind,
    checkFate,
    setCapacity,
    setGauge,
    checkCount,
    checkNames,
    checkTime,
    launch,
    sleep,
    currentTask,
    doNext,
  };
}
