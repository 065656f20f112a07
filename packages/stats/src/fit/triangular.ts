import type { Family } from './family.ts';
import type { Sample } from './sample.ts';
import { solvePositive } from './solve.ts';

type Corners = [low: number, mode: number, high: number];

/** Every value is tried as the mode while there are at most 447. */
const SEARCH_EFFORT = 200_000;

function logDensity(x: number, low: number, mode: number, high: number): number {
  if (x < low || x > high) return -Infinity;
  const height = x === mode ? 1 : x < mode ? (x - low) / (mode - low) : (high - x) / (high - mode);
  return Math.log((2 * height) / (high - low));
}

/** The best ends for a mode at `values[peak]`. Each depends on the other only through the width. */
function withMode({ values, counts, size, min, max }: Sample, peak: number): Corners {
  const mode = values[peak];
  const gapBeyond = (end: number, width: number, guess: number): number => {
    if (end === peak) return 0;
    const step = Math.sign(peak - end);
    const side = Math.abs(mode - values[end]);
    const slope = (gap: number): number => {
      let pull = 0;
      for (let at = end; at !== peak; at += step) {
        pull += (counts[at] * Math.abs(mode - values[at])) / (Math.abs(values[at] - values[end]) + gap);
      }
      return Math.log((size * (side + gap)) / (pull * (width + gap)));
    };
    return solvePositive(slope, guess);
  };
  let [below, above] = [(max - min) / size, (max - min) / size];
  for (let round = 0, moved = Infinity; round < 50 && moved > 1e-9 * (max - min); round++) {
    const before = above;
    below = gapBeyond(0, max - min + above, below);
    above = gapBeyond(values.length - 1, max - min + below, above);
    moved = round === 0 ? Infinity : Math.abs(above - before);
  }
  return [min - below, mode, max + above];
}

/** The position of the best mode between fixed ends, which is always at an observation. */
function bestPeak({ values, counts, size }: Sample, [low, , high]: Corners): number {
  let [best, bestScore, logOdds, before] = [0, -Infinity, 0, 0];
  for (const [at, x] of values.entries()) {
    if (x <= low || x >= high) return at;
    const score = logOdds - before * Math.log(x - low) - (size - before) * Math.log(high - x);
    if (score > bestScore) [best, bestScore] = [at, score];
    logOdds += counts[at] * Math.log((x - low) / (high - x));
    before += counts[at];
  }
  return best;
}

/** The likelihood has a local maximum at many modes, so the search starts from as many as it can afford. */
function estimate(sample: Sample): Corners {
  const { length } = sample.values;
  const starts = Math.min(length, Math.max(3, Math.floor(SEARCH_EFFORT / length)));
  const tried = new Set<number>();
  let best = { corners: [Number.NaN, Number.NaN, Number.NaN] as Corners, score: -Infinity };
  for (let start = 0; start < starts; start++) {
    for (let peak = Math.round((start * (length - 1)) / (starts - 1)); !tried.has(peak); ) {
      tried.add(peak);
      const corners = withMode(sample, peak);
      const score = sample.average((x) => logDensity(x, corners[0], corners[1], corners[2]));
      if (score > best.score) best = { corners, score };
      peak = bestPeak(sample, corners);
    }
  }
  return best.corners;
}

export const triangular: Family = {
  name: 'triangular',
  parameters: ['low', 'mode', 'high'],
  vary: ([low, mode, high], [a, b, c]) => {
    const width = 0.1 * (high - low);
    return [
      low - a * width,
      Math.min(Math.max(mode + b * width, low - a * width), high + c * width),
      high + c * width,
    ];
  },
  ends: ([low, , high]) => [low, high],
  freeEnds: 2,
  estimate,
  logDensity,
  cdf(x, low, mode, high) {
    if (x === mode) return (mode - low) / (high - low);
    return x < mode
      ? (x - low) ** 2 / ((high - low) * (mode - low))
      : 1 - (high - x) ** 2 / ((high - low) * (high - mode));
  },
};
