import { logisticQuantile } from '../../distributions/logistic.ts';
import { cosh } from '../../math/hyperbolic.ts';
import { affine } from '../affine.ts';
import type { Family } from '../family.ts';
import type { Law } from '../law.ts';
import { logOddsAt, oddsTails } from '../special.ts';
import { locationAndScale } from '../summaries.ts';

const STANDARD: Law = {
  low: -Infinity,
  high: Infinity,
  tails: oddsTails,
  density: (x) => 1 / (2 + 2 * cosh(x)),
  locate: logOddsAt,
  moments: () => [0, (Math.PI * Math.PI) / 3],
};

export const logistic: Family<[location: number, scale: number]> = {
  parameters: ['location', 'scale'],
  law(location, scale) {
    logisticQuantile(0.5, location, scale);
    return affine(STANDARD, location, scale);
  },
  fitter: /* @__PURE__ */ locationAndScale(() => STANDARD),
};
