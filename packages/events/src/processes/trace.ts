// A replication's events as a list, for `replay`.

import type { Periods } from './periods.ts';
import type { Task } from './tasks.ts';
import { type Happening, type Place, type Watcher, watching } from './watch.ts';

export interface TracedEvent {
  readonly time: number;
  /** The name that it was given, or that of its function, and its number among those so named, from 0. */
  readonly process?: string;
  readonly event: Happening;
  /** A resource, store, level or signal. */
  readonly at?: string;
  /** A delay, a number of units, an amount or a capacity. */
  readonly amount?: number;
}

export interface Trace {
  /** All that happened, listed or not. */
  readonly count: number;
  readonly list: readonly TracedEvent[];
}

/** V8 names an object in a stack trace after the function that made it. Other engines give no way to tell. */
function functionNameOf(generator: object): string {
  function named(): string {
    return new Error().stack ?? '';
  }
  return (
    /^ +at (?!Object\.|Generator\.)([\p{L}_$][^\s.]*)\./u.exec(
      named.call(generator).split('\n')[1] ?? '',
    )?.[1] ?? 'process'
  );
}

const nameOf = ({ name, kind }: Place): string => String(name ?? kind);

export class Tracer implements Watcher {
  #count: number | undefined;
  readonly #list: (Omit<TracedEvent, 'at'> & { place?: Place })[] = [];
  readonly #from: number;
  readonly #most: number;
  readonly #labels = new WeakMap<Task, string>();
  readonly #places = new Map<string, Place[]>();
  readonly #counts = new Map<string, number>();

  /** It lists at most so many events, from a time on. */
  constructor(from: number, most: number) {
    this.#from = from;
    this.#most = most;
  }

  /** Undefined if no environment was made. */
  get trace(): Trace | undefined {
    const list = this.#list.map(({ place, ...event }) => ({
      ...event,
      ...(place && { at: this.#placeLabel(place) }),
    }));
    return this.#count === undefined ? undefined : { count: this.#count, list };
  }

  begin(): void {
    this.#count ??= 0;
  }

  add(place: Place): void {
    if (!this.#places.get(nameOf(place))?.push(place)) this.#places.set(nameOf(place), [place]);
  }

  note({ now }: { now: number }, task: Task | null, event: Happening, place?: Place, amount?: number): void {
    // The library's own tasks have an empty name, and the parts of a process go by its name.
    if ((event === 'starts' || event === 'ends') && (task?.name === '' || task?.parent)) return;
    this.#count = (this.#count ?? 0) + 1;
    if (this.#list.length >= this.#most) return;
    const process = task?.name === '' ? undefined : task && this.#processLabel(task);
    if (now < this.#from) return;
    this.#list.push({
      time: now,
      ...(process && { process }),
      event,
      place,
      ...(Number.isFinite(amount) && { amount }),
    });
  }

  #processLabel(task: Task): string {
    if (task.parent) return this.#processLabel(task.parent);
    if (!this.#labels.has(task)) {
      const name = task.name ?? functionNameOf(task.body as object);
      const count = this.#counts.get(name) ?? 0;
      this.#counts.set(name, count + 1);
      this.#labels.set(task, `${name} ${count}`);
    }
    return this.#labels.get(task) as string;
  }

  /** Unless it has a name of its own, it is numbered among those that share its name or kind, from 0. */
  #placeLabel(place: Place): string {
    const name = nameOf(place);
    const namesakes = this.#places.get(name) as Place[];
    return namesakes.length > 1 ? `${name} ${namesakes.indexOf(place)}` : name;
  }
}

export interface Clock {
  readonly warmUp: number;
  readonly periods?: Periods;
}

/** Runs a replication as far as its first environment, and gives that one's settings. Undefined if it makes none. */
export function clockOf(replicate: () => unknown): Clock | undefined {
  let clock: Clock | undefined;
  const begin = ({ warmUp, periods }: Clock): never => {
    clock ??= { warmUp, periods };
    throw new Error('The replication has shown its environment.');
  };
  try {
    watching({ begin, add(): void {}, note(): void {} }, replicate);
  } catch (error) {
    if (!clock) throw error;
  }
  return clock;
}
