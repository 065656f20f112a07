import { gammaTails } from '../tails.ts';
import { justAbove, justBelow, type Observed } from './likelihood.ts';

export interface ChiSquare {
  readonly statistic: number;
  readonly degreesOfFreedom: number;
  readonly pValue: number;
}

type Cdf = (x: number) => number;

const LEAST_EXPECTED = 5;

/** The share of the true values up to each one that was seen, by the estimate of Kaplan and Meier (1958). */
export function sharesUpTo({ seen, cut }: Observed): Float64Array {
  const total = seen.size + (cut?.size ?? 0);
  let [gone, next, left] = [0, 0, 1];
  return seen.values.map((x, at) => {
    // One that was cut short at x may still be x.
    while (cut && cut.values[next] < x) gone += cut.counts[next++];
    left *= 1 - seen.counts[at] / (total - gone);
    gone += seen.counts[at];
    return cut ? 1 - left : gone / total;
  });
}

/** The greatest gap between the fitted and the observed distribution functions. */
export function kolmogorovSmirnov(observed: Observed, cdf: Cdf): number {
  const shares = sharesUpTo(observed);
  let distance = 0;
  for (const [at, x] of observed.seen.values.entries()) {
    const upTo = cdf(justAbove(observed, x));
    const below = x === 0 ? Math.min(justBelow(observed, x), -Number.MIN_VALUE) : justBelow(observed, x);
    distance = Math.max(
      distance,
      (below === x ? upTo : cdf(below)) - (shares[at - 1] ?? 0),
      shares[at] - upTo,
    );
  }
  return distance;
}

export interface Fitted {
  readonly cdf: Cdf;
  quantile(u: number): number;
  /** The degrees of freedom that its arguments took. */
  readonly estimated: number;
}

/** Rounded values come in lumps, so a cell must end halfway between two that can occur. */
function edgeNear({ seen: { min }, step }: Observed, x: number): number {
  return step ? min + (Math.floor((x - min) / step + 1e-6) + 0.5) * step : x;
}

/** How many values are expected up to x. */
function expectedUpTo({ seen }: Observed, cdf: Cdf): (x: number) => number {
  return (x) => seen.size * (x === Infinity ? 1 : cdf(x));
}

/**
 * The same for values of which some were cut short: each adds the hazard that it lived through. The cells' counts are then
 * about independent, as in M. G. Akritas, "Pearson-type goodness-of-fit tests: the univariate case", JASA 83 (1988).
 */
function exposedUpTo(observed: Observed, cdf: Cdf): (x: number) => number {
  const { seen, cut, isDiscrete } = observed;
  const hazard = (x: number): number => -Math.log(Math.max(1 - cdf(x), 1e-300));
  /** The mean of the hazard where a value lies, given only the interval that it is in. */
  function hazardAt(x: number): number {
    const [from, to] = [
      hazard(x === 0 && !isDiscrete ? -1 : justBelow(observed, x)),
      hazard(justAbove(observed, x)),
    ];
    return to > from ? from + 1 - (to - from) / Math.expm1(to - from) : from;
  }
  const ends = [
    ...Array.from(seen.values, (x, at) => [hazardAt(x), seen.counts[at]]),
    ...Array.from(cut?.values ?? [], (x, at) => [hazard(justBelow(observed, x)), cut?.counts[at] ?? 0]),
  ];
  return (x) => {
    const reached = x === Infinity ? Infinity : hazard(x);
    return ends.reduce((sum, [end, count]) => sum + count * Math.min(end, reached), 0);
  };
}

/**
 * Pearson's test, on about 2·n^0.4 cells that are equally likely under the fit and expect at least five
 * observations each. Null if that leaves no degree of freedom.
 */
export function chiSquare(observed: Observed, { cdf, quantile, estimated }: Fitted): ChiSquare | null {
  const { values, counts, size, max } = observed.seen;
  const { cut } = observed;
  // The counts of a hazard are more skewed, and need larger cells.
  const target = Math.min(Math.ceil(2 * size ** 0.4), Math.floor(size / (LEAST_EXPECTED * (cut ? 4 : 1))));
  const expect = (cut ? exposedUpTo : expectedUpTo)(observed, cdf);
  const [total, top] = [expect(Infinity), cut ? cdf(max) : 1];
  let [statistic, cells, reached, at] = [0, 0, 0, 0];
  for (let cell = 1; cell <= target; cell++) {
    const edge = cell < target ? edgeNear(observed, quantile((top * cell) / target)) : Infinity;
    const upTo = expect(edge);
    const expected = upTo - reached;
    if (cell < target && !(Math.min(expected, total - upTo) > LEAST_EXPECTED - 1e-6)) continue;
    let count = 0;
    while (at < values.length && values[at] <= edge) count += counts[at++];
    statistic += (count - expected) ** 2 / expected;
    cells++;
    reached = upTo;
  }
  const degreesOfFreedom = cells - (cut ? 0 : 1) - estimated;
  if (degreesOfFreedom < 1) return null;
  return { statistic, degreesOfFreedom, pValue: gammaTails(degreesOfFreedom / 2, statistic / 2)[1] };
}
