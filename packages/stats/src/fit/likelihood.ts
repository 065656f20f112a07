// Maximum likelihood for observations as they were recorded: exact, rounded, cut short, or with zeros of their own.
import { type Args, type Curve, curveOf, type Family } from './family.ts';
import { maximise } from './maximise.ts';
import { condensed, filterSample, mapSample, type Sample, sampleOf } from './sample.ts';

export interface Observed {
  readonly seen: Sample;
  /** Values that were cut short: each true one is at least as great. */
  readonly cut?: Sample;
  readonly isDiscrete: boolean;
  /** The step to which the values were rounded, or 0. */
  readonly step: number;
  /** Each value stands for the interval of that width around it. */
  readonly isCoarse: boolean;
}

/** A member of a family and, beside it, the chance of an exact zero. */
export interface Estimate {
  readonly family: Family;
  readonly args: Args;
  readonly zeros: number;
}

/** The last value that is less than x, for `cdf`. */
export function justBelow({ isDiscrete, isCoarse, step }: Observed, x: number): number {
  return isDiscrete ? x - 1 : isCoarse ? x - step / 2 : x;
}

/** The last value that is recorded as x. */
export function justAbove({ isCoarse, step }: Observed, x: number): number {
  return isCoarse ? x + step / 2 : x;
}

export function cdfOf({ family, args, zeros }: Estimate): (x: number) => number {
  const { cdf } = curveOf(family, args);
  return zeros === 0 ? cdf : (x) => (x < 0 ? 0 : zeros) + (1 - zeros) * cdf(x);
}

/** A rounded value's probability is divided by the step, so that it compares with a density. */
function logChance(observed: Observed, { logDensity, cdf }: Curve, x: number): number {
  if (!observed.isCoarse) return logDensity(x);
  const upTo = cdf(justAbove(observed, x));
  const chance = upTo - cdf(justBelow(observed, x));
  // Far out in a tail, the difference has no digits left.
  return chance > 1e-10 * upTo ? Math.log(chance / observed.step) : logDensity(x);
}

/** The chance that a member of the family is itself recorded as 0. */
function ownZeros(observed: Observed, { cdf }: Curve): number {
  return observed.isDiscrete || observed.isCoarse ? cdf(justAbove(observed, 0)) : 0;
}

export function logLikelihoodOf(observed: Observed, { family, args, zeros }: Estimate): number {
  const { seen, cut, isCoarse, step } = observed;
  const curve = curveOf(family, args);
  const rest = Math.log1p(-zeros);
  const ofSeen = seen.average((x) =>
    x === 0 && zeros > 0
      ? Math.log((zeros + (1 - zeros) * ownZeros(observed, curve)) / (isCoarse ? step : 1))
      : rest + logChance(observed, curve, x),
  );
  const ofCut = cut?.average((x) => {
    const left = 1 - curve.cdf(justBelow(observed, x));
    return x <= 0 && zeros > 0
      ? 0
      : rest + (left > 1e-13 ? Math.log(left) : Math.min(-30, curve.logDensity(x)));
  });
  return seen.size * ofSeen + (cut?.size ?? 0) * (ofCut ?? 0);
}

/** The values to start a search from: all of them as if exact, with a rounded 0 or 1 moved inside its interval. */
function asExact({ seen, cut, isCoarse, step }: Observed, family: Family): Sample {
  const all = cut ? sampleOf([...seen.values, ...cut.values], [...seen.counts, ...cut.counts]) : seen;
  if (!isCoarse || all.min < 0) return all;
  return mapSample(all, (x) => (x === 0 ? step / 4 : x === 1 && family.name === 'beta' ? 1 - step / 4 : x));
}

/** The likeliest member of the family, or what it needs. With `hasZeros`, exact zeros have a chance of their own. */
export function estimateFor(observed: Observed, family: Family, hasZeros: boolean): Estimate | string {
  const { seen, cut, isCoarse, isDiscrete } = observed;
  const sample = asExact(
    hasZeros ? { ...observed, seen: filterSample(seen, (x) => x !== 0) } : observed,
    family,
  );
  if (sample.values.length < 2) return 'two different values besides 0';
  // Counts with their zeros left out vary too little for a start.
  const start = family.estimate(hasZeros && isDiscrete ? asExact(observed, family) : sample);
  if (typeof start === 'string') return start;
  const share = hasZeros ? seen.counts[0] / (seen.size + (cut?.size ?? 0)) : 0;
  const withArgs = (args: Args): Estimate => {
    const own = hasZeros ? ownZeros(observed, curveOf(family, args)) : 0;
    return { family, args, zeros: Math.max(0, (share - own) / (1 - own)) };
  };
  if (!cut && !isCoarse && !(hasZeros && isDiscrete)) return withArgs(start);
  const { vary } = family;
  if (!vary) return cut ? 'values that were not cut short' : 'no excess of zeros';
  const few = isDiscrete ? observed : { ...observed, seen: condensed(seen), cut: cut && condensed(cut) };
  return withArgs(
    vary(
      start,
      maximise((moves) => logLikelihoodOf(few, withArgs(vary(start, moves))), start.length),
    ),
  );
}
