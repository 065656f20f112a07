import { math } from '@samedice/rng';
import { betaTails, gammaTails, logBetaKernel, logGammaKernel } from '../tails.ts';
import { digamma, digammaExcess } from './digamma.ts';
import { byFactors, byLocationAndScale, byShapeAndScale, type Family, POSITIVE } from './family.ts';
import { mapSample, type Sample } from './sample.ts';
import { shifted, shiftedExponential } from './shifted.ts';
import { solve, solvePositive } from './solve.ts';
import { studentT } from './student-t.ts';
import { triangular } from './triangular.ts';

const NEEDS_POSITIVE = 'values above 0';

const normal: Family = {
  name: 'normal',
  parameters: ['mean', 'sd'],
  vary: byLocationAndScale,
  estimate: ({ mean, variance }) => [mean, Math.sqrt(variance)],
  logDensity: (x, mean, sd) => -0.5 * ((x - mean) / sd) ** 2 - Math.log(sd * Math.sqrt(2 * Math.PI)),
  cdf: (x, mean, sd) => 0.5 * math.erfc((mean - x) / (sd * Math.SQRT2)),
};

const lognormal: Family = {
  name: 'lognormal',
  parameters: ['mu', 'sigma'],
  vary: byLocationAndScale,
  ends: POSITIVE,
  estimate({ min, average }) {
    if (min <= 0) return NEEDS_POSITIVE;
    const mu = average(Math.log);
    return [mu, Math.sqrt(average((x) => (Math.log(x) - mu) ** 2))];
  },
  logDensity: (x, mu, sigma) => normal.logDensity(Math.log(x), mu, sigma) - Math.log(x),
  cdf: (x, mu, sigma) => normal.cdf(Math.log(x), mu, sigma),
};

const exponential: Family = {
  name: 'exponential',
  parameters: ['rate'],
  vary: byFactors,
  ends: POSITIVE,
  estimate: ({ min, mean }) => (min < 0 ? 'values of at least 0' : [1 / mean]),
  logDensity: (x, rate) => Math.log(rate) - rate * x,
  cdf: (x, rate) => -Math.expm1(-rate * x),
};

const gamma: Family = {
  name: 'gamma',
  parameters: ['shape', 'scale'],
  vary: ([shape, scale], [a, b]) => [shape * Math.exp(a), scale * Math.exp(b / Math.sqrt(shape) - a)],
  ends: POSITIVE,
  estimate({ min, mean, average }) {
    if (min <= 0) return NEEDS_POSITIVE;
    // The logarithm of the mean less the mean of the logarithms, as a sum of terms that are all positive.
    const gap = average((x) => x / mean - 1 - Math.log(x / mean));
    const shape = solvePositive((k) => digammaExcess(k) + gap, 0.5 / gap);
    return [shape, mean / shape];
  },
  logDensity: (x, shape, scale) => logGammaKernel(shape, x / scale) - Math.log(x),
  cdf: (x, shape, scale) => gammaTails(shape, x / scale)[0],
};

/** The Gumbel fit to `transform` of the observations, the least of which is `least`. */
function gumbelFit({ average }: Sample, transform: (x: number) => number, least: number): [number, number] {
  const above = (x: number): number => transform(x) - least;
  const mean = average(above);
  const weight = (scale: number): number => average((x) => Math.exp(-above(x) / scale));
  const scale = solvePositive(
    (s) => s - mean + average((x) => above(x) * Math.exp(-above(x) / s)) / weight(s),
    mean / 2,
  );
  return [least - scale * Math.log(weight(scale)), scale];
}

const gumbel: Family = {
  name: 'gumbel',
  parameters: ['location', 'scale'],
  vary: byLocationAndScale,
  estimate: (sample) => gumbelFit(sample, (x) => x, sample.min),
  logDensity: (x, location, scale) =>
    (location - x) / scale - Math.exp((location - x) / scale) - Math.log(scale),
  cdf: (x, location, scale) => Math.exp(-Math.exp((location - x) / scale)),
};

const weibull: Family = {
  name: 'weibull',
  parameters: ['shape', 'scale'],
  vary: byShapeAndScale,
  ends: POSITIVE,
  estimate(sample) {
    if (sample.min <= 0) return NEEDS_POSITIVE;
    // Minus the logarithm of a Weibull variate is a Gumbel variate.
    const [location, scale] = gumbelFit(sample, (x) => -Math.log(x), -Math.log(sample.max));
    return [1 / scale, Math.exp(-location)];
  },
  logDensity: (x, shape, scale) => Math.log(shape / x) + shape * Math.log(x / scale) - (x / scale) ** shape,
  cdf: (x, shape, scale) => -Math.expm1(-((x / scale) ** shape)),
};

const logistic: Family = {
  name: 'logistic',
  parameters: ['location', 'scale'],
  vary: byLocationAndScale,
  estimate({ mean, variance, average }) {
    let [location, scale] = [mean, Math.sqrt(3 * variance) / Math.PI];
    // The two equations are nearly independent, so solving each in turn soon solves both.
    for (let round = 0, moved = scale; round < 100 && moved > 1e-9 * scale; round++) {
      const before = scale;
      location = solve((m) => average((x) => Math.tanh((m - x) / (2 * scale))), location, scale);
      scale = solvePositive(
        (s) => s - average((x) => (x - location) * Math.tanh((x - location) / (2 * s))),
        scale,
      );
      moved = Math.abs(scale - before);
    }
    return [location, scale];
  },
  logDensity(x, location, scale) {
    const distance = Math.abs(x - location) / scale;
    return -distance - 2 * Math.log1p(Math.exp(-distance)) - Math.log(scale);
  },
  cdf: (x, location, scale) => 1 / (1 + Math.exp((location - x) / scale)),
};

const logLogistic: Family = {
  name: 'logLogistic',
  parameters: ['shape', 'scale'],
  vary: byShapeAndScale,
  ends: POSITIVE,
  estimate(sample) {
    if (sample.min <= 0) return NEEDS_POSITIVE;
    const [location, scale] = logistic.estimate(mapSample(sample, Math.log)) as number[];
    return [1 / scale, Math.exp(location)];
  },
  logDensity: (x, shape, scale) => logistic.logDensity(Math.log(x / scale), 0, 1 / shape) - Math.log(x),
  cdf: (x, shape, scale) => 1 / (1 + (scale / x) ** shape),
};

const pareto: Family = {
  name: 'pareto',
  parameters: ['shape', 'scale'],
  vary: byShapeAndScale,
  ends: ([, scale]) => [scale, Infinity],
  freeEnds: 1,
  extremes: 1,
  estimate: ({ min, average }) => (min <= 0 ? NEEDS_POSITIVE : [1 / average((x) => Math.log(x / min)), min]),
  logDensity: (x, shape, scale) => Math.log(shape / x) + shape * Math.log(scale / x),
  cdf: (x, shape, scale) => 1 - (scale / x) ** shape,
};

const uniform: Family = {
  name: 'uniform',
  parameters: ['low', 'high'],
  vary: ([low, high], [a, b]) => [low - 0.1 * a * (high - low), high + 0.1 * b * (high - low)],
  ends: ([low, high]) => [low, high],
  freeEnds: 2,
  extremes: 2,
  estimate: ({ min, max }) => [min, max],
  logDensity: (_, low, high) => -Math.log(high - low),
  cdf: (x, low, high) => (x - low) / (high - low),
};

const beta: Family = {
  name: 'beta',
  parameters: ['a', 'b'],
  vary: byFactors,
  ends: () => [0, 1],
  estimate({ min, max, mean, variance, average }) {
    if (min <= 0 || max >= 1) return 'values between 0 and 1';
    const [meanLog, meanLogRest] = [average(Math.log), average((x) => Math.log1p(-x))];
    const total = (mean * (1 - mean)) / variance - 1;
    const bestB = (a: number): number =>
      solvePositive((b) => digamma(b) - digamma(a + b) - meanLogRest, (a * (1 - mean)) / mean);
    const a = solvePositive((t) => digamma(t) - digamma(t + bestB(t)) - meanLog, mean * total);
    return [a, bestB(a)];
  },
  logDensity: (x, a, b) => logBetaKernel(a, b, x, 1 - x) - Math.log(x * (1 - x)),
  cdf: (x, a, b) => betaTails(a, b, x)[0],
};

export const CONTINUOUS: readonly Family[] = [
  normal,
  lognormal,
  exponential,
  gamma,
  weibull,
  gumbel,
  logistic,
  pareto,
  uniform,
  triangular,
  beta,
  logLogistic,
  studentT,
  /* @__PURE__ */ shiftedExponential(exponential),
  /* @__PURE__ */ shifted(gamma),
  /* @__PURE__ */ shifted(weibull),
  /* @__PURE__ */ shifted(lognormal),
];
