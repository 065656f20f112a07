import type { Picture } from './fits.ts';
import { sharesUpTo } from './goodness.ts';
import type { Observed } from './likelihood.ts';
import { sampleQuantile } from './sample.ts';

const MOST_BINS = 50;
const MOST_POINTS = 150;

/** The bins hold whole steps, and leave out a far tail, which would squeeze the rest into one of them. */
function edgesOf({ seen, step, isDiscrete }: Observed): number[] {
  const [lower, upper] = [0.25, 0.75].map((share) => sampleQuantile(seen, share));
  const reach = 6 * (upper - lower) || Infinity;
  const lattice = isDiscrete ? 1 : step;
  const low = (seen.values.find((x) => x >= lower - reach) as number) - lattice / 2;
  const high = (seen.values.findLast((x) => x <= upper + reach) as number) + lattice / 2;
  const wanted = isDiscrete ? MOST_BINS : Math.min(MOST_BINS, Math.ceil(2 * seen.size ** 0.4));
  const width = lattice ? lattice * Math.ceil((high - low) / lattice / wanted - 1e-6) : (high - low) / wanted;
  const count = Math.ceil((high - low) / width - 1e-6);
  return Array.from({ length: count + 1 }, (_, at) => (at < count || lattice ? low + at * width : high));
}

export function pictureOf(observed: Observed): Picture {
  const { values } = observed.seen;
  const upTo = sharesUpTo(observed);
  const edges = edgesOf(observed);
  const shares = edges.slice(1).map(() => 0);
  const quantiles: [number, number][] = [];
  // Evenly spaced in the log odds, so that the tails keep their every value.
  const spacing = (2 * Math.log(2 * observed.seen.size)) / MOST_POINTS;
  let [bin, reached] = [0, -Infinity];
  for (const [at, x] of values.entries()) {
    const before = upTo[at - 1] ?? 0;
    while (bin < shares.length && x > edges[bin + 1]) bin++;
    if (x >= edges[0] && bin < shares.length) shares[bin] += upTo[at] - before;
    const share = (before + upTo[at]) / 2;
    const logOdds = Math.log(share / (1 - share));
    if (logOdds < reached + spacing && at < values.length - 1) continue;
    quantiles.push([share, x]);
    reached = logOdds;
  }
  return { edges, shares, quantiles };
}
