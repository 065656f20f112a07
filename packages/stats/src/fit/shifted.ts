// Families of positive values, moved to start at some other floor.
import { type Family, prefixed, textOf } from './family.ts';
import { peakWithin } from './maximise.ts';
import { condensed, mapSample, type Sample, sampleQuantile } from './sample.ts';

/** Three arguments can follow the noise of a smaller sample. */
export const LEAST_FOR_THREE = 20;
export const NEEDS_MORE: string = `at least ${LEAST_FOR_THREE} values`;
const NEEDS_FLOOR = 'a floor that is clearly apart from 0';

/** The family with the shift as one more argument. It moves by shares of `spread`. */
function withShift(
  base: Family,
  spread: (args: readonly number[]) => number,
  estimate: Family['estimate'],
): Family {
  const last = base.parameters.length;
  return {
    name: prefixed('shifted', base),
    parameters: [...base.parameters, 'shift'],
    write: (args) => `${textOf(base, args.slice(0, last))}.shift(${args[last]})`,
    vary: (args, moves) => [
      ...(base.vary?.(args.slice(0, last), moves) ?? []),
      args[last] - 0.2 * moves[last] * spread(args),
    ],
    ends: (args) => [args[last], Infinity],
    freeEnds: 1,
    estimate,
    logDensity: (x, a, b, c) => base.logDensity(x - (last === 1 ? b : c), a, b),
    cdf: (x, a, b, c) => base.cdf(x - (last === 1 ? b : c), a, b),
  };
}

export function shiftedExponential(base: Family): Family {
  const estimate = ({ min, mean }: Sample): number[] | string =>
    min === 0 ? NEEDS_FLOOR : [1 / (mean - min), min];
  return { ...withShift(base, ([rate]) => 1 / rate, estimate), extremes: 1 };
}

/**
 * For a family with two arguments. Its likelihood may grow without bound as the floor nears the least value, so the floor
 * stays below that by at least half the gap to the next. For values that are never negative it stays above 0.
 */
export function shifted(base: Family): Family {
  function estimate(whole: Sample): number[] | string {
    if (whole.size < LEAST_FOR_THREE) return NEEDS_MORE;
    const sample = condensed(whole);
    const { min, values } = sample;
    const nearest = (values[1] - min) / 2;
    const farthest = Math.min(min >= 0 ? min : Infinity, 30 * (sampleQuantile(sample, 0.75) - min));
    if (!(farthest > nearest)) return NEEDS_FLOOR;
    function fitAt(logGap: number): { args: number[]; score: number } {
      const moved = mapSample(sample, (x) => x - min + Math.exp(logGap));
      const [a, b] = base.estimate(moved) as number[];
      return { args: [a, b, min - Math.exp(logGap)], score: moved.average((x) => base.logDensity(x, a, b)) };
    }
    const logGap = peakWithin((at) => fitAt(at).score, Math.log(nearest), Math.log(farthest));
    return logGap > Math.log(farthest) - 0.01 ? NEEDS_FLOOR : fitAt(logGap).args;
  }
  return withShift(base, ([a, b]) => (base.name === 'lognormal' ? Math.exp(a - b) : b), estimate);
}

/** For counts that start at 1, such as the size of a party. */
export function fromOne(base: Family): Family {
  return {
    ...base,
    name: prefixed('shifted', base),
    write: (args) => `${textOf(base, args)}.shift(1)`,
    ends: () => [1, Infinity],
    estimate: (sample) =>
      sample.min === 1 ? base.estimate(mapSample(sample, (x) => x - 1)) : 'a least value of 1',
    logDensity: (x, a, b) => base.logDensity(x - 1, a, b),
    cdf: (x, a, b) => base.cdf(x - 1, a, b),
  };
}
