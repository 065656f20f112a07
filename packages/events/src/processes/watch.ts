// What only JavaScript does for an environment: it tells a watcher of events, and notes processes that are left waiting.

import { portable, withModelForm } from '@samedice/rng/portable';
import type { Periodic } from './periods.ts';
import type { Scheduler, Task } from './tasks.ts';

export type Happening =
  | 'starts'
  | 'ends'
  | 'waits'
  | 'goes on'
  | 'is interrupted'
  | 'asks for'
  | 'gets'
  | 'releases'
  | 'gives up'
  | 'is turned away'
  | 'is preempted'
  | 'puts'
  | 'takes'
  | 'fires'
  | 'changes capacity'
  | 'breaks down'
  | 'is repaired';

export interface Watcher {
  begin(scheduler: Periodic): void;
  add(place: Place): void;
  note(scheduler: Scheduler, task: Task | null, happening: Happening, place?: Place, amount?: number): void;
}

export interface Place {
  readonly kind: 'resource' | 'store' | 'level' | 'signal';
  readonly name: string | undefined;
}

export interface Blocked {
  readonly processes: number;
  readonly time: number;
}

/** Registered, so that two copies of the library agree. */
const shared: { watcher?: Watcher; blocked?: Blocked } = /* @__PURE__ */ (() => {
  const holder = globalThis as Record<symbol, object | undefined>;
  holder[Symbol.for('samedice.watch')] ??= {};
  return holder[Symbol.for('samedice.watch')] as object;
})();

/** Shows a watcher each environment that `work` makes. */
export function watching<Value>(watcher: Watcher, work: () => Value): Value {
  const earlier = shared.watcher;
  shared.watcher = watcher;
  try {
    return work();
  } finally {
    shared.watcher = earlier;
  }
}

export const currentWatcher = /* @__PURE__ */ withModelForm(
  (): Watcher | undefined => shared.watcher,
  /* @__PURE__ */ portable(() => undefined),
);

export const newPlace = /* @__PURE__ */ portable(
  (scheduler: Scheduler, kind: Place['kind'], name: string | undefined): Place => {
    const place = { kind, name };
    scheduler.watcher?.add(place);
    return place;
  },
);

/** A kernel gives such a replication up, so that js comes to note it. */
export const noteBlocked = /* @__PURE__ */ withModelForm(
  (scheduler: Scheduler): void => {
    shared.blocked ??= { processes: scheduler.unfinished, time: scheduler.now };
  },
  /* @__PURE__ */ portable(() => {
    throw new RangeError();
  }),
);

/** What has been noted since the last call. */
export function takeBlocked(): Blocked | undefined {
  const { blocked } = shared;
  shared.blocked = undefined;
  return blocked;
}
