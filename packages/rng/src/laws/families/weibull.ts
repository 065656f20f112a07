import { weibullQuantile } from '../../distributions/weibull.ts';
import { exp, expm1 } from '../../math/exp.ts';
import { lgamma } from '../../math/lgamma.ts';
import { log } from '../../math/log.ts';
import { polynomial } from '../../math/polynomial.ts';
import { pow } from '../../math/pow.ts';
import { affine } from '../affine.ts';
import { type Family, shared } from '../family.ts';
import type { Law } from '../law.ts';
import { densityAtZero, hazardAt, hazardTails } from '../special.ts';
import { shapeAndScale } from '../summaries.ts';

/** (−1)^n·(2^n − 2)·ζ(n) / n from n = 2: the series of log Γ(1 + 2t) − 2·log Γ(1 + t), over t². */
const LOG_RATIO = [
  1.6449340668482264, -2.4041138063191885, 3.788131317988984, -6.22156653086022, 10.512544973839308,
  -18.15028699287461, 31.87945605928473,
];

function weibullLaw(shape: number): Law {
  return {
    low: 0,
    high: Infinity,
    tails: (x) => hazardTails(pow(x, shape)),
    density: (x) => (x > 0 ? shape * exp((shape - 1) * log(x) - pow(x, shape)) : densityAtZero(shape, 1)),
    locate: (below, above) => exp(log(hazardAt(below, above)) / shape),
    moments() {
      const t = 1 / shape;
      const mean = exp(lgamma(1 + t));
      const logRatio = t < 0.01 ? t * t * polynomial(LOG_RATIO, t) : lgamma(1 + 2 * t) - 2 * lgamma(1 + t);
      return [mean, mean * mean * expm1(logRatio)];
    },
  };
}

const standard = /* @__PURE__ */ shared(weibullLaw);

export const weibull: Family<[shape: number, scale: number]> = {
  parameters: ['shape', 'scale'],
  law(shape, scale) {
    weibullQuantile(0.5, shape, scale);
    return affine(standard(shape), 0, scale);
  },
  fitter: /* @__PURE__ */ shapeAndScale(weibullLaw),
};
