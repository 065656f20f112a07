import { poissonQuantile } from '../../distributions/poisson.ts';
import { exp } from '../../math/exp.ts';
import { countLaw } from '../counts.ts';
import type { Family } from '../family.ts';
import { constantLaw } from '../finite.ts';
import { beta as special } from '../special.ts';

export const poisson: Family<[mean: number]> = {
  parameters: ['mean'],
  law(mean) {
    poissonQuantile(0.5, mean);
    if (mean === 0) return constantLaw(0);
    return countLaw({
      low: 0,
      high: Infinity,
      tails(k) {
        const [above, below] = special.gammaTails(k + 1, mean);
        return [below, above];
      },
      mass: (k) => (k === 0 ? exp(-mean) : exp(special.logGammaKernel(k, mean)) / k),
      moments: () => [mean, mean],
      quantile: poissonQuantile,
      args: [mean],
    });
  },
};
