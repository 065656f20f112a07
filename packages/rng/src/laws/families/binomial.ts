import { bernoulliQuantile } from '../../distributions/bernoulli.ts';
import { binomialQuantile } from '../../distributions/binomial.ts';
import { exp } from '../../math/exp.ts';
import { log } from '../../math/log.ts';
import { countLaw } from '../counts.ts';
import type { Family } from '../family.ts';
import { constantLaw, finiteLaw } from '../finite.ts';
import { beta as special } from '../special.ts';

export const binomial: Family<[n: number, p: number]> = {
  parameters: ['n', 'p'],
  law(n, p) {
    binomialQuantile(0.5, n, p);
    if (n === 0 || p === 0 || p === 1) return constantLaw(n * p);
    return countLaw({
      low: 0,
      high: n,
      tails(k) {
        const [above, below] = special.betaTails(k + 1, n - k, p);
        return [below, above];
      },
      mass: (k) => exp(special.logBetaKernel(k + 1, n - k + 1, p, 1 - p) - log((n + 1) * p * (1 - p))),
      moments: () => [n * p, n * p * (1 - p)],
      quantile: binomialQuantile,
      args: [n, p],
    });
  },
};

/** Unlike the draw of that name, it gives a number, which is 1 for the greatest uniforms. */
export const bernoulli: Family<[p: number]> = {
  parameters: ['p'],
  law(p) {
    bernoulliQuantile(0.5, p);
    return finiteLaw([0, 1], (at) => (at === 0 ? 1 - p : p));
  },
};
