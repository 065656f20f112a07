// A request, from joining a resource's queue to giving its units back.

import { portable } from '@samedice/rng/portable';
import { isFrom } from '../../checks.ts';
import { type EnvironmentTally, type GaugeState, setGauge } from '../collectors.ts';
import { type HeapNode, meld } from '../heap.ts';
import { throwIfCut } from '../interrupts.ts';
import { append, type Link, type List, unlink } from '../list.ts';
import { badArgument, checkCount, checkNames, checkTime, mistake } from '../mistakes.ts';
import type { Periodic } from '../periods.ts';
import { currentTask, doNext, makeDue, park, type Steps, type Task } from '../tasks.ts';
import type { Place } from '../watch.ts';
import type { Claim, Preemption, RequestOptions } from './types.ts';

/** A request is `granted` until its process has gone on, and then `held`. */
export const STATE = { queued: 0, granted: 1, held: 2, preempted: 3, released: 4, dropped: 5 } as const;

/** In the queue its rank is its priority. While it has units, it is among the holders. */
export interface Request extends HeapNode<Request>, Link<Request>, Claim {
  readonly resource: ResourceState;
  readonly task: Task;
  readonly units: number;
  /** The whole of the work, for `use`. */
  readonly duration: number | undefined;
  state: number;
  isInHeap: boolean;
  hasBegun: boolean;
  /** It has joined a full queue, and must leave unless there is room once all else at this time has happened. */
  isExtra: boolean;
  /** When it last joined the queue, and how long it would then wait. */
  since: number;
  patience: number;
  /** The work that was left when it last went on. */
  left: number;
}

export interface ResourceState {
  readonly env: Periodic;
  readonly place: Place;
  readonly preempt: Preemption | undefined;
  readonly whenReduced: Preemption | 'finish';
  readonly queueLimit: number;
  capacity: number;
  broken: number;
  inUse: number;
  queued: number;
  extras: number;
  /** The queue is these two merged. Most requests go to the end of the line, and those that belong further up go in the heap. */
  readonly line: List<Request>;
  heap: Request | null;
  /** Requests that have left the queue, and are yet to be taken out of its heap. They are linked by `after`. */
  leavers: Request | null;
  readonly holders: List<Request>;
  /** What becomes of work for which there are no longer units. */
  surplus: Preemption | 'finish';
  /** Two chores that share out the units: one is done at once, and one after what else is due. */
  readonly chores: { readonly atOnce: Task; readonly soon: Task };
  readonly waits: EnvironmentTally;
  readonly queueLength: GaugeState;
  readonly busy: GaugeState;
  readonly onDuty: GaugeState;
  readonly counts: Record<'served' | 'gaveUp' | 'turnedAway' | 'preemptions', number>;
}

/** What an event adds to a count. */
export const counted = /* @__PURE__ */ portable(({ env }: ResourceState): number =>
  env.now >= env.warmUp ? 1 : 0,
);

export const enqueue = /* @__PURE__ */ portable((request: Request, isLast: boolean): void => {
  const { resource } = request;
  request.state = STATE.queued;
  request.since = resource.env.now;
  request.isInHeap = !isLast;
  if (isLast) append(resource.line, request);
  else resource.heap = meld(resource.heap, request);
  setGauge(resource.queueLength, ++resource.queued);
}, links);

/** Taking it out of the heap is left to the caller. */
export const dequeue = /* @__PURE__ */ portable((request: Request): void => {
  const { resource } = request;
  if (request.isExtra) resource.extras--;
  request.isExtra = false;
  if (!request.isInHeap) unlink(resource.line, request);
  setGauge(resource.queueLength, --resource.queued);
}, links);

export const takeBack = /* @__PURE__ */ portable((request: Request): void => {
  const { resource } = request;
  unlink(resource.holders, request);
  resource.inUse -= request.units;
  setGauge(resource.busy, resource.inUse);
}, links);

/** Withdraws a request that will not be carried through, wherever it is. */
export const leave = /* @__PURE__ */ portable((request: Request): void => {
  const { resource, state } = request;
  const { env } = resource;
  if (state > STATE.preempted) return;
  request.state = STATE.dropped;
  if (state === STATE.queued) {
    dequeue(request);
    if (request.isInHeap) {
      request.after = resource.leavers;
      resource.leavers = request;
    }
  } else if (state !== STATE.preempted) {
    takeBack(request);
    env.watcher?.note(env, request.task, 'releases', resource.place, request.units);
  }
  doNext(env, resource.chores.atOnce);
}, links);

function release(this: Request): void {
  const { resource, state } = this;
  const { env } = resource;
  if (state === STATE.released)
    throw mistake(env, 'a claim was released twice.', 'Release it once on each path, as in a `finally`.');
  this.state = STATE.released;
  if (state !== STATE.held) return;
  takeBack(this);
  resource.counts.served += counted(resource);
  env.watcher?.note(env, this.task, 'releases', resource.place, this.units);
  if (resource.queued > 0 || resource.onDuty.value > resource.capacity)
    makeDue(env.soon, resource.chores.soon);
}

function ask(
  resource: ResourceState,
  call: string,
  duration: number | undefined,
  options: RequestOptions | undefined,
): Request {
  const { env } = resource;
  const task = currentTask(env, call);
  const priority = options?.priority ?? 0;
  const patience = options?.patience ?? Infinity;
  const units = options?.units ?? 1;
  if (options !== undefined) {
    const { priority: _priority, patience: _patience, units: _units, ...others } = options;
    checkNames(env, call, options, others, 'priority, patience and units');
    if (!isFrom(priority, -Infinity)) throw badArgument(env, call, 'a number as its priority', priority);
    checkTime(env, call, 'a patience', patience);
    checkCount(env, call, 'a count of units', units, 1);
  }
  const request: Request = {
    rank: priority,
    tieBreak: 0,
    serial: ++env.serial,
    child: null,
    sibling: null,
    previous: null,
    before: null,
    after: null,
    resource,
    task,
    units,
    duration,
    state: STATE.queued,
    isInHeap: false,
    hasBegun: false,
    isExtra: false,
    since: 0,
    patience,
    left: duration ?? 0,
    release,
  };
  env.watcher?.note(env, task, 'asks for', resource.place, units);
  const { last } = resource.line;
  enqueue(request, last === null || priority >= last.rank);
  if (resource.queueLimit < Infinity && resource.queued > resource.queueLimit) {
    request.isExtra = true;
    resource.extras++;
  }
  if (resource.preempt !== undefined || resource.inUse < resource.capacity)
    doNext(env, resource.chores.atOnce);
  return request;
}

/** For a request whose time has come while it is in the queue: whether it must leave. */
function isLost(request: Request): boolean {
  const { resource, isExtra } = request;
  const { env, counts } = resource;
  if (isExtra) {
    request.isExtra = false;
    if (resource.queued - --resource.extras <= resource.queueLimit) return false;
    counts.turnedAway += counted(resource);
  } else counts.gaveUp += counted(resource);
  env.watcher?.note(env, request.task, isExtra ? 'is turned away' : 'gives up', resource.place);
  return true;
}

/** Waits in the queue and, for `use`, works, until that is done. False if the request is lost. */
function* carryOut(request: Request): Steps<boolean> {
  const { task, duration, resource } = request;
  const { env } = resource;
  for (;;) {
    if (request.state === STATE.queued)
      park(task, request.isExtra ? env.now : request.since + request.patience, Infinity);
    else {
      request.state = STATE.held;
      if (duration === undefined) return true;
      park(task, env.now + request.left, 0);
    }
    yield;
    if (task.isCut || (request.state === STATE.queued && task.isOnTime && isLost(request))) {
      leave(request);
      throwIfCut(task);
      return false;
    }
    if (request.state === STATE.held || request.state === STATE.released) return true;
  }
}

export const acquire = /* @__PURE__ */ portable(function* (
  this: ResourceState,
  options?: RequestOptions,
): Steps<Claim | null> {
  const request = ask(this, 'acquire(options)', undefined, options);
  if (!(yield* carryOut(request))) return null;
  const { task } = request;
  if (task.parent !== null) task.gained = request;
  if (task.isOrphan) leave(request);
  return request;
}, links);

export const use = /* @__PURE__ */ portable(function* (
  this: ResourceState,
  duration: number,
  options?: RequestOptions,
): Steps<boolean> {
  checkTime(this.env, 'use(duration)', 'a duration', duration);
  const request = ask(this, 'use(duration, options)', duration, options);
  if (!(yield* carryOut(request))) return false;
  if (request.state === STATE.held) request.release();
  return true;
}, links);

function links(): Record<string, unknown> {
  return {
    STATE,
    ask,
    carryOut,
    isLost,
    release,
    counted,
    enqueue,
    dequeue,
    takeBack,
    leave,
    isFrom,
    setGauge,
    meld,
    throwIfCut,
    append,
    unlink,
    checkCount,
    checkNames,
    checkTime,
    currentTask,
    doNext,
    makeDue,
    park,
  };
}
