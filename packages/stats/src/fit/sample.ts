/** Observations, with equal ones counted together. */
export interface Sample {
  /** Distinct, ascending. */
  readonly values: Float64Array;
  readonly counts: Float64Array;
  readonly size: number;
  readonly min: number;
  readonly max: number;
  readonly mean: number;
  /** With the size as the divisor, as maximum likelihood has it. */
  readonly variance: number;
  /** The mean of `f` over the observations. */
  average(f: (x: number) => number): number;
}

/** `weights` says how often each was observed, if not once. */
export function sampleOf(observations: ArrayLike<number>, weights?: ArrayLike<number>): Sample {
  const distinct: number[] = [];
  const tally: number[] = [];
  function add(x: number, weight: number): void {
    if (x === distinct[distinct.length - 1]) tally[tally.length - 1] += weight;
    else if (weight > 0) {
      distinct.push(x);
      tally.push(weight);
    }
  }
  if (weights) {
    const order = Array.from(observations, (_, at) => at).sort((a, b) => observations[a] - observations[b]);
    for (const at of order) add(observations[at], weights[at]);
  } else for (const x of Float64Array.from(observations).sort()) add(x, 1);
  const [values, counts] = [Float64Array.from(distinct), Float64Array.from(tally)];
  const size = counts.reduce((sum, count) => sum + count, 0);
  const average = (f: (x: number) => number): number => {
    let sum = 0;
    for (let index = 0; index < values.length; index++) sum += counts[index] * f(values[index]);
    return sum / size;
  };
  const min = values[0];
  const mean = min + average((x) => x - min);
  const variance = average((x) => (x - mean) ** 2);
  return { values, counts, size, min, max: values[values.length - 1], mean, variance, average };
}

export function mapSample({ values, counts }: Sample, change: (x: number) => number): Sample {
  return sampleOf(values.map(change), counts);
}

export function filterSample({ values, counts }: Sample, isKept: (x: number) => boolean): Sample {
  return sampleOf(
    values,
    counts.map((count, at) => (isKept(values[at]) ? count : 0)),
  );
}

export function sampleQuantile({ values, counts, size }: Sample, share: number): number {
  let at = 0;
  for (let seen = counts[0]; seen < share * size && at < values.length - 1; seen += counts[at]) at++;
  return values[at];
}

/** A search evaluates a likelihood hundreds of times, so it gets at most about this many values. */
const MOST_SEARCHED = 1500;

/** Neighbours are merged into their mean, but few in the tails, where they lie far apart. */
export function condensed(sample: Sample): Sample {
  const { values, counts } = sample;
  const { length } = values;
  if (length <= MOST_SEARCHED) return sample;
  const [means, weights]: number[][] = [[], []];
  for (let first = 0, end = 0; first < length; first = end) {
    end = first + Math.max(1, Math.floor(Math.min(first / 30, (length - first) / 30, length / 1000)));
    let [sum, weight] = [0, 0];
    for (let at = first; at < end; at++) {
      sum += counts[at] * (values[at] - values[first]);
      weight += counts[at];
    }
    means.push(values[first] + sum / weight);
    weights.push(weight);
  }
  return sampleOf(means, weights);
}
