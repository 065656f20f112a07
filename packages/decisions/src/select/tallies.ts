import { addToDigest, digestKey } from '@samedice/stats';
import type { Quantity } from './quantity.ts';

/** One quantity of one policy. An observation is the mean of a group of replications: x of the output, over y. */
export interface Tally {
  /** Of the whole observations, and of the unfinished one. */
  x: number;
  y: number;
  openX: number;
  openY: number;
  /** Of x − level × y, by Welford's recurrence. */
  mean: number;
  squares: number;
  /** The observations of the first stage. `firstY` is empty unless it is a ratio. */
  readonly firstX: Float64Array;
  readonly firstY: Float64Array;
}

export function emptyTally({ denominator }: Quantity, observations: number): Tally {
  const [firstX, firstY] = [observations, denominator === undefined ? 0 : observations].map(
    (length) => new Float64Array(length),
  );
  return { x: 0, y: 0, openX: 0, openY: 0, mean: 0, squares: 0, firstX, firstY };
}

export interface Stretch {
  /** The replications before it. */
  readonly done: number;
  readonly groupSize: number;
  valuesOf(column: number): Float64Array;
}

export function addToTally(
  tally: Tally,
  quantity: Quantity,
  level: number,
  { done, groupSize, valuesOf }: Stretch,
): void {
  const { column, denominator, isHit } = quantity;
  const [tops, bottoms] = [valuesOf(column), denominator === undefined ? undefined : valuesOf(denominator)];
  for (let at = 0; at < tops.length; at++) {
    tally.openX += (isHit ? Number(isHit(tops[at])) : tops[at]) / groupSize;
    tally.openY += (bottoms ? bottoms[at] : 1) / groupSize;
    const count = (done + at + 1) / groupSize;
    if (!Number.isInteger(count)) continue;
    const { openX, openY } = tally;
    if (count <= tally.firstX.length) tally.firstX[count - 1] = openX;
    if (count <= tally.firstY.length) tally.firstY[count - 1] = openY;
    const gap = openX - level * openY - tally.mean;
    tally.mean += gap / count;
    tally.squares += gap * gap * (1 - 1 / count);
    tally.x += openX;
    tally.y += openY;
    tally.openX = 0;
    tally.openY = 0;
  }
}

export function addColumnToDigest(
  digest: Uint32Array,
  policy: number,
  column: number,
  { done, valuesOf }: Stretch,
): void {
  const [key, values] = [digestKey(policy, column), valuesOf(column)];
  for (let at = 0; at < values.length; at++) addToDigest(digest, key, done + at, values[at]);
}

/** The first stage's values. A ratio's are taken about its own estimate, so that a share which never varied shows none. */
export function firstValues({ firstX, firstY }: Tally): Float64Array {
  if (firstY.length === 0) return firstX;
  const [top, bottom] = [firstX, firstY].map((values) => values.reduce((sum, value) => sum + value));
  return firstX.map((x, at) => x - (top / bottom) * firstY[at]);
}

/** The least and the greatest x of the first stage. */
export function extremesOf({ firstX }: Tally): { min: number; max: number } {
  return { min: firstX.reduce((a, b) => Math.min(a, b)), max: firstX.reduce((a, b) => Math.max(a, b)) };
}
