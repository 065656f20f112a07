import { lognormalQuantile } from '../../distributions/lognormal.ts';
import { exp, expm1 } from '../../math/exp.ts';
import { log } from '../../math/log.ts';
import { affine } from '../affine.ts';
import { type Family, need, shared } from '../family.ts';
import { constantLaw } from '../finite.ts';
import type { Law } from '../law.ts';
import { normalAt, normalDensity, normalTails } from '../special.ts';
import { shapeAndScale } from '../summaries.ts';

function lognormalLaw(mu: number, sigma: number): Law {
  return {
    low: 0,
    high: Infinity,
    tails: (x) => normalTails((log(x) - mu) / sigma),
    density: (x) => (x > 0 ? normalDensity((log(x) - mu) / sigma) / (sigma * x) : 0),
    locate: (below, above) => exp(mu + sigma * normalAt(below, above)),
    moments() {
      const square = sigma * sigma;
      return [exp(mu + square / 2), -expm1(-square) * exp(2 * (mu + square))];
    },
  };
}

export const standardLognormal = /* @__PURE__ */ shared((sigma: number) => lognormalLaw(0, sigma));

export const lognormal: Family<[mu: number, sigma: number]> = {
  parameters: ['mu', 'sigma'],
  law(mu, sigma) {
    lognormalQuantile(0.5, mu, sigma);
    need(
      Math.abs(mu) < 690,
      'lognormal(mu, sigma)',
      'a mu under 690 in size, since it is the mean of log X',
      mu,
      sigma,
    );
    if (sigma === 0) return constantLaw(exp(mu));
    return { ...affine(standardLognormal(sigma), 0, exp(mu)), moments: lognormalLaw(mu, sigma).moments };
  },
  fitter: /* @__PURE__ */ shapeAndScale(
    (shape) => lognormalLaw(0, 1 / shape),
    (shape, scale) => [log(scale), 1 / shape],
  ),
};
