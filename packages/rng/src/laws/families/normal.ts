import { normalQuantile } from '../../distributions/normal.ts';
import { truncatedNormalQuantile } from '../../distributions/truncated-normal.ts';
import { exp } from '../../math/exp.ts';
import { log, log1p } from '../../math/log.ts';
import { polynomial } from '../../math/polynomial.ts';
import { affine } from '../affine.ts';
import type { Family } from '../family.ts';
import { constantLaw } from '../finite.ts';
import { integratedMoments } from '../integrate.ts';
import type { Law } from '../law.ts';
import { solveTails } from '../solve.ts';
import { hazardAt, hazardTails, normalAt, normalDensity, normalTails } from '../special.ts';
import { locationAndScale } from '../summaries.ts';
import { truncated } from '../truncated.ts';

/** From this many standard deviations out, a tail's own tail comes close to underflow. */
const FAR = 25;

/** The asymptotic series of z · P[Z > z] / density(z), in 1 / z² (Abramowitz and Stegun, 26.2.12). */
const MILLS = [1, -1, 3, -15, 105, -945, 10395, -135135, 2027025];

const STANDARD: Law = {
  low: -Infinity,
  high: Infinity,
  tails: normalTails,
  density: normalDensity,
  locate: normalAt,
  moments: () => [0, 1],
};

/** The law of sign·(Z − start), given that Z > start ≥ FAR. */
function excessOver(start: number, sign: 1 | -1): Law {
  const series = (z: number): number => polynomial(MILLS, 1 / (z * z));
  const fall = (depth: number): number => depth * (start + 0.5 * depth);
  const law: Law = {
    low: sign > 0 ? 0 : -Infinity,
    high: sign > 0 ? Infinity : 0,
    tails(x) {
      const depth = sign * x;
      // Near the start, the hazard's integral is its value halfway along, where a difference would lose its digits.
      const middle = start + 0.5 * depth;
      const [near, far] = hazardTails(
        depth < 1e-5
          ? (depth * middle) / series(middle)
          : fall(depth) + log1p(depth / start) - log(series(start + depth) / series(start)),
      );
      return sign > 0 ? [near, far] : [far, near];
    },
    density: (x) => (start / series(start)) * exp(-fall(sign * x)),
    locate(below, above) {
      const hazard = sign > 0 ? hazardAt(below, above) : hazardAt(above, below);
      return solveTails(
        law,
        [below, above],
        law.low,
        law.high,
        (sign * hazard) / (start + hazard / (2 * start)),
      );
    },
    moments: () => integratedMoments(law),
  };
  return law;
}

function normalLaw(mean: number, sd: number): Law {
  return {
    ...affine(STANDARD, mean, sd),
    shifted: (by) => normalLaw(mean + by, sd),
    truncated(low, high) {
      const [edge, sign] = low > mean ? [low, 1 as const] : [high, -1 as const];
      const start = (sign * (edge - mean)) / sd;
      if (!(start >= FAR)) return undefined;
      return start > 1e150
        ? constantLaw(edge)
        : truncated(affine(excessOver(start, sign), edge, sd), low, high);
    },
  };
}

export const normal: Family<[mean?: number, sd?: number]> = {
  parameters: ['mean', 'sd'],
  law(mean = 0, sd = 1) {
    normalQuantile(0.5, mean, sd);
    return normalLaw(mean, sd);
  },
  fitter: /* @__PURE__ */ locationAndScale(() => STANDARD),
};

export const truncatedNormal: Family<[mean: number, sd: number, low: number, high: number]> = {
  parameters: ['mean', 'sd', 'low', 'high'],
  law(mean, sd, low, high) {
    const median = truncatedNormalQuantile(0.5, mean, sd, low, high);
    return truncated(normalLaw(mean, sd), low, high) ?? constantLaw(median);
  },
};
