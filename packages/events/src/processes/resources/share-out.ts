// Who gets a resource's units, and who loses them.

import { portable } from '@samedice/rng/portable';
import { setGauge } from '../collectors.ts';
import { precedes, without } from '../heap.ts';
import { Interrupt, interruptTask } from '../interrupts.ts';
import { append } from '../list.ts';
import { makeDue } from '../tasks.ts';
import {
  counted,
  dequeue,
  enqueue,
  leave,
  type Request,
  type ResourceState,
  STATE,
  takeBack,
} from './claims.ts';
import type { Preemption } from './types.ts';

/** Negative while more are in use than there are. */
function freeUnits({ capacity, broken, inUse }: ResourceState): number {
  return (broken < capacity ? capacity - broken : 0) - inUse;
}

function headOf({ line: { first }, heap }: ResourceState): Request | null {
  return heap !== null && (first === null || precedes(heap, first)) ? heap : first;
}

/** Of the holders with the worst priority, the one that asked last. */
function weakestHolder({ holders }: ResourceState): Request | null {
  let weakest = holders.first;
  for (let holder = weakest; holder !== null && weakest !== null; holder = holder.after) {
    if (holder.rank === weakest.rank ? holder.serial > weakest.serial : holder.rank > weakest.rank)
      weakest = holder;
  }
  return weakest;
}

/** Whether taking units from holders of a worse priority would give a request all that it needs. */
function canPreempt(request: Request): boolean {
  let units = freeUnits(request.resource);
  for (let holder = request.resource.holders.first; holder !== null; holder = holder.after)
    if (holder.rank > request.rank) units += holder.units;
  return units >= request.units;
}

function evict(request: Request, how: Preemption): void {
  const { resource, task, duration, state } = request;
  const { env } = resource;
  takeBack(request);
  const isWorking = state === STATE.held && duration !== undefined;
  if (isWorking && task.rank <= env.now) {
    // Its work ends at this very time.
    request.state = STATE.released;
    resource.counts.served += counted(resource);
    env.watcher?.note(env, task, 'releases', resource.place, request.units);
    return;
  }
  resource.counts.preemptions += counted(resource);
  env.watcher?.note(env, task, 'is preempted', resource.place, request.units);
  if (state === STATE.held && duration === undefined) {
    request.state = STATE.preempted;
    let owner = task;
    while (!owner.isAlive && owner.parent !== null) owner = owner.parent;
    interruptTask(owner, new Interrupt('preempted', request), () => request.state !== STATE.preempted);
    return;
  }
  if (isWorking) request.left = how === 'resume' ? task.rank - env.now : duration;
  // It keeps its place among those of its priority, however long the queue is.
  env.watcher?.note(env, task, 'asks for', resource.place, request.units);
  enqueue(request, false);
  makeDue(env.urgent, task);
}

function grant(request: Request): void {
  const { resource, task } = request;
  const { env } = resource;
  const waited = env.now - request.since;
  dequeue(request);
  if (!request.hasBegun) resource.waits.add(waited);
  request.hasBegun = true;
  request.patience = request.patience > waited ? request.patience - waited : 0;
  request.state = STATE.granted;
  append(resource.holders, request);
  resource.inUse += request.units;
  setGauge(resource.busy, resource.inUse);
  env.watcher?.note(env, task, 'gets', resource.place, request.units);
  makeDue(env.soon, task);
}

/** Serves the queue from its head, and stops at the first request that cannot be met, so that none is overtaken. */
export const shareOut = /* @__PURE__ */ portable(
  (resource: ResourceState): void => {
    for (;;) {
      const { leavers, preempt, surplus } = resource;
      const request = leavers ?? headOf(resource);
      const free = freeUnits(resource);
      let how = free < 0 && surplus !== 'finish' ? surplus : undefined;
      if (how === undefined) {
        if (request === null) break;
        if (leavers === null && request.task.isCut) leave(request);
        else if (leavers !== null || request.units <= free) {
          if (request.isInHeap) resource.heap = without(resource.heap, request);
          if (leavers === null) grant(request);
          else {
            resource.leavers = request.after;
            request.after = null;
          }
        } else if (preempt !== undefined && canPreempt(request)) how = preempt;
        else break;
      }
      if (how !== undefined) evict(weakestHolder(resource) as Request, how);
    }
    resource.surplus = 'finish';
    const onDuty = Math.max(resource.inUse, resource.capacity);
    if (onDuty !== resource.onDuty.value) setGauge(resource.onDuty, onDuty);
  },
  () => ({
    STATE,
    freeUnits,
    headOf,
    precedes,
    weakestHolder,
    canPreempt,
    evict,
    grant,
    setGauge,
    without,
    Interrupt,
    interruptTask,
    append,
    makeDue,
    counted,
    dequeue,
    enqueue,
    leave,
    takeBack,
  }),
);
