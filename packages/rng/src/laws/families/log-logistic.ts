import { isPositive } from '../../distributions/arguments.ts';
import { exp } from '../../math/exp.ts';
import { cosh } from '../../math/hyperbolic.ts';
import { log } from '../../math/log.ts';
import { polynomial } from '../../math/polynomial.ts';
import { sin, tan } from '../../math/trigonometric.ts';
import { affine } from '../affine.ts';
import { type Family, need, shared } from '../family.ts';
import type { Law } from '../law.ts';
import { densityAtZero, logOddsAt, oddsTails } from '../special.ts';
import { shapeAndScale } from '../summaries.ts';

/** The series of tan(t) / t − 1 over t², in t². */
const TANGENT = [1 / 3, 2 / 15, 17 / 315, 62 / 2835];

/** The logarithm of X is logistic, and P[X ≤ x] = 1 / (1 + x^−shape). */
function logLogisticLaw(shape: number): Law {
  return {
    low: 0,
    high: Infinity,
    tailIndex: shape,
    tails: (x) => oddsTails(shape * log(x)),
    density: (x) => (x > 0 ? shape / (x * (2 + 2 * cosh(shape * log(x)))) : densityAtZero(shape, 1)),
    locate: (below, above) => exp(logOddsAt(below, above) / shape),
    moments() {
      const t = Math.PI / shape;
      const mean = shape > 1 ? t / sin(t) : Infinity;
      const excess = t < 0.02 ? t * t * polynomial(TANGENT, t * t) : tan(t) / t - 1;
      return [mean, shape > 2 ? mean * mean * excess : Infinity];
    },
  };
}

const standard = /* @__PURE__ */ shared(logLogisticLaw);

export const logLogistic: Family<[shape: number, scale: number]> = {
  parameters: ['shape', 'scale'],
  law(shape, scale) {
    const isValid = isPositive(shape) && isPositive(scale);
    need(isValid, 'logLogistic(shape, scale)', 'a finite shape > 0 and a finite scale > 0', shape, scale);
    return affine(standard(shape), 0, scale);
  },
  fitter: /* @__PURE__ */ shapeAndScale(logLogisticLaw),
};
