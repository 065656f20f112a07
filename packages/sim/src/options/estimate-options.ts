import { isPlainObject } from '@samedice/base';
import * as z from 'zod';
import { type MeasureText, readAmount } from '../goals/measure.ts';
import { flag, type Option } from './option.ts';
import { isProbability, type OneOrMore, oneOrMore, onOrOff, positive, valueThat, whole } from './schemas.ts';

/** What is estimated beyond plain means, and how precisely. */
export interface EstimateOptions<Output extends string = string> {
  /** Stops once every interval's half-width is at most this. `replications` is then the cap. */
  readonly halfWidth?: number;
  /** Stops once every half-width is at most this share of its mean: 0.01 or `'1%'`. */
  readonly relative?: number | `${number}%`;
  /** The precision is that of the differences from the baseline, in place of the means. */
  readonly differences?: boolean;
  /** The outputs meant. Default: for a precision, the objective or else the first; for risk measures, all. */
  readonly target?: OneOrMore<Output | MeasureText>;
  /** Control variates: `true` for all the model's `knownMeans`, or outputs with a mean each (`true`: the model's). */
  readonly controls?: boolean | Readonly<Partial<Record<Output, number | true>>>;
  /** How to compare with the best. Default `auto`, which is about as sharp as `pairs` and as fast as `bounds`. */
  readonly compare?: 'auto' | 'bounds' | 'pairs';
  /** Probabilities whose quantiles are estimated. */
  readonly quantiles?: OneOrMore<number>;
  /** Levels of CVaR: the mean below that quantile for a level under 0.5, otherwise the mean above it. */
  readonly cvar?: OneOrMore<number>;
  /** Thresholds whose probabilities of being exceeded are estimated. */
  readonly exceed?: OneOrMore<number>;
  /** Thresholds whose probabilities of not being reached are estimated, such as 0 for the chance of a loss. */
  readonly below?: OneOrMore<number>;
  readonly histogram?: boolean;
  /** The most bins of a histogram, which it implies. Default 40. */
  readonly bins?: number;
  /** Whose medians and ranges of outcomes are kept for reports. Default `series`: arrays, and outputs with a histogram. */
  readonly spread?: 'series' | 'all' | 'none';
}

const MAX_BINS = 10_000;

function share(given: unknown): unknown {
  return typeof given === 'string' && given.endsWith('%') ? (readAmount(given) ?? given) : given;
}

function isControls(given: unknown): boolean {
  if (!isPlainObject(given)) return typeof given === 'boolean';
  return Object.values(given).every((mean) => mean === true || Number.isFinite(mean));
}

export const ESTIMATE_OPTIONS = {
  halfWidth: {
    topic: 'precision',
    schema: positive('Give a number above 0, such as 0.01.').optional(),
    flags: flag(
      '--half-width <width>',
      'number',
      'run until every interval is this narrow; -n is then the cap (default: 2^24)',
    ),
    stored: true,
  },
  relative: {
    topic: 'precision',
    schema: z
      .preprocess(
        share,
        valueThat<number>(isProbability, 'Give a share between 0 and 1, such as 1% or 0.01.'),
      )
      .optional(),
    flags: flag('--relative <share>', 'number', 'the same, as a share of each mean, such as 1%'),
    stored: true,
  },
  differences: {
    topic: 'precision',
    schema: onOrOff(),
    flags: flag('--differences', 'switch', 'apply that precision to the differences from the baseline'),
    stored: true,
  },
  target: {
    topic: 'risk',
    schema: oneOrMore<string>(
      (name) => typeof name === 'string',
      'Give the name of an output, or a list of them.',
    ),
    flags: flag('--target <output>', 'names', 'the output that the other flags here are about; repeatable'),
    stored: true,
  },
  controls: {
    topic: 'controls',
    schema: valueThat<boolean | Record<string, number | true>>(
      isControls,
      "Give each output's known mean as a finite number, as in { demand: 50 }, or true to leave it to the model's knownMeans.",
    ).optional(),
    flags: [
      ...flag(
        '--control <output[=mean]>',
        'settings',
        'use an output of known mean as a control variate; repeatable',
      ),
      ...flag('--controls', 'switch', "use all the model's known means as control variates"),
    ],
    stored: true,
  },
  compare: {
    topic: 'comparison',
    schema: z.enum(['auto', 'bounds', 'pairs'], { error: 'Choose from: auto, bounds, pairs.' }).optional(),
    flags: flag(
      '--compare <method>',
      'text',
      'with the best: auto (default), bounds or pairs; prints the intervals',
    ),
    stored: true,
  },
  quantiles: {
    topic: 'risk',
    schema: oneOrMore<number>(isProbability, 'Give probabilities between 0 and 1, such as 0.5 and 0.95.'),
    flags: flag('--quantiles <probabilities>', 'numbers', 'such as 0.5,0.95'),
    stored: true,
  },
  cvar: {
    topic: 'risk',
    schema: oneOrMore<number>(
      isProbability,
      'Give levels between 0 and 1: 0.95 for the highest 5%, 0.05 for the lowest.',
    ),
    flags: flag('--cvar <levels>', 'numbers', 'tail means: 0.95 for the highest 5%, 0.05 for the lowest'),
    stored: true,
  },
  exceed: {
    topic: 'risk',
    schema: oneOrMore<number>(Number.isFinite, 'Give finite numbers as thresholds.'),
    flags: flag('--exceed <thresholds>', 'numbers', 'the probability of a value above each'),
    stored: true,
  },
  below: {
    topic: 'risk',
    schema: oneOrMore<number>(Number.isFinite, 'Give finite numbers as thresholds.'),
    flags: flag('--below <thresholds>', 'numbers', 'the probability of a value below each'),
    stored: true,
  },
  histogram: {
    topic: 'risk',
    schema: onOrOff(),
    flags: flag('--histogram', 'switch', 'count the values in bins'),
    stored: true,
  },
  bins: {
    topic: 'risk',
    schema: whole(2, MAX_BINS).optional(),
    flags: flag('--bins <count>', 'number', 'the most bins of a histogram (default: 40)'),
    stored: true,
  },
  spread: {
    topic: 'risk',
    schema: z.enum(['series', 'all', 'none'], { error: 'Choose from: series, all, none.' }).optional(),
    flags: flag(
      '--spread <outputs>',
      'text',
      'keep medians and ranges of outcomes: series (default), all or none',
    ),
    stored: true,
  },
} satisfies Record<keyof EstimateOptions, Option>;

export function hasPrecision({
  halfWidth,
  relative,
}: Pick<EstimateOptions, 'halfWidth' | 'relative'>): boolean {
  return halfWidth !== undefined || relative !== undefined;
}
