// Observations in bounded memory, by the halving of Munro and Paterson (1980): a full level is sorted, and every second
// value moves up to a level where each counts twice. Each level moves a rank by at most 1/65,536 of the count.

import { portable, withModelForm } from '@samedice/rng/portable';

const FULL = 65_536;

export interface Sketch {
  /** A value of level k stands for 2^k observations. */
  readonly levels: number[][];
  halvings: number;
}

/** Heapsort, which needs no memory and little code. */
const heapSort = /* @__PURE__ */ portable((values: number[]): void => {
  for (let start = values.length >> 1, end = values.length; end > 1; ) {
    let place = start > 0 ? --start : -1;
    const sinking = values[place < 0 ? --end : place];
    if (place < 0) {
      values[end] = values[0];
      place = 0;
    }
    for (let child = 2 * place + 1; child < end; child = 2 * place + 1) {
      if (child + 1 < end && values[child + 1] > values[child]) child++;
      if (values[child] <= sinking) break;
      values[place] = values[child];
      place = child;
    }
    values[place] = sinking;
  }
});

const sort = /* @__PURE__ */ withModelForm((values: number[]): void => {
  Float64Array.from(values)
    .sort()
    .forEach((value, at) => {
      values[at] = value;
    });
}, heapSort);

export const newSketch = /* @__PURE__ */ portable((): Sketch => ({ levels: [[]], halvings: 0 }));

export const addToSketch = /* @__PURE__ */ portable(
  (sketch: Sketch, value: number): void => {
    const { levels } = sketch;
    // Adding 0 turns −0 into 0, which two ways of sorting could leave in different places.
    levels[0].push(value + 0);
    if (levels[0].length < FULL) return;
    sketch.halvings++;
    for (let height = 0; levels[height].length >= FULL; height++) {
      const level = levels[height];
      if (height + 1 === levels.length) levels.push([]);
      sort(level);
      // Odd and even places take turns, so that the errors cancel.
      for (let at = (sketch.halvings >> height) & 1; at < FULL; at += 2) levels[height + 1].push(level[at]);
      level.length = 0;
    }
  },
  () => ({ FULL, sort }),
);

/** The observation at a rank from 0, or between two for a fractional one. */
export const valueAtRank = /* @__PURE__ */ portable(
  ({ levels }: Sketch, rank: number): number => {
    const places: number[] = [];
    for (const level of levels) {
      sort(level);
      places.push(0);
    }
    const whole = Math.floor(rank);
    let below = 0;
    let value = 0;
    for (let passed = 0; passed <= Math.ceil(rank); ) {
      let lowest = 0;
      value = Infinity;
      for (let height = 0; height < levels.length; height++) {
        if (places[height] === levels[height].length || levels[height][places[height]] >= value) continue;
        lowest = height;
        value = levels[height][places[height]];
      }
      if (passed <= whole) below = value;
      places[lowest]++;
      passed += 1 << lowest;
    }
    return below + (rank - whole) * (value - below);
  },
  () => ({ sort }),
);

export const countAbove = /* @__PURE__ */ portable(({ levels }: Sketch, threshold: number): number => {
  let count = 0;
  for (let height = 0; height < levels.length; height++)
    for (const value of levels[height]) if (value > threshold) count += 1 << height;
  return count;
});
