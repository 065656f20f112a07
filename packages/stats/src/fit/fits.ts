import type { ArrivalRates } from './arrival-rates.ts';
import type { ChiSquare } from './goodness.ts';

export interface Fit {
  /** The family, such as `gamma`, `shiftedWeibull` or `zeroInflatedPoisson`. */
  readonly distribution: string;
  /** `zeros`, if present, is the chance of an exact zero beside the family. */
  readonly parameters: Readonly<Record<string, number>>;
  /** A call of a stream's method, such as `gamma(2.104, 3.37)` or `draw(dist.gamma(2.1, 3.4).shift(5))`. */
  readonly draw: string;
  /** For `dist.parse`, or for a param that is a distribution. */
  readonly text: string;
  readonly logLikelihood: number;
  readonly aic: number;
  readonly kolmogorovSmirnov: number;
  readonly chiSquare: ChiSquare | null;
  /** Why it is not advised, however well it fits. */
  readonly caveat?: string;
}

export interface FitWarning {
  readonly kind:
    | 'poor-fit'
    | 'untested'
    | 'infinite-moment'
    | 'dependence'
    | 'zeros'
    | 'pile-up'
    | 'code'
    | 'timestamps'
    | 'not-counts'
    | 'extrapolation'
    | 'small-group';
  readonly message: string;
}

/** The observations in brief, for drawing. Values that were cut short are allowed for. */
export interface Picture {
  /** One more edge than there are shares. */
  readonly edges: readonly number[];
  readonly shares: readonly number[];
  /** Values, each after the share of all that lie below it. */
  readonly quantiles: readonly (readonly [share: number, value: number])[];
}

export interface Fits {
  readonly format: 1;
  readonly count: number;
  /** Of the values as they were recorded. */
  readonly mean: number;
  /** With n − 1 as the divisor. */
  readonly standardDeviation: number;
  readonly min: number;
  readonly max: number;
  /** The correlation of each value with the next, in the order given. 0 for a table of counts. */
  readonly lagCorrelation: number;
  readonly kind: 'discrete' | 'continuous';
  /** The step to which the values were rounded, if the likelihoods had to allow for that. */
  readonly step?: number;
  /** How many values were cut short, if any. */
  readonly censored?: number;
  /** The one advised comes first, and the others follow by AIC. */
  readonly fits: readonly Fit[];
  readonly skipped: readonly { readonly distribution: string; readonly needs: string }[];
  readonly warnings: readonly FitWarning[];
  readonly picture: Picture;
  /** With the option `by`, each group that has enough values, in the order of first appearance. */
  readonly groups?: readonly (Fits & { readonly group: string })[];
}

/** Whether it is what `fit` or `arrivalRates` gave. */
export function isFit(result: unknown): result is Fits | ArrivalRates {
  const { format, fits, picture, rates } = Object(result);
  return format === 1 && ((Array.isArray(fits) && picture !== undefined) || Array.isArray(rates));
}
