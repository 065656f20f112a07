import type { EnvironmentTally, TimeStatistics } from '../collectors.ts';
import type { Steps } from '../tasks.ts';

/** What becomes of work whose unit is taken away: it goes on later where it stopped, or starts again. */
export type Preemption = 'resume' | 'restart';

export interface Breakdowns {
  /** Draws the time on the clock from the start, or from a repair, to the next breakdown. */
  readonly uptime: () => number;
  readonly repair: () => number;
  /** How many units stop. Default: all. */
  readonly units?: number;
  /** What becomes of work in hand. Default 'resume'. */
  readonly work?: Preemption | 'finish';
}

export interface ResourceOptions {
  /** How many units it has, or a roster of how many in each shift. Default 1. */
  readonly capacity?: number | readonly number[];
  /** The length of every shift of a roster, or of each. */
  readonly shift?: number | readonly number[];
  /** The roster starts again at its end. Otherwise its last capacity stays. */
  readonly repeat?: boolean;
  /** What becomes of work in hand when the capacity falls. Default 'finish'. */
  readonly whenReduced?: Preemption | 'finish';
  /** Lets a request take units from holders whose priority is worse. */
  readonly preempt?: Preemption;
  /** The most that may wait. Default: no limit. */
  readonly queueLimit?: number;
  readonly breakdowns?: Breakdowns;
  /** What `replay` calls it. */
  readonly name?: string;
}

export interface RequestOptions {
  /** Lower goes first. Default 0. */
  readonly priority?: number;
  /** The longest that it waits in all. Default: for ever. */
  readonly patience?: number;
  /** How many it needs at once. Default 1. */
  readonly units?: number;
}

/** Units of a resource that a process holds. */
export interface Claim {
  /** Gives them back. After preemption there is nothing to give, which is no mistake. */
  release(): void;
}

/** For each period. A mean of nothing is 0. */
export interface ResourcePeriods {
  /** The mean wait of those who began in it. */
  readonly wait: number[];
  readonly queueLength: number[];
  readonly utilization: number[];
  readonly served: number[];
  readonly lost: number[];
}

/** Servers, machines or the like, with a queue. Its statistics cover the time after the warm-up. */
export interface Resource {
  /** These three are as of now. Units that have broken down still count in the capacity. */
  readonly capacity: number;
  readonly inUse: number;
  readonly queued: number;
  /** Waits for units. Gives null if patience ran out or the queue was full. */
  acquire(options?: RequestOptions): Steps<Claim | null>;
  /** Acquires, works for a time and releases, and sees to being preempted. Gives false if it gave up or was turned away. */
  use(duration: number, options?: RequestOptions): Steps<boolean>;
  /** It holds until a roster's next shift. */
  setCapacity(capacity: number): void;
  /** From each request to when it first got its units. Those who never did are left out. */
  readonly waits: EnvironmentTally;
  readonly queueLength: TimeStatistics;
  /** Of the units in use. */
  readonly busy: TimeStatistics;
  /** The time that units worked, over the time that they were on duty or finishing work. */
  utilization(): number;
  /** The share of the time for which it was broken down. */
  downtime(): number;
  /** Requests that were carried through. */
  served(): number;
  /** The sum of the next two. */
  lost(): number;
  gaveUp(): number;
  turnedAway(): number;
  preemptions(): number;
  byPeriod(): ResourcePeriods;
}
