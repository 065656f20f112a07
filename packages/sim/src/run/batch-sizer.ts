import type { Session } from '../backend/backend.ts';

const GROW_BELOW_MS = 50;
const SHRINK_ABOVE_MS = 200;
/** The last batches are halved so that threads finish together, but not to below this. */
const SHORTEST_MS = 4;

/** Chooses batches long enough to hide their overhead, and short enough for progress and cancellation. */
export class BatchSizer {
  readonly #session: Pick<Session, 'minBatch' | 'maxBatch' | 'concurrency'>;
  #limit: number;
  #smallest: number;
  #size: number;
  #msPerReplication = 0;

  /** `limit` is a further power of two that no batch may pass. */
  constructor(session: Pick<Session, 'minBatch' | 'maxBatch' | 'concurrency'>, limit: number) {
    this.#session = session;
    this.#limit = limit;
    this.#smallest = Math.min(session.minBatch, session.maxBatch, limit);
    this.#size = this.#smallest;
  }

  /** Removes that limit. */
  lift(): void {
    this.#limit = Number.POSITIVE_INFINITY;
    this.#smallest = Math.min(this.#session.minBatch, this.#session.maxBatch);
    this.#size = Math.max(this.#size, this.#smallest);
  }

  /** The count, up to `most`, of the batch that follows `done` of `total` replications, such that it fits the tree of summaries. */
  next(done: number, most: number, total: number): number {
    let size = this.#size;
    const isLast = (): boolean => size * (this.#session.concurrency - 1) > total - done;
    while (size > this.#smallest && isLast() && size * this.#msPerReplication > 2 * SHORTEST_MS) size /= 2;
    while (done % size !== 0) size /= 2;
    return Math.min(size, most);
  }

  record(count: number, milliseconds: number): void {
    // A GPU learns as it goes how much it needs to be kept full.
    this.#smallest = Math.min(this.#session.minBatch, this.#session.maxBatch, this.#limit);
    this.#size = Math.max(this.#size, this.#smallest);
    if (count < this.#size) return;
    this.#msPerReplication = milliseconds / count;
    if (milliseconds < GROW_BELOW_MS)
      this.#size = Math.min(this.#size * 2, this.#session.maxBatch, this.#limit);
    if (milliseconds > SHRINK_ABOVE_MS) this.#size = Math.max(this.#size / 2, this.#smallest);
  }
}
