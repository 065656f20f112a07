/** A confidence interval. An end is null if the run cannot give it. */
export interface Bounded {
  readonly low: number | null;
  readonly high: number | null;
}

/** The replications that a statistic has been given. */
export interface Replications {
  readonly count: number;
  /** Replications that depend on each other, such as an antithetic pair. */
  readonly groupSize: number;
  readonly confidence: number;
}

/** One number of a statistic, as tables show it. */
export interface RiskFigure extends Bounded {
  /** For a column of a CSV file, such as `quantile 0.95`. */
  readonly heading: string;
  /** For people, such as `95% quantile`. */
  readonly label: string;
  readonly value: number;
  /** It is a probability, and not in the output's units. */
  readonly isChance?: boolean;
}

/**
 * What a run keeps of one output of one policy, beyond its mean and variance. It is given the values in the order of
 * their replications, so the ends of batches must leave no trace. Its state is made of records, arrays, numbers,
 * booleans and Float64Arrays, which is all that a checkpoint needs to know in order to save it.
 */
export interface Statistic<Options, State, Measures> {
  isAsked(options: Options): boolean;
  /** The most numbers that its state holds after so many values, and that it reports. */
  size(options: Options, count: number): { readonly kept: number; readonly reported: number };
  empty(options: Options): State;
  /** `before` tells of the values that it already has. */
  add(state: State, values: Float64Array, options: Options, before: Replications): void;
  /** What an output gains in a result. */
  report(state: State, options: Options, replications: Replications): Measures;
  figures(measures: Measures): RiskFigure[];
  /** What its groups of replications agree on too well to give a sound interval, as in "whether profit exceeds 0". */
  doubt?(state: State, options: Options, replications: Replications, output: string): string | undefined;
}

export const NO_INTERVAL: Bounded = { low: null, high: null };
