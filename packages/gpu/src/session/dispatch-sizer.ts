import { WORKGROUP_SIZE } from '../device/shader.ts';

export const TARGET_MS = 100;
const MAX_GROWTH = 4;
/** With this many waves of replications in a dispatch, it matters little that the last is partly empty. */
const WAVES = 8;
/** A replication that takes longer leaves time for only one wave, which must then be nearly full. */
const LONG_MS = 75;
/** A dispatch that takes this many times the quickest had a second wave. */
const SECOND_WAVE = 1.5;
/** The search for the device's width stops within this share of it, and is taken up again after so many dispatches. */
const CLOSE = 1 / 32;
const DOUBT_AFTER = 40;
/** So many dispatches in a batch make up for a last one that is nearly empty. */
const DISPATCHES_PER_BATCH = 12;

/**
 * Chooses how many replications to run in one dispatch: one workgroup at first, and then enough to fill the device. A
 * device runs as many side by side as it has lanes, which is a *wave*, in about the time of one.
 */
export class DispatchSizer {
  #size = WORKGROUP_SIZE;
  /** Of a full dispatch, and so about that of one wave. */
  #quickest = Number.POSITIVE_INFINITY;
  /** For long replications: the most that were seen to fit in one wave, and the fewest that did not. */
  #fitted = 0;
  #spilled = Number.POSITIVE_INFINITY;
  #settled = 0;
  /** The latest dispatch, if it took too long. */
  #slow: { items: number; milliseconds: number } | undefined;

  get size(): number {
    return this.#size;
  }

  /** The fewest replications, of one policy each, that a batch needs if the device is to be kept full. */
  get leastBatch(): number {
    const isWavy = this.#quickest * WAVES > TARGET_MS / 2 && this.#quickest < Number.POSITIVE_INFINITY;
    return isWavy ? DISPATCHES_PER_BATCH * this.#size : 0;
  }

  record(items: number, milliseconds: number): void {
    const isFull = items > this.#size / 2;
    if (!isFull && milliseconds <= this.#allowance()) return;
    // If far fewer are no quicker, it is the replications that have become longer.
    const slow = this.#slow;
    const haveGrown =
      slow && (items <= slow.items / 2 || items <= WORKGROUP_SIZE) && milliseconds > 0.75 * slow.milliseconds;
    this.#quickest = haveGrown ? milliseconds : Math.min(this.#quickest, milliseconds);
    if (haveGrown) this.#spilled = Number.POSITIVE_INFINITY;
    const allowance = this.#allowance();
    this.#slow = milliseconds > allowance ? { items, milliseconds } : undefined;
    const size =
      this.#quickest > LONG_MS
        ? this.#oneWave(items, !this.#slow)
        : items * Math.min(allowance / milliseconds, MAX_GROWTH);
    this.#size = Math.max(WORKGROUP_SIZE, Math.floor(size));
  }

  #allowance(): number {
    return this.#quickest > LONG_MS
      ? SECOND_WAVE * this.#quickest
      : Math.max(TARGET_MS, WAVES * this.#quickest);
  }

  /** Doubles until a dispatch spills into a second wave, and then halves the gap. */
  #oneWave(items: number, fits: boolean): number {
    if (fits) this.#fitted = Math.max(this.#fitted, items);
    else this.#spilled = items;
    if (!fits && this.#fitted >= items) {
      this.#fitted = items / 2;
      return this.#fitted;
    }
    const gap = this.#spilled - this.#fitted;
    if (gap > CLOSE * this.#fitted) return Math.min(2 * this.#fitted, this.#fitted + gap / 2);
    // What spilled may only have been held up.
    if (++this.#settled % DOUBT_AFTER === 0) this.#spilled = Number.POSITIVE_INFINITY;
    return this.#fitted;
  }
}
