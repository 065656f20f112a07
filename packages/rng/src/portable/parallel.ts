import { invalid } from '../distributions/invalid.ts';
import { portable } from './portable.ts';

export const MOST_ITERATIONS: number = 2 ** 24;

/**
 * Calls `iteration` for each index from 0 up to `count`, as if in order, and returns the sum of its results. Compiled,
 * the iterations run side by side. Each may read anything, write elements of typed arrays, and draw by key, but may not
 * touch an element that another writes. The sum is pairwise: of neighbours, then of neighbouring pairs, and so on.
 */
export const parallel: (count: number, iteration: (index: number) => unknown) => number =
  /* @__PURE__ */ portable(
    (count: number, iteration: (index: number) => unknown): number => {
      if (!(Number.isInteger(count) && count >= 0 && count <= MOST_ITERATIONS))
        throw invalid('parallel(count, iteration)', 'a whole count from 0 to 2^24', count);
      // The sums of whole subtrees, the largest first: one for each bit that is set in the index.
      const sums: number[] = [];
      for (let index = 0; index < count; index++) {
        const result = iteration(index);
        if (result !== undefined && typeof result !== 'number' && typeof result !== 'boolean')
          throw invalid(
            'parallel(count, iteration)',
            'each iteration to return a number, a boolean or nothing, and not to be async',
            result,
          );
        let sum = Number(result ?? 0);
        for (let rest = index; rest & 1; rest >>= 1) sum = (sums.pop() as number) + sum;
        sums.push(sum);
      }
      return 0 + sums.reduceRight((right, left) => left + right, 0);
    },
    () => ({ MOST_ITERATIONS }),
  );
