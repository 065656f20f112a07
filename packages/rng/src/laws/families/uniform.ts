import { uniformQuantile } from '../../distributions/uniform.ts';
import { portable } from '../../portable/portable.ts';
import { stretched } from '../affine.ts';
import type { Family } from '../family.ts';
import { exactRecipe, type Law } from '../law.ts';
import { locationAndScale } from '../summaries.ts';

const identity = /* @__PURE__ */ portable((u: number): number => u);

const STANDARD: Law = {
  low: 0,
  high: 1,
  tails: (x) => [x, 1 - x],
  density: () => 1,
  locate: (below) => below,
  moments: () => [1 / 2, 1 / 12],
  recipe: () => exactRecipe(identity, [], false),
};

export const uniform: Family<[low?: number, high?: number]> = {
  parameters: ['low', 'high'],
  law(low, high) {
    uniformQuantile(0.5, low, high);
    return stretched(STANDARD, low ?? 0, high ?? 1);
  },
  fitter: {
    count: 2,
    solve(figures) {
      const [low, width] = locationAndScale(() => STANDARD).solve(figures) ?? [];
      return [low, low + width];
    },
  },
};
