import { portable } from '@samedice/rng/portable';
import { type ArrivalOptions, arrivals } from './arrivals.ts';
import { type EnvironmentTally, type Gauge, newGauge, newTally } from './collectors.ts';
import { type Level, type LevelOptions, level } from './level.ts';
import { badArgument, checkCount, checkNames } from './mistakes.ts';
import { markPeriods, type Periodic, type Periods } from './periods.ts';
import { type Conditions, launch, type Process, type StartOptions, start, until, wait } from './processes.ts';
import { newResource } from './resources/resource.ts';
import type { Resource, ResourceOptions } from './resources/types.ts';
import { run } from './scheduler.ts';
import { type Awaited, all, first } from './several.ts';
import { type Signal, signal } from './signal.ts';
import { type Store, type StoreOptions, store } from './store.ts';
import type { Steps } from './tasks.ts';
import type { WaitOptions } from './waiting.ts';
import { currentWatcher } from './watch.ts';

export interface EnvironmentOptions {
  /** Statistics leave out all before this time. Default 0. */
  readonly warmUp?: number;
  /** For `byPeriod`. */
  readonly periods?: Periods;
}

type ValueOf<Item> = Item extends Awaited<infer Value> ? Value : never;

/** A clock, and the processes and resources that go by it. A method that gives `Steps` waits, and needs `yield*`. */
export interface Environment {
  /** The clock, which starts at 0. */
  readonly now: number;
  /** The process begins once the current one waits. */
  start<Value>(process: Steps<Value>, options?: StartOptions): Process<Value>;
  /** Starts a process for each arrival of a Poisson stream. They are numbered from 0, as keys for `at`. */
  arrivals(options: ArrivalOptions, entity: (id: number) => Steps<unknown>): void;
  /** Runs all that happens before a time or, with none, until nothing is left to happen. */
  run(until?: number): void;
  /** Of waits that end at one time, those of lower priority end first. Default 0. */
  wait(delay: number, options?: { readonly priority?: number }): Steps;
  /** Waits until a condition holds, which is tested after every event. Gives false if patience ran out. */
  until(condition: () => boolean, options?: WaitOptions): Steps<boolean>;
  /** Waits until one of them is done, and stops the other waits. Gives `{ value }` for each that was done, of which there may be several. */
  first<Items extends Awaited[]>(
    ...items: Items
  ): Steps<{ [At in keyof Items]: { readonly value: ValueOf<Items[At]> } | undefined }>;
  /** Waits for all of them side by side, and gives their values. */
  all<Items extends Awaited[]>(...items: Items): Steps<{ [At in keyof Items]: ValueOf<Items[At]> }>;
  resource(options?: ResourceOptions): Resource;
  store<Item>(options?: StoreOptions<Item>): Store<Item>;
  level(options?: LevelOptions): Level;
  signal(options?: { readonly name?: string }): Signal;
  tally(): EnvironmentTally;
  /** For a quantity of your own, such as the number of people inside. It starts at `initial`, or 0. */
  gauge(initial?: number): Gauge;
}

function resource(this: Periodic, options: ResourceOptions = {}): Resource {
  return newResource(this, options);
}

function tally(this: Periodic): EnvironmentTally {
  return newTally(this);
}

function gauge(this: Periodic, initial: number = 0): Gauge {
  const made = newGauge(this, 0);
  made.set(initial);
  return made;
}

/** Make it inside `run`, so that each replication has its own. */
export const environment = /* @__PURE__ */ portable(
  (options: EnvironmentOptions = {}): Environment => {
    const call = 'environment(options)';
    const { warmUp = 0, periods, ...others } = options;
    checkNames(undefined, call, options, others, 'warmUp and periods');
    if (!(Number.isFinite(warmUp) && warmUp >= 0))
      throw badArgument(undefined, call, 'a finite warmUp ≥ 0', warmUp);
    const env = {
      now: 0,
      warmUp,
      periods,
      calendar: null,
      urgent: { first: null, last: null },
      soon: { first: null, last: null },
      conditions: { first: null, last: null },
      current: null,
      isParked: false,
      isRunning: false,
      serial: 0,
      timers: 0,
      unfinished: 0,
      hopes: null,
      afterEach: null,
      mistake: null,
      watcher: currentWatcher(),
      series: [],
      periodsEnded: 0,
      start,
      arrivals,
      run,
      wait,
      until,
      first,
      all,
      resource,
      store,
      level,
      signal,
      tally,
      gauge,
    };
    const state: Periodic & Conditions = env;
    if (periods !== undefined) {
      if (!(Number.isFinite(periods.length) && periods.length > 0 && Number.isFinite(periods.count)))
        throw badArgument(
          undefined,
          call,
          'periods with a length > 0 and a count',
          periods,
          'Give them as in { length: 60, count: 24 }.',
        );
      checkCount(undefined, call, 'a count of periods', periods.count, 1);
      launch(state, markPeriods(state, periods), { name: '', background: true }, null);
    }
    state.watcher?.begin(state);
    return env as unknown as Environment;
  },
  () => ({
    checkNames,
    checkCount,
    currentWatcher,
    launch,
    markPeriods,
    newGauge,
    newResource,
    newTally,
    start,
    arrivals,
    run,
    wait,
    until,
    first,
    all,
    resource,
    store,
    level,
    signal,
    tally,
    gauge,
  }),
);
