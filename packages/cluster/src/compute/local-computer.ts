import { InputError, messageOf } from '@samedice/base';
import type { ExperimentPlan, Model } from '@samedice/sim';
import { type Batch, batchThatFits } from '@samedice/sim/backend';
import { writeFailure, writeResult } from '../messages/reply.ts';
import { planFromRecord } from '../messages/run-record.ts';
import type { Computer, ServedModel, Task } from './computer.ts';
import { DrivenSession, type Offering } from './driven-session.ts';

const MOST_KEPT = 8;
const KEPT_FOR_MS = 15_000;

export interface LoadedModel {
  readonly model: Model;
  readonly identities: readonly string[];
  readonly hardware: Offering;
}

interface Opened {
  readonly plan: ExperimentPlan;
  readonly session: DrivenSession;
}

interface Kept {
  readonly opened: Promise<Opened>;
  users: number;
  expiry?: NodeJS.Timeout;
}

async function open({ model, hardware }: LoadedModel, record: string): Promise<Opened> {
  const plan = planFromRecord(model, record);
  const session = new DrivenSession(plan, hardware);
  await session.ready();
  return { plan, session };
}

function checkBatch(plan: ExperimentPlan, { first, count, keepOutputs, blockSize }: Batch): void {
  const offset = first - plan.options.firstReplication;
  if (offset < 0 || offset + count > plan.replications)
    throw new InputError('The batch lies outside its experiment.');
  const rows = keepOutputs ? count : count / (blockSize ?? count);
  if (rows > batchThatFits(plan)) throw new InputError('The batch has too many outputs to send.');
}

/** Computes on the calling thread and those that it starts. It keeps a session for each of the latest runs. */
export class LocalComputer implements Computer {
  readonly models: readonly ServedModel[];
  readonly threads: number;
  readonly #loaded: readonly LoadedModel[];
  readonly #name: string;
  /** Least recently used first. Runs share nothing, so that one's failure cannot reach another. */
  readonly #kept: Map<string, Kept> = new Map();

  /** `name` tells coordinators which worker refused them. */
  constructor(loaded: readonly LoadedModel[], name: string) {
    this.#loaded = loaded;
    this.#name = name;
    this.models = loaded.map(({ model, identities }) => ({ name: model.name, identities }));
    this.threads = Math.max(...loaded.map(({ hardware }) => hardware.threads));
  }

  async compute({ model, job, record }: Task): Promise<Uint8Array | undefined> {
    const key = `${model} ${job.run}`;
    const kept =
      this.#kept.get(key) ??
      (record === undefined ? undefined : { opened: open(this.#loaded[model], record), users: 0 });
    if (!kept) return undefined;
    this.#hold(key, kept);
    try {
      const { plan, session } = await kept.opened;
      checkBatch(plan, job.batch);
      return await session.run(job.batch).then(
        (result) => writeResult(job, { ...result, blockage: result.blockage ?? plan.blockage?.() }),
        (error) => writeFailure(job, error, plan.policies),
      );
    } catch (error) {
      return writeFailure(job, `Worker ${this.#name} cannot run this experiment. ${messageOf(error)}`);
    } finally {
      this.#release(key, kept);
    }
  }

  async reset(): Promise<void> {
    await Promise.all([...this.#kept].map(([key, kept]) => this.#drop(key, kept)));
  }

  #hold(key: string, kept: Kept): void {
    kept.users++;
    clearTimeout(kept.expiry);
    this.#kept.delete(key);
    this.#kept.set(key, kept);
    for (const [otherKey, other] of this.#kept) {
      if (this.#kept.size > MOST_KEPT && other.users === 0) void this.#drop(otherKey, other);
    }
  }

  #release(key: string, kept: Kept): void {
    if (--kept.users > 0 || this.#kept.get(key) !== kept) return;
    kept.expiry = setTimeout(() => this.#drop(key, kept), KEPT_FOR_MS).unref();
  }

  async #drop(key: string, { opened, expiry }: Kept): Promise<void> {
    clearTimeout(expiry);
    this.#kept.delete(key);
    // A session that could not be opened has been reported, and has nothing to close.
    await opened.then(({ session }) => session.close()).catch(() => {});
  }
}
