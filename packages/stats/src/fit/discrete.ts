import { betaTails, gammaTails, logBetaKernel, logGammaKernel } from '../tails.ts';
import { digammaExcess } from './digamma.ts';
import { byFactors, byOdds, type Family, POSITIVE } from './family.ts';
import { fromOne } from './shifted.ts';
import { solvePositive } from './solve.ts';

/** ψ(base + x) − ψ(base), without cancellation when the base is large. */
function digammaRise(base: number, x: number): number {
  return Math.log1p(x / base) + (digammaExcess(base + x) - digammaExcess(base));
}

const poisson: Family = {
  name: 'poisson',
  parameters: ['mean'],
  vary: ([mean], [move]) => [mean * Math.exp(move / Math.sqrt(1 + mean))],
  ends: POSITIVE,
  estimate: ({ mean }) => [mean],
  logDensity: (x, mean) => logGammaKernel(x + 1, mean) - Math.log(mean),
  cdf: (x, mean) => gammaTails(x + 1, mean)[1],
};

const geometric: Family = {
  name: 'geometric',
  parameters: ['p'],
  vary: ([p], [move]) => [byOdds(p, move)],
  ends: POSITIVE,
  estimate: ({ mean }) => [1 / (1 + mean)],
  logDensity: (x, p) => Math.log(p) + x * Math.log1p(-p),
  cdf: (x, p) => -Math.expm1((x + 1) * Math.log1p(-p)),
};

const negativeBinomial: Family = {
  name: 'negativeBinomial',
  parameters: ['r', 'p'],
  vary: ([r, p], [a, b]) => [...byFactors([r], [a]), byOdds(p, a + b)],
  ends: POSITIVE,
  estimate({ mean, variance, average }) {
    if (variance <= mean * (1 + 1e-9)) return 'a variance above the mean';
    const r = solvePositive(
      (t) => Math.log1p(mean / t) - average((x) => digammaRise(t, x)),
      mean ** 2 / (variance - mean),
    );
    return [r, r / (r + mean)];
  },
  logDensity: (x, r, p) => logBetaKernel(r, x + 1, p, 1 - p) - Math.log((r + x) * (1 - p)),
  cdf: (x, r, p) => betaTails(r, x + 1, p)[0],
};

const binomial: Family = {
  name: 'binomial',
  parameters: ['n', 'p'],
  ends: ([n]) => [0, n],
  freeEnds: 1,
  estimate({ max, mean, variance, average }) {
    if (variance >= mean * (1 - 1e-9)) return 'a variance below the mean';
    const fall = (n: number): number => -Math.log1p(-mean / n) - average((x) => digammaRise(n - x + 1, x));
    const guess = Math.max(1, mean ** 2 / (mean - variance) - max);
    const real = fall(max) >= 0 ? max : max + solvePositive((spare) => fall(max + spare), guess);
    const score = (n: number): number => average((x) => binomial.logDensity(x, n, mean / n));
    const n = score(Math.floor(real)) >= score(Math.ceil(real)) ? Math.floor(real) : Math.ceil(real);
    return [n, mean / n];
  },
  logDensity: (x, n, p) =>
    !Number.isInteger(n)
      ? -Infinity
      : logBetaKernel(x + 1, n - x + 1, p, 1 - p) - Math.log((n + 1) * p * (1 - p)),
  cdf: (x, n, p) => betaTails(x + 1, n - x, p)[1],
};

const integer: Family = {
  name: 'integer',
  parameters: ['low', 'high'],
  ends: ([low, high]) => [low, high],
  freeEnds: 2,
  extremes: 2,
  estimate: ({ min, max }) => [min, max],
  logDensity: (_, low, high) => -Math.log(high - low + 1),
  cdf: (x, low, high) => (x - low + 1) / (high - low + 1),
};

const bernoulli: Family = {
  name: 'bernoulli',
  parameters: ['p'],
  ends: () => [0, 1],
  estimate: ({ max, mean }) => (max === 1 ? [mean] : 'values of 0 and 1 alone'),
  logDensity: (x, p) => Math.log(x === 1 ? p : 1 - p),
  cdf: (_, p) => 1 - p,
};

/** For whole numbers from 0. */
export const DISCRETE: readonly Family[] = [
  bernoulli,
  poisson,
  geometric,
  negativeBinomial,
  binomial,
  integer,
  /* @__PURE__ */ fromOne(poisson),
  /* @__PURE__ */ fromOne(geometric),
  /* @__PURE__ */ fromOne(negativeBinomial),
];
