import { integerQuantile } from '../../distributions/integer.ts';
import { portable } from '../../portable/portable.ts';
import { countLaw } from '../counts.ts';
import type { Family } from '../family.ts';

/** The draw of this name gives the greater of two numbers where u is exactly on the step between them, and this the lesser. */
const wholeQuantile = /* @__PURE__ */ portable(
  (u: number, low: number, high: number): number => low + (Math.ceil((high - low + 1) * u) - 1),
);

export const integer: Family<[low: number, high: number]> = {
  parameters: ['low', 'high'],
  law(low, high) {
    integerQuantile(0.5, low, high);
    const count = high - low + 1;
    return countLaw({
      low,
      high,
      tails: (k) => [(k - low + 1) / count, (high - k) / count],
      mass: () => 1 / count,
      moments: () => [low + (high - low) / 2, ((count - 1) * (count + 1)) / 12],
      quantile: wholeQuantile,
      args: [low, high],
    });
  },
};
