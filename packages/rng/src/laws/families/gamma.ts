import { chiSquareQuantile } from '../../distributions/chi-square.ts';
import { erlangQuantile } from '../../distributions/erlang.ts';
import { gammaQuantile } from '../../distributions/gamma.ts';
import { betaLogOdds } from '../../distributions/inversion/beta-odds.ts';
import { ENDLESS } from '../../distributions/inversion/incomplete-beta.ts';
import { exp, expm1 } from '../../math/exp.ts';
import { lgamma } from '../../math/lgamma.ts';
import { log } from '../../math/log.ts';
import { affine } from '../affine.ts';
import { type Family, shared } from '../family.ts';
import type { Law } from '../law.ts';
import { densityAtZero, beta as special } from '../special.ts';
import { shapeAndScale } from '../summaries.ts';

function gammaLaw(shape: number): Law {
  // `gammaTails` divides by ENDLESS, which would take the digits of a smaller x. There the law is a pure power.
  const isTiny = (x: number): boolean => x < 1e-200;
  const logPower = (x: number): number => shape * log(x) - lgamma(shape + 1);
  return {
    low: 0,
    high: Infinity,
    tails: (x) => (isTiny(x) ? [exp(logPower(x)), -expm1(logPower(x))] : special.gammaTails(shape, x)),
    density(x) {
      if (x === 0) return densityAtZero(shape, 1);
      return exp((isTiny(x) ? logPower(x) + log(shape) : special.logGammaKernel(shape, x)) - log(x));
    },
    locate: (below, above) => shape * exp(betaLogOdds(below, above, shape, ENDLESS)),
    moments: () => [shape, shape],
  };
}

const standard = /* @__PURE__ */ shared(gammaLaw);

export const gamma: Family<[shape: number, scale: number]> = {
  parameters: ['shape', 'scale'],
  law(shape, scale) {
    gammaQuantile(0.5, shape, scale);
    return affine(standard(shape), 0, scale);
  },
  fitter: /* @__PURE__ */ shapeAndScale(gammaLaw),
};

export const erlang: Family<[k: number, rate: number]> = {
  parameters: ['k', 'rate'],
  law(k, rate) {
    erlangQuantile(0.5, k, rate);
    return affine(standard(k), 0, 1 / rate);
  },
};

export const chiSquare: Family<[df: number]> = {
  parameters: ['df'],
  law(df) {
    chiSquareQuantile(0.5, df);
    return affine(standard(df / 2), 0, 2);
  },
};
