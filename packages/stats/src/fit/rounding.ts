// Finding the step to which values were rounded, in whatever unit they are.
import { type Sample, sampleQuantile } from './sample.ts';

/** A finer step, as a share of the spread, changes neither a fit nor its test. */
const FINEST = 1e-3;
/** A value may miss its place by this share of a step, as seconds do once they are written as minutes. */
const SLACK = 0.1;

/** The interquartile range of a normal law is 1.35 standard deviations. */
function spreadOf(sample: Sample): number {
  const quartiles = (sampleQuantile(sample, 0.75) - sampleQuantile(sample, 0.25)) / 1.35;
  return quartiles > 0 ? quartiles : Math.sqrt(sample.variance);
}

/** The step near `guess` of which every value's distance from the first is a multiple, if there is one. */
function latticeNear(values: Float64Array, guess: number, slack: number): number | undefined {
  let [step, position] = [guess, 0];
  for (let at = 1; at < values.length; at++) {
    const steps = (values[at] - values[at - 1]) / step;
    // Far out in a tail, the step is not known well enough to count a gap.
    if (at > 20 && steps * slack > position) continue;
    if (Math.abs(steps - Math.round(steps)) > 2 * slack || steps < 0.5) return undefined;
    position = at > 20 ? Math.round((values[at] - values[0]) / step) : position + Math.round(steps);
    step = (values[at] - values[0]) / position;
  }
  return step;
}

/** The step between the values that could have been recorded, or 0 if it is too fine to matter. */
export function roundingStep(sample: Sample): number {
  const { values, size, min, max } = sample;
  let gap = Infinity;
  for (let at = 1; at < values.length; at++) gap = Math.min(gap, values[at] - values[at - 1]);
  const dust = 16 * Number.EPSILON * Math.max(Math.abs(min), Math.abs(max));
  const least = Math.max(FINEST * spreadOf(sample), 100 * dust);
  // Few values, or values with no ties, come near to some lattice by chance. They must lie on it exactly.
  const isCrowded = values.length >= 12 && size >= 1.2 * values.length;
  for (let parts = 1; gap / parts >= least && parts <= 100; parts++) {
    const slack = isCrowded && parts === 1 ? SLACK : 1e-7 + (dust * (max - min)) / (gap / parts) ** 2;
    const step = slack <= SLACK ? latticeNear(values, gap / parts, slack) : undefined;
    if (step) return Number(step.toPrecision(7));
  }
  return 0;
}

/** Whether a likelihood must treat each value as an interval of this width. */
export function isCoarse(sample: Sample, step: number): boolean {
  const { counts, min } = sample;
  if (step === 0 || counts.length < 3) return false;
  return step > 0.15 * spreadOf(sample) || min === 0 || Math.max(counts[0], counts[counts.length - 1]) > 2;
}
