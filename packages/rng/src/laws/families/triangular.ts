import { triangularQuantile } from '../../distributions/triangular.ts';
import { stretched } from '../affine.ts';
import { type Family, shared } from '../family.ts';
import { constantLaw } from '../finite.ts';
import type { Law } from '../law.ts';

/** On [0, 1], with its peak at `rise`. */
const standard = /* @__PURE__ */ shared((rise: number): Law => {
  const fall = 1 - rise;
  return {
    low: 0,
    high: 1,
    tails: (x) =>
      x < rise
        ? [(x * x) / rise, (rise * fall + (rise - x) * (rise + x)) / rise]
        : [rise + ((x - rise) * (fall + (1 - x))) / fall, ((1 - x) * (1 - x)) / fall],
    density: (x) => (x === rise ? 2 : x < rise ? (2 * x) / rise : (2 * (1 - x)) / fall),
    // Beyond the peak this is 1 − √(above·fall), in a form that keeps its digits near 0.
    locate: (below, above) =>
      below < rise
        ? Math.sqrt(below * rise)
        : Math.min(1, (below + above * rise) / (1 + Math.sqrt(above * fall))),
    moments: () => [(1 + rise) / 3, (1 - rise * fall) / 18],
    breaks: () => [rise],
  };
});

export const triangular: Family<[low: number, mode: number, high: number]> = {
  parameters: ['low', 'mode', 'high'],
  law(low, mode, high) {
    triangularQuantile(0.5, low, mode, high);
    return low === high ? constantLaw(low) : stretched(standard((mode - low) / (high - low)), low, high);
  },
};
