import { InputError } from '@samedice/base';
import {
  type ArrivalRateOptions,
  type ArrivalRates,
  arrivalRates,
  type FitOptions,
  type Fits,
  fitDescribed,
} from '@samedice/stats/fit';
import { type Companions, readObservations } from './read-observations.ts';
import type { TableOptions } from './table.ts';

export interface FileFitOptions
  extends Companions,
    Pick<ArrivalRateOptions, 'per'>,
    Pick<FitOptions, 'continuous' | 'censoredAt'> {}

/** Distributions for a column of numbers, or arrival rates for one of dates and times. */
export async function fitSource(
  source: string,
  options: FileFitOptions,
  reading: TableOptions,
): Promise<{ description: string; found: Fits | ArrivalRates }> {
  const { per, continuous, censoredAt } = options;
  const { values, description, isMeasured, areDates, ...beside } = await readObservations(
    source,
    options,
    reading,
  );
  if (areDates) {
    const misplaced = (['continuous', 'censored', 'censoredAt'] as const).find(
      (name) => options[name] !== undefined,
    );
    if (misplaced)
      throw new InputError(
        `There are dates in ${description}, which give arrival rates. Those take no "${misplaced}".`,
      );
    return { description, found: arrivalRates(values, { per, counts: beside.counts, by: beside.by }) };
  }
  if (per !== undefined)
    throw new InputError(
      `Rates per ${per} need the date and time of each arrival, and ${description} has none. Name the column that does.`,
    );
  return {
    description,
    found: fitDescribed(values, { ...beside, censoredAt, continuous: continuous || isMeasured }, description),
  };
}
