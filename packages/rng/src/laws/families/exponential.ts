import { exponentialQuantile } from '../../distributions/exponential.ts';
import { exp } from '../../math/exp.ts';
import { affine } from '../affine.ts';
import type { Family } from '../family.ts';
import type { Law } from '../law.ts';
import { hazardAt, hazardTails } from '../special.ts';

const STANDARD: Law = {
  low: 0,
  high: Infinity,
  tails: hazardTails,
  density: (x) => exp(-x),
  locate: hazardAt,
  moments: () => [1, 1],
};

export const exponential: Family<[rate: number]> = {
  parameters: ['rate'],
  law(rate) {
    exponentialQuantile(0.5, rate);
    return affine(STANDARD, 0, 1 / rate);
  },
  fitter: { count: 1, solve: ([{ value, of }]) => (value > 0 ? [of(STANDARD) / value] : undefined) },
};
