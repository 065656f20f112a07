// What the families' formulas share.
import { betaFunctions } from '../distributions/inversion/beta-tails.ts';
import { standardNormalAt } from '../distributions/inversion/standard-normal.ts';
import { erfc } from '../math/erfc.ts';
import { exp, expm1 } from '../math/exp.ts';
import { log, log1p } from '../math/log.ts';
import type { Tails } from './law.ts';

export const beta = /* @__PURE__ */ betaFunctions({ log, log1p, exp });

const INVERSE_ROOT_TWO_PI = 0.3989422804014327;

export function normalTails(z: number): Tails {
  const tail = 0.5 * erfc(Math.abs(z) * Math.SQRT1_2);
  return z < 0 ? [tail, 1 - tail] : [1 - tail, tail];
}

export function normalDensity(z: number): number {
  return INVERSE_ROOT_TWO_PI * exp(-0.5 * z * z);
}

export function normalAt(below: number, above: number): number {
  return standardNormalAt(below < above ? below - 0.5 : 0.5 - above, Math.min(below, above));
}

/** The tails where the cumulative hazard, −log P[X > x], has this value. */
export function hazardTails(hazard: number): Tails {
  return [-expm1(-hazard), exp(-hazard)];
}

export function hazardAt(below: number, above: number): number {
  return below < above ? -log1p(-below) : -log(above);
}

/** The tails where the logarithm of their ratio has this value. */
export function oddsTails(logOdds: number): Tails {
  return [1 / (1 + exp(-logOdds)), 1 / (1 + exp(logOdds))];
}

export function logOddsAt(below: number, above: number): number {
  const size = log1p(Math.abs(below - above) / Math.min(below, above));
  return below < above ? -size : size;
}

/** At 0, a density that goes as x^(shape − 1), and has the value `finite` there if the shape is 1. */
export function densityAtZero(shape: number, finite: number): number {
  return shape < 1 ? Infinity : shape === 1 ? finite : 0;
}
