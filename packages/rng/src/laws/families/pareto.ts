import { paretoQuantile } from '../../distributions/pareto.ts';
import { exp } from '../../math/exp.ts';
import { log } from '../../math/log.ts';
import { affine } from '../affine.ts';
import { type Family, shared } from '../family.ts';
import type { Law } from '../law.ts';
import { hazardAt, hazardTails } from '../special.ts';
import { shapeAndScale } from '../summaries.ts';

function paretoLaw(shape: number): Law {
  return {
    low: 1,
    high: Infinity,
    tailIndex: shape,
    tails: (x) => hazardTails(shape * log(x)),
    density: (x) => shape * exp(-(shape + 1) * log(x)),
    locate: (below, above) => exp(hazardAt(below, above) / shape),
    moments: () => [
      shape > 1 ? shape / (shape - 1) : Infinity,
      shape > 2 ? shape / ((shape - 1) * (shape - 1) * (shape - 2)) : Infinity,
    ],
  };
}

const standard = /* @__PURE__ */ shared(paretoLaw);

export const pareto: Family<[shape: number, scale: number]> = {
  parameters: ['shape', 'scale'],
  law(shape, scale) {
    paretoQuantile(0.5, shape, scale);
    return affine(standard(shape), 0, scale);
  },
  fitter: /* @__PURE__ */ shapeAndScale(paretoLaw),
};
