import { gumbelQuantile } from '../../distributions/gumbel.ts';
import { exp } from '../../math/exp.ts';
import { log } from '../../math/log.ts';
import { affine } from '../affine.ts';
import type { Family } from '../family.ts';
import type { Law } from '../law.ts';
import { hazardAt, hazardTails } from '../special.ts';
import { locationAndScale } from '../summaries.ts';

const EULER = 0.5772156649015329;

const STANDARD: Law = {
  low: -Infinity,
  high: Infinity,
  tails(x) {
    const [above, below] = hazardTails(exp(-x));
    return [below, above];
  },
  density: (x) => exp(-x - exp(-x)),
  locate: (below, above) => -log(hazardAt(above, below)),
  moments: () => [EULER, (Math.PI * Math.PI) / 6],
};

export const gumbel: Family<[location: number, scale: number]> = {
  parameters: ['location', 'scale'],
  law(location, scale) {
    gumbelQuantile(0.5, location, scale);
    return affine(STANDARD, location, scale);
  },
  fitter: /* @__PURE__ */ locationAndScale(() => STANDARD),
};
