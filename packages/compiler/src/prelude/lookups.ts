import { prelude } from './intrinsics.ts';

export const { searchSorted } = prelude(
  {
    /** What `places` has where the rising `keys` have `key`, or −1. */
    searchSorted(keys: number[], places: number[], key: number): number {
      let low = 0;
      let high = keys.length - 1;
      while (low < high) {
        const middle = (low + high) >> 1;
        if (keys[middle] < key) low = middle + 1;
        else high = middle;
      }
      return keys[low] === key ? places[low] : -1;
    },
  },
  () => ({}),
);
