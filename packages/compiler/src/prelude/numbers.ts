import { math } from '@samedice/rng';
import { prelude } from './intrinsics.ts';

export const { hypotOfAll, roundedTo } = prelude(
  {
    /** `Math.hypot` of any number of sides. The js back end calls it too. */
    hypotOfAll: (sides: number[]): number =>
      sides.length === 2
        ? math.hypot(+sides[0], +sides[1])
        : sides.reduce((length, side) => math.hypot(length, +side), 0),
    /**
     * `Number(x.toFixed(digits))`, where `scale` is 10 to the `digits`. The product's rounding error is found as by
     * Dekker (1971), since `toFixed` rounds the exact value.
     */
    roundedTo(x: number, scale: number): number {
      const size = Math.abs(x);
      const product = size * scale;
      // With so many digits, the text reads back as the same number.
      if (!(product <= 9007199254740992)) return x;
      const upperHalf = (value: number): number => value * 134217729 - (value * 134217729 - value);
      const [a, b] = [upperHalf(size), upperHalf(scale)];
      const error = (size - a) * (scale - b) - (product - a * b - (size - a) * b - a * (scale - b));
      if (product === 9007199254740992 && error > 0) return x;
      const below = Math.floor(product);
      const rounded = (product - below - 0.5 + error >= 0 ? below + 1 : below) / scale;
      return x < 0 ? -rounded : rounded;
    },
  },
  () => ({ math }),
);
