import { describeValue, InputError } from '@samedice/base';
import { withModelForm } from '@samedice/rng/portable';
import { quantileSorted, sampleCorrelation } from 'simple-statistics';
import { medianInModel, quantilesInModel } from './model-forms.ts';

// Stored checkpoints may hold hashes of the syntax of `quantiles` and `median`, so a model gets twins of them.

/** Sample quantiles, interpolated linearly as by default in R and NumPy. The sample is left as it is. */
export const quantiles = /* @__PURE__ */ withModelForm(function quantiles(
  sample: ArrayLike<number>,
  probabilities: readonly number[],
): number[] {
  if (!(sample?.length > 0)) {
    throw new InputError(
      'The sample is empty. Run with samples: true, and pass one output from result.samples.',
    );
  }
  if (!Array.isArray(probabilities) || !probabilities.every((p) => p >= 0 && p <= 1)) {
    throw new InputError(
      `Probabilities must be a list of numbers from 0 to 1, not ${describeValue(probabilities)}.`,
    );
  }
  const sorted = Float64Array.from(sample).sort();
  if (Number.isNaN(sorted.at(-1))) throw new InputError('The sample holds NaN. Remove such values first.');
  return probabilities.map((probability) => {
    const value = quantileSorted(sorted as unknown as number[], probability);
    // Interpolating from an infinite value gives NaN, where that value is the answer.
    return Number.isNaN(value) ? sorted[Math.floor((sorted.length - 1) * probability)] : value;
  });
}, quantilesInModel);

/** The middle value of a sample, or the mean of the two middle ones. */
export const median = /* @__PURE__ */ withModelForm(function median(sample: ArrayLike<number>): number {
  return quantiles(sample, [0.5])[0];
}, medianInModel);

/** So that squares neither overflow nor vanish. */
function scaled(values: readonly number[]): number[] {
  const size = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return values.map((value) => value / size);
}

/** Pearson's correlation of two paired samples, or null if either is constant, infinite or a single value. */
export function correlation(first: ArrayLike<number>, second: ArrayLike<number>): number | null {
  if (first?.length === undefined || first.length !== second?.length) {
    throw new InputError(`Paired samples must be equally long, not ${first?.length} and ${second?.length}.`);
  }
  const [x, y] = [Array.from(first), Array.from(second)];
  if ([x, y].some((values) => values.every((value) => value === values[0]))) return null;
  const coefficient = sampleCorrelation(scaled(x), scaled(y));
  return Number.isFinite(coefficient) ? Math.max(-1, Math.min(1, coefficient)) : null;
}
