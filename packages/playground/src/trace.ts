// Finds the line at which a model fails or stays, by running it again as written, with every step followed.

import { formatCount, type ReplicationError } from '@samedice/base';
import { simulate } from '@samedice/engine';
import type { Model } from '@samedice/sim';
import { instrumented, TRACER, type Tracer } from './instrument.ts';
import { loadModel } from './load-model.ts';
import type { Job, Message, Problem } from './messages.ts';
import { thrownAt } from './problem.ts';
import { planJob } from './read-settings.ts';

/** One replication is given up after so long. */
const PATIENCE_MS = 1500;
const TURNS_BETWEEN_LOOKS = 256;

interface Loop {
  readonly line: number;
  /** When it last started and went round, by the turns of all loops. */
  readonly started: number;
  turned: number;
  turns: number;
}

class Follower implements Tracer {
  /** The loop in which the model stayed. */
  stuck: Loop | undefined;
  /** The latest read of nothing, until arithmetic first gives NaN; and where that happened. */
  miss: Problem | undefined;
  nanAt: number | undefined;
  thrownAt: number | undefined;
  #loops: Loop[] = [];
  #turns: number = 0;
  #since: number = performance.now();

  begin(): void {
    [this.miss, this.nanAt, this.thrownAt] = [undefined, undefined, undefined];
    [this.#loops, this.#turns, this.#since] = [[], 0, performance.now()];
  }

  enter(line: number, loop: number): void {
    this.#loops[loop] = { line, started: this.#turns, turned: this.#turns, turns: 0 };
  }

  turn(loop: number): void {
    const own = this.#loops[loop];
    if (own) [own.turned, own.turns] = [++this.#turns, own.turns + 1];
    if (
      !this.stuck &&
      (this.#turns % TURNS_BETWEEN_LOOKS > 0 || performance.now() - this.#since < PATIENCE_MS)
    )
      return;
    // It is one that started in the first half of the time, and still went round in the second.
    const lasting = this.#loops.filter(
      ({ started, turned }) => started < this.#turns / 2 && turned > this.#turns / 2,
    );
    this.stuck ??= lasting.sort((a, b) => b.turns - a.turns)[0] ?? own;
    throw new Error('The replication was given up.');
  }

  read(line: number, owner: never, key: never): unknown {
    if (owner === undefined || owner === null)
      throw new TypeError(`Cannot read "${String(key)}" of ${owner}.`);
    const value = owner[key];
    if (value === undefined && this.nanAt === undefined) {
      const { length } = owner;
      const isIndex = typeof key === 'number' && typeof length === 'number';
      const message = isIndex
        ? `There is no element ${key} in this array of ${length}.`
        : `There is no "${String(key)}" here.`;
      this.miss = { line, message };
    }
    return value;
  }

  value(line: number, value: unknown): unknown {
    if (Number.isNaN(value)) this.nanAt ??= line;
    return value;
  }
}

/** Never throws: what it finds is in the follower. */
async function follow(job: Job, only: object): Promise<Follower> {
  const follower = new Follower();
  Object.assign(globalThis, { [TRACER]: follower });
  try {
    const model = await loadModel(instrumented(job.source));
    function run(context: never): ReturnType<Model['run']> {
      if (follower.stuck) throw new Error('The replication was given up.');
      follower.begin();
      try {
        return model.run(context);
      } catch (error) {
        follower.thrownAt = thrownAt(error);
        throw error;
      }
    }
    const followed = { ...model, run };
    const { options } = await planJob(followed, job, () => {});
    await simulate(followed, { ...options, ...only, backend: 'js', onNotice() {} });
  } catch {
    // The failure is what was looked for.
  }
  return follower;
}

/** The line to blame for a replication that failed, and any read of nothing that led to it. Undefined if none is. */
export async function findFailure(job: Job, { replication }: ReplicationError): Promise<Problem | undefined> {
  const {
    miss,
    nanAt,
    thrownAt: line,
    stuck,
  } = await follow(job, { firstReplication: replication, replications: 1 });
  if (stuck) return undefined;
  if (line !== undefined)
    return {
      line,
      message: miss && miss.line !== line ? `On line ${miss.line}: ${miss.message}` : (miss?.message ?? ''),
    };
  return (
    miss ??
    (nanAt === undefined ? undefined : { line: nanAt, message: 'This is where the first NaN arises.' })
  );
}

export async function findEndlessLoop(
  job: Job,
  firstReplication: number,
  post: (message: Message) => void,
): Promise<void> {
  const { stuck } = await follow(job, { firstReplication });
  if (!stuck) return;
  const message = `This loop has gone round ${formatCount(stuck.turns)} times, and may never end. Cancel stops the run.`;
  post({ kind: 'stalled', problem: { line: stuck.line, message } });
}
