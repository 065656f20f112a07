import {
  type Batch,
  type BatchResult,
  type Plan,
  type Session,
  type SessionOptions,
  SplitSession,
} from '@samedice/sim/backend';
import { DeviceLostError } from '../device/gpu-error.ts';

/** A driver that loses this many devices in one run is given no other. */
const MOST_LOSSES = 3;

export interface Openers {
  gpu(): Promise<Session>;
  cpu(): Promise<Session>;
}

/** Takes batches of any size, and counts all their replications as not the GPU's. */
function standIn(cpu: Session, plan: Plan): Session {
  const split = new SplitSession(cpu, plan);
  return {
    concurrency: cpu.concurrency,
    minBatch: cpu.minBatch,
    maxBatch: cpu.maxBatch,
    run: async (batch) => ({ ...(await split.run(batch)), recomputedOnCpu: batch.count * plan.policyCount }),
    close: () => split.close(),
  };
}

/** Runs the batches of a lost device again: on a new device of the same adapter, or else on the CPU. */
export class RecoveringSession implements Session {
  readonly concurrency: number;
  readonly maxBatch: number;
  readonly device?: string;
  readonly #first: Session;
  readonly #plan: Plan;
  readonly #open: Openers;
  readonly #notify: SessionOptions['notify'];
  #current: Promise<Session>;
  #losses = 0;
  #closed = false;

  constructor(first: Session, plan: Plan, open: Openers, notify: SessionOptions['notify']) {
    this.concurrency = first.concurrency;
    this.#first = first;
    this.maxBatch = first.maxBatch;
    this.device = first.device;
    this.#current = Promise.resolve(first);
    this.#plan = plan;
    this.#open = open;
    this.#notify = notify;
  }

  get minBatch(): number {
    return this.#first.minBatch;
  }

  async run(batch: Batch): Promise<BatchResult> {
    const used = this.#current;
    const session = await used;
    try {
      return await session.run(batch);
    } catch (error) {
      if (!(error instanceof DeviceLostError) || this.#closed) throw error;
      // Every batch in flight meets the same loss.
      if (this.#current === used) this.#current = this.#replace(session, error);
      return this.run(batch);
    }
  }

  async close(): Promise<void> {
    this.#closed = true;
    await (await this.#current).close();
  }

  async #replace(lost: Session, { message }: DeviceLostError): Promise<Session> {
    await lost.close();
    const again = ++this.#losses < MOST_LOSSES ? await this.#open.gpu().catch(() => undefined) : undefined;
    if (again && again.device === this.device) {
      if (this.#losses === 1) this.#tell(message, 'Its work is run again on a new device.');
      return again;
    }
    await again?.close();
    this.#tell(message, 'Its work is run again on the CPU, as is the rest of the run.');
    return standIn(await this.#open.cpu(), this.#plan);
  }

  #tell(loss: string, remedy: string): void {
    this.#notify(`${loss} ${remedy} The results are the same.`);
  }
}
