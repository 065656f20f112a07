// Laws on a list of values.
import { portable } from '../portable/portable.ts';
import { exactRecipe, firstWith, type Law } from './law.ts';

/** The most values that a law may have, if it is kept as a list. */
export const MOST_VALUES = 1_000_000;
const MOST_CELLS = 0x10000;

/** The first value whose limit is at least u, by a guide table (Chen and Asau, 1974) and a search of fixed length. */
const searchLimits = /* @__PURE__ */ portable(
  (u: number, limits: Float64Array, values: Float64Array, guide: Int32Array, reach: number): number => {
    const last = limits.length - 1;
    let at = guide[Math.min(Math.max((u * guide.length) | 0, 0), guide.length - 1)];
    for (let step = reach; step > 0; step >>= 1) {
      const before = Math.min(Math.max(at + step - 1, 0), last) | 0;
      if (limits[before] < u) at = before + 1;
    }
    return values[Math.min(Math.max(at, 0), last) | 0];
  },
);

/** Running sums, with Neumaier's compensation. The first is 0. */
function runningSums(count: number, term: (at: number) => number): Float64Array {
  const sums = new Float64Array(count + 1);
  let [sum, lost] = [0, 0];
  for (let at = 0; at < count; at++) {
    const value = term(at);
    const next = sum + value;
    lost += Math.abs(sum) >= Math.abs(value) ? sum - next + value : value - next + sum;
    sum = next;
    sums[at + 1] = sum + lost;
  }
  return sums;
}

function overSorted(values: Float64Array, weights: Float64Array): Law {
  const count = values.length;
  const upTo = runningSums(count, (at) => weights[at]);
  const fromTop = runningSums(count, (at) => weights[count - 1 - at]);
  const total = upTo[count];
  const limits = upTo.subarray(1).map((sum) => sum / total);
  const countUpTo = (x: number): number => firstWith(count, (at) => values[at] > x);
  const average = (f: (x: number) => number): number =>
    runningSums(count, (at) => (weights[at] / total) * f(values[at]))[count];
  return {
    low: values[0],
    high: values[count - 1],
    isDiscrete: true,
    tails: (x) => [upTo[countUpTo(x)] / total, fromTop[count - countUpTo(x)] / total],
    mass: (x) => (values[countUpTo(x) - 1] === x ? weights[countUpTo(x) - 1] / total : 0),
    locate: (below) => values[firstWith(count - 1, (at) => limits[at] >= below)],
    moments() {
      const mean = average((x) => x);
      return [mean, average((x) => (x - mean) * (x - mean))];
    },
    breaks: () => values,
    recipe() {
      const guide = new Int32Array(Math.min(2 << (32 - Math.clz32(count)), MOST_CELLS));
      let span = 0;
      for (let cell = 0, at = 0; cell < guide.length; cell++) {
        guide[cell] = at;
        while (at < count - 1 && limits[at] < (cell + 1) / guide.length) at++;
        span = Math.max(span, at - guide[cell]);
      }
      const reach = span > 0 ? 1 << (31 - Math.clz32(span)) : 0;
      return exactRecipe(searchLimits, [limits, values, guide, reach], values.every(Number.isInteger));
    },
    shifted: (by) =>
      finiteLaw(
        values.map((x) => x + by),
        (at) => weights[at],
      ),
  };
}

/** Values in ascending order, which may repeat, with weights of which at least one is above 0. */
export function finiteLaw(sorted: ArrayLike<number>, weightAt: (at: number) => number): Law {
  const [values, weights] = [new Float64Array(sorted.length), new Float64Array(sorted.length)];
  let count = 0;
  for (let at = 0; at < sorted.length; at++) {
    const weight = weightAt(at);
    if (weight === 0) continue;
    if (count === 0 || values[count - 1] !== sorted[at]) values[count++] = sorted[at] + 0;
    weights[count - 1] += weight;
  }
  return overSorted(values.slice(0, count), weights.slice(0, count));
}

export function constantLaw(value: number): Law {
  return finiteLaw([value], () => 1);
}

/** The whole numbers from one to another, for a law that must list its values. */
export function wholeNumbers(first: number, last: number): Float64Array {
  if (last - first >= MOST_VALUES) {
    throw new RangeError(
      'A distribution of counts can be truncated or mixed only if it takes at most 1,000,000 values, and this one runs ' +
        `from ${first} to ${last}. Use a continuous one, and round its draws.`,
    );
  }
  return Float64Array.from({ length: Math.max(0, last - first + 1) }, (_, at) => first + at);
}
