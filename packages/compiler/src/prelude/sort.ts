import { $, type List, prelude } from './intrinsics.ts';

type Compare = (a: never, b: never) => number;

/** The order in which a typed array sorts itself: −0 before 0, and NaN last. */
function numericOrder(a: number, b: number): number {
  if (a === 0 && b === 0) return Math.sign(1 / a) - Math.sign(1 / b);
  return a < b || (Number.isNaN(b) && !Number.isNaN(a)) ? -1 : 0;
}

function textOrder(a: unknown, b: unknown): number {
  return $.text(a) < $.text(b) ? -1 : 0;
}

export const { mergeSort } = prelude(
  {
    /**
     * A stable merge sort. The js back end calls it too, since the order in which an engine compares is its own
     * affair, and shows when a comparison is inconsistent or draws. Like V8, it asks whether the later item goes first,
     * so that a comparison that never gives 0 orders ties as it does there.
     */
    mergeSort(list: List, compare?: Compare): List {
      const order: Compare = compare ?? (Array.isArray(list) ? textOrder : numericOrder);
      // As in JavaScript, undefined goes last without being compared.
      const precedes = (a: unknown, b: unknown): boolean =>
        a !== undefined && (b === undefined || order(a as never, b as never) < 0);
      const merged = list.slice();
      for (let width = 1; width < list.length; width *= 2) {
        for (let start = 0; start < list.length; start += 2 * width) {
          const middle = Math.min(start + width, list.length);
          const end = Math.min(middle + width, list.length);
          for (let i = start, left = start, right = middle; i < end; i++) {
            const takesRight = right < end && (left === middle || precedes(list[right], list[left]));
            merged[i] = list[takesRight ? right++ : left++];
          }
        }
        for (let i = 0; i < list.length; i++) list[i] = merged[i];
      }
      return list;
    },
  },
  () => ({ $, numericOrder, textOrder }),
);
