import { betaQuantile } from '../../distributions/beta.ts';
import { betaLogOdds } from '../../distributions/inversion/beta-odds.ts';
import { pertQuantile } from '../../distributions/pert.ts';
import { exp } from '../../math/exp.ts';
import { log } from '../../math/log.ts';
import { stretched } from '../affine.ts';
import { type Family, shared } from '../family.ts';
import { constantLaw } from '../finite.ts';
import type { Law } from '../law.ts';
import { bisect } from '../solve.ts';
import { densityAtZero, beta as special } from '../special.ts';

function betaLaw(a: number, b: number): Law {
  return {
    low: 0,
    high: 1,
    tails: (x) => special.betaTails(a, b, x),
    density(x) {
      if (x === 0 || x === 1) return x === 0 ? densityAtZero(a, b) : densityAtZero(b, a);
      return exp(special.logBetaKernel(a, b, x, 1 - x) - log(x * (1 - x)));
    },
    locate: (below, above) => 1 / (1 + (b / a) * exp(-betaLogOdds(below, above, a, b))),
    moments: () => [a / (a + b), ((a / (a + b)) * (b / (a + b))) / (a + b + 1)],
  };
}

const standard = /* @__PURE__ */ shared(betaLaw);

export const beta: Family<[a: number, b: number]> = {
  parameters: ['a', 'b'],
  law(a, b) {
    betaQuantile(0.5, a, b);
    return standard(a, b);
  },
  fitter: {
    count: 2,
    solve([{ value, share }, second]) {
      if (!(value > 0 && value < 1 && second.value < 1)) return undefined;
      if (share === undefined) {
        const total = (value * (1 - value)) / (second.value * second.value) - 1;
        return total > 0 ? [value * total, (1 - value) * total] : undefined;
      }
      // For each a, one b gives the first percentile. The larger both are, the more lies below the second.
      const bFor = (a: number): number =>
        bisect((b) => special.betaTails(a, b, value)[0] - share, 1e-15, 1e30) ?? Number.NaN;
      const miss = (a: number): number =>
        special.betaTails(a, bFor(a), second.value)[0] - (second.share as number);
      const a = bisect(miss, 1e-6, 1e12);
      return a === undefined ? undefined : [a, bFor(a)];
    },
  },
};

export const pert: Family<[low: number, mode: number, high: number]> = {
  parameters: ['low', 'mode', 'high'],
  law(low, mode, high) {
    pertQuantile(0.5, low, mode, high);
    if (low === high) return constantLaw(low);
    const width = high - low;
    return stretched(standard(1 + 4 * ((mode - low) / width), 1 + 4 * ((high - mode) / width)), low, high);
  },
};
