import { geometricQuantile } from '../../distributions/geometric.ts';
import { negativeBinomialQuantile } from '../../distributions/negative-binomial.ts';
import { exp } from '../../math/exp.ts';
import { log } from '../../math/log.ts';
import { countLaw } from '../counts.ts';
import type { Family } from '../family.ts';
import { constantLaw } from '../finite.ts';
import type { Law } from '../law.ts';
import { beta as special } from '../special.ts';

function failures<Args extends number[]>(
  r: number,
  p: number,
  quantile: (u: number, ...args: Args) => number,
  args: Args,
): Law {
  quantile(0.5, ...args);
  if (p === 1) return constantLaw(0);
  return countLaw({
    low: 0,
    high: Infinity,
    tails: (k) => special.betaTails(r, k + 1, p),
    mass: (k) => exp(special.logBetaKernel(r, k + 1, p, 1 - p) - log((r + k) * (1 - p))),
    moments: () => [(r * (1 - p)) / p, (r * (1 - p)) / (p * p)],
    quantile,
    args,
  });
}

export const negativeBinomial: Family<[r: number, p: number]> = {
  parameters: ['r', 'p'],
  law: (r, p) => failures(r, p, negativeBinomialQuantile, [r, p]),
  fitter: {
    count: 2,
    solve([{ value: mean }, { value: sd }]) {
      const variance = sd * sd;
      return mean > 0 && variance > mean ? [(mean * mean) / (variance - mean), mean / variance] : undefined;
    },
    isByMomentsAlone: true,
  },
};

export const geometric: Family<[p: number]> = {
  parameters: ['p'],
  law: (p) => failures(1, p, geometricQuantile, [p]),
};
