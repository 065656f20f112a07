import { type Exceedance, type ExceedanceState, exceedances, findAgreeing } from './exceedance.ts';
import type { Statistic } from './statistic.ts';

/** The probability of a value strictly below the threshold. */
export type Shortfall = Exceedance;

/** A value is below a threshold if its negative exceeds the threshold's. */
function mirrored({ below = [] }: { readonly below?: readonly number[] }): { exceed: number[] } {
  return { exceed: below.map((threshold) => -threshold) };
}

export const shortfalls: Statistic<
  { readonly below?: readonly number[] },
  ExceedanceState[],
  { readonly shortfall?: readonly Shortfall[] }
> = {
  isAsked: ({ below }) => below !== undefined,
  size: (options, count) => exceedances.size(mirrored(options), count),
  empty: (options) => exceedances.empty(mirrored(options)),
  add: (states, values, options, before) =>
    exceedances.add(
      states,
      values.map((value) => -value),
      mirrored(options),
      before,
    ),
  report(states, options, replications) {
    const { exceedance = [] } = exceedances.report(states, mirrored(options), replications);
    return { shortfall: exceedance.map((one) => ({ ...one, threshold: -one.threshold })) };
  },
  figures: ({ shortfall = [] }) =>
    shortfall.map((one) => ({
      ...one,
      value: one.probability,
      isChance: true,
      heading: `below ${one.threshold}`,
      label: `P(below ${one.threshold})`,
    })),
  doubt(states, { below = [] }, replications, output) {
    const at = findAgreeing(states, replications);
    return at < 0 ? undefined : `whether ${output} is below ${below[at]}`;
  },
};
