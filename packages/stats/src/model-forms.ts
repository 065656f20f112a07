import { portable } from '@samedice/rng/portable';

/** `quantiles`, in the model language. For bad arguments it only gives up, and `quantiles` itself then says why. */
export const quantilesInModel = /* @__PURE__ */ portable(
  (sample: ArrayLike<number>, probabilities: readonly number[]): number[] => {
    if (!(sample.length > 0 && Array.isArray(probabilities))) throw new RangeError();
    const sorted = Float64Array.from(sample).sort();
    const last = sorted.length - 1;
    if (Number.isNaN(sorted[last])) throw new RangeError();
    return probabilities.map((probability) => {
      if (!(probability >= 0 && probability <= 1)) throw new RangeError();
      const position = last * probability;
      const below = Math.floor(position);
      const low = sorted[below];
      const value = position === below ? low : low + (position - below) * (sorted[below + 1] - low);
      return Number.isNaN(value) ? low : value;
    });
  },
);

export const medianInModel = /* @__PURE__ */ portable(
  (sample: ArrayLike<number>): number => quantilesInModel(sample, [0.5])[0],
  () => ({ quantilesInModel }),
);
