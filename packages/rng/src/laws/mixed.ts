import { shifted } from './affine.ts';
import { finiteLaw, MOST_VALUES } from './finite.ts';
import { clamp, densityOf, firstWith, type Law, massOf, type Tails, tailsBefore, tailsOf } from './law.ts';
import { solveTails } from './solve.ts';
import { massWithin, truncated } from './truncated.ts';

/** Each break takes up to two pieces of a table. */
const MOST_BREAKS = 20_000;

export type Part = readonly [weight: number, law: Law];

function breaksOf(parts: readonly Part[], most: number): Float64Array {
  const all = parts.flatMap(([, law]) => [law.low, ...Array.from(law.breaks?.() ?? []), law.high]);
  const breaks = Float64Array.from(new Set(all.filter(Number.isFinite))).sort();
  if (breaks.length <= most) return breaks;
  throw new RangeError(
    `The parts of this mixture have ${breaks.length} separate values, and it may have ${most}. Use fewer, or choose ` +
      'a part with choice(weights) and then draw from it.',
  );
}

/** The weights must be above 0. */
export function mixed(given: readonly Part[]): Law {
  if (given.length === 1) return given[0][1];
  const total = given.reduce((sum, [weight]) => sum + weight, 0);
  const parts = given.map(([weight, law]): Part => [weight / total, law]);
  const average = (f: (law: Law) => number): number =>
    parts.reduce((sum, [weight, law]) => sum + weight * f(law), 0);
  const isDiscrete = parts.every(([, law]) => law.isDiscrete);
  const breaks = breaksOf(parts, isDiscrete ? MOST_VALUES : MOST_BREAKS);
  const mass = (x: number): number => average((law) => massOf(law, x));
  const ends = {
    low: Math.min(...parts.map(([, law]) => law.low)),
    high: Math.max(...parts.map(([, law]) => law.high)),
  };
  if (isDiscrete) return { ...finiteLaw(breaks, (at) => mass(breaks[at])), ...ends };

  let atBreaks: readonly { before: Tails; upTo: Tails }[] | undefined;
  const result: Law = {
    ...ends,
    tails(x) {
      let [below, above] = [0, 0];
      for (const [weight, law] of parts) {
        const tails = tailsOf(law, x);
        below += weight * tails[0];
        above += weight * tails[1];
      }
      return below < above ? [below, 1 - below] : [1 - above, above];
    },
    density: (x) => average((law) => densityOf(law, x)),
    mass,
    locate(below, above) {
      atBreaks ??= Array.from(breaks, (x) => ({ before: tailsBefore(result, x), upTo: tailsOf(result, x) }));
      const cuts = atBreaks;
      const reaches = (tails: Tails): boolean => (below < above ? tails[0] >= below : tails[1] <= above);
      const at = firstWith(cuts.length, (index) => reaches(cuts[index].upTo));
      if (at < cuts.length && !reaches(cuts[at].before)) return breaks[at];
      // The mixture's quantile lies between the least and the greatest of its parts'.
      const own = parts.map(([, law]) => law.locate(below, above));
      const [from, to] = [Math.min(...own), Math.max(...own)].map((x) =>
        clamp(x, breaks[at - 1] ?? -Infinity, breaks[at] ?? Infinity),
      );
      return from === to ? from : solveTails(result, [below, above], from, to);
    },
    moments() {
      const all = new Map(parts.map(([, law]) => [law, law.moments()]));
      const mean = average((law) => all.get(law)?.[0] as number);
      if (!Number.isFinite(mean)) return [mean, Infinity];
      const spread = ([own, variance]: readonly number[]): number => variance + (own - mean) * (own - mean);
      return [mean, average((law) => spread(all.get(law) ?? []))];
    },
    breaks: () => breaks,
    shifted: (by) => mixed(parts.map(([weight, law]) => [weight, shifted(law, by)])),
    truncated(low, high) {
      const kept = parts.flatMap(([weight, law]): Part[] => {
        const share = weight * massWithin(law, low, high);
        const part = share > 0 ? truncated(law, low, high) : undefined;
        return part ? [[share, part]] : [];
      });
      return kept.length > 0 ? mixed(kept) : undefined;
    },
  };
  return result;
}
