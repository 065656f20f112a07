import type { ByOutput, Outputs } from '@samedice/sim';
import type { ExperimentOptions } from '@samedice/sim/options';
import type { Warning } from '@samedice/stats/doubts';
import type { Decision, SharedOptions } from '../shared-options.ts';
import type { Share } from './indices.ts';

export interface InfluenceOptions<Params = object, Policy = object, Output extends string = string>
  extends SharedOptions<Params, Influence<Policy, Outputs, unknown>>,
    Pick<ExperimentOptions, 'replications'> {
  /** Default: the schema's defaults. */
  readonly policy?: Policy;
  /** The outputs to study; the name of an array stands for its elements. Default: all. */
  readonly output?: Output | readonly Output[];
}

export type Interval = Share;

export interface SobolIndices {
  /** The share of the output's variance that this source causes by itself. */
  readonly first: Interval;
  /** The share that it has any part in, with its interactions. */
  readonly total: Interval;
}

/** How an output's mean moves between a low and a high value of one param, with the others at their medians. */
export interface Swing {
  readonly low: Interval;
  readonly high: Interval;
  /** The second less the first, on the same random numbers. */
  readonly swing: Interval;
}

/** What limits the precision of an output's mean: a sample of observed data, or the replications. */
export interface DataError {
  /** The standard error that the mean has from the data being only a sample, and its interval. */
  readonly fromData: { readonly mean: number; readonly low: number; readonly high: number };
  /** The standard error that it has from as many replications as this study's, with the data as it is. */
  readonly fromReplications: number;
  /** The replications at which the two are equal. Null if the data is not shown to cause any error. */
  readonly enough: number | null;
}

export interface Influence<Policy = object, Returned = Outputs, Options = InfluenceOptions> extends Decision {
  readonly method: 'influence';
  /** Of each of the runs that the indices and the tornado need, and of all those together. */
  readonly replications: number;
  readonly totalReplications: number;
  /** Valid as options, to run it again. */
  readonly experiment: Options;
  readonly warnings: readonly Warning[];
  readonly policy: Policy;
  /** The output that sentences and charts lead with: the model's objective if it is studied, or else the first. */
  readonly lead: string;
  /** With every uncertain param drawn. */
  readonly outputs: ByOutput<Returned, Interval & { readonly variance: number }>;
  /** One for each uncertain param and then, if the model has streams, one for its own `randomness`. */
  readonly indices: readonly { readonly field: string; readonly outputs: ByOutput<Returned, SobolIndices> }[];
  /** The means with every param at its median, and a bar for each from its 10% to its 90% quantile. Absent if all are resampled. */
  readonly tornado?: {
    readonly centre: ByOutput<Returned, Interval>;
    readonly bars: readonly {
      readonly field: string;
      readonly low: number;
      readonly high: number;
      readonly outputs: ByOutput<Returned, Swing>;
    }[];
  };
  /** One for each param that is resampled. */
  readonly data: readonly {
    readonly field: string;
    readonly observations: number;
    readonly outputs: ByOutput<Returned, DataError>;
  }[];
}
