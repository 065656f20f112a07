import { describeValue, InputError, messageOf } from '@samedice/base';
import { fitDistributions, type Observations } from './fit-distributions.ts';
import type { Fits, FitWarning } from './fits.ts';
import { alongside, countsFor, labelsFor, membersOf, numbersFor, refuseUnknown } from './lists.ts';

const LEAST_VALUES = 5;

export interface FitOptions {
  /** Treats whole numbers as measurements, not as counts. */
  readonly continuous?: boolean;
  /** How often each value was observed. */
  readonly counts?: ArrayLike<number>;
  /** For each value, whether it was cut short, so that the true one is at least as great. */
  readonly censored?: ArrayLike<boolean | number>;
  /** Values of at least this were cut short there. */
  readonly censoredAt?: number;
  /** The group of each value. The result then has a fit for each group too. */
  readonly by?: ArrayLike<string | number | boolean>;
}

const OPTIONS = ['continuous', 'counts', 'censored', 'censoredAt', 'by'];

function fitChecked(observations: Observations, description: string): Fits {
  const { values, counts, isCut } = observations;
  const isSeen = (at: number): boolean => !isCut?.[at] && counts?.[at] !== 0;
  const seen = values.filter((_, at) => isSeen(at));
  const size = counts ? counts.reduce((sum, count, at) => (isSeen(at) ? sum + count : sum), 0) : seen.length;
  const whole = isCut?.includes(true) ? ' that were not cut short' : '';
  if (size < LEAST_VALUES)
    throw new InputError(
      `A fit needs at least ${LEAST_VALUES} values${whole}, and ${description} has ${size}.`,
    );
  if (seen.every((value) => value === seen[0]))
    throw new InputError(`Every value in ${description} is ${seen[0]}. Use that constant in the model.`);
  const found = fitDistributions(observations);
  if (!found) throw new InputError(`The values in ${description} are too extreme to fit. Rescale them.`);
  return found;
}

function withGroups(pooled: Fits, { values, counts, isCut }: Observations, labels: readonly string[]): Fits {
  const warnings: FitWarning[] = [...pooled.warnings];
  const groups = [...membersOf(labels)].flatMap(([group, positions]) => {
    const pick = <Item>(list: readonly Item[]): Item[] => positions.map((at) => list[at]);
    const own = { values: pick(values), counts: counts && pick(counts), isCut: isCut && pick(isCut) };
    try {
      return {
        group,
        ...fitChecked(
          { ...own, continuous: pooled.kind === 'continuous' },
          `the group ${describeValue(group)}`,
        ),
      };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warnings.push({ kind: 'small-group', message: messageOf(error) });
      return [];
    }
  });
  return { ...pooled, warnings, groups };
}

/** As `fit`, with what errors call the values, such as `column 2 of "sales.csv"`. */
export function fitDescribed(given: readonly number[], options: FitOptions, description: string): Fits {
  const { continuous, censoredAt } = options;
  if (censoredAt !== undefined && !Number.isFinite(censoredAt))
    throw new InputError(
      `The value at which observations are cut short must be a number, not ${describeValue(censoredAt)}.`,
    );
  const { length } = given;
  const [counts, labels] = [countsFor(options.counts, length), labelsFor(options.by, length)];
  const flags = alongside(
    'censored',
    options.censored,
    length,
    (flag) => [true, false, 0, 1].includes(flag),
    'true or false, or 1 or 0',
  );
  const limit = censoredAt ?? Infinity;
  const isCut =
    flags || censoredAt !== undefined
      ? given.map((value, at) => Boolean(flags?.[at]) || value >= limit)
      : undefined;
  const values = censoredAt === undefined ? given : given.map((value) => Math.min(value, limit));
  const observations = { values, counts, isCut, continuous };
  const pooled = fitChecked(observations, description);
  return labels ? withGroups(pooled, observations, labels) : pooled;
}

/** Fits distributions to observations by maximum likelihood, and ranks them. `fits[0]` is the one advised. */
export function fit(values: ArrayLike<number>, options: FitOptions = {}): Fits {
  const numbers = numbersFor('fit', values);
  refuseUnknown(options, OPTIONS);
  return fitDescribed(numbers, options, 'the list');
}
