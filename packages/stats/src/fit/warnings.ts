import { formatCount, formatPercent, formatSignificant } from '@samedice/base';
import { dist } from '@samedice/rng';
import type { Fit, FitWarning } from './fits.ts';
import { sharesUpTo } from './goodness.ts';
import type { Observed } from './likelihood.ts';

const REJECTED_BELOW = 0.01;

export function isRejected({ chiSquare }: Fit): boolean {
  return chiSquare !== null && chiSquare.pValue < REJECTED_BELOW;
}

function infiniteMoment({ text }: Fit): string | undefined {
  const { mean, variance } = dist.parse(text);
  if (Number.isFinite(variance)) return undefined;
  const [what, effect] = Number.isFinite(mean)
    ? ['an infinite variance', 'Means of its draws settle slowly, and their intervals cannot be trusted']
    : [
        Number.isNaN(mean) ? 'no mean, and an infinite variance' : 'an infinite mean',
        'Means of its draws never settle',
      ];
  return `The advised distribution has ${what}. ${effect}. If the values have a limit, add .truncate(low, high); or compare quantiles.`;
}

/** Every reason to doubt the advice. `asMeasurements` is the best continuous fit, where that is far better than any of counts. */
export function warningsAbout(
  observed: Observed,
  advised: Fit,
  lagCorrelation: number,
  asMeasurements?: Fit,
): FitWarning[] {
  const { seen, cut, isDiscrete } = observed;
  const [last, before = 0] = [...seen.counts.slice(-2)].reverse();
  const unseen = cut ? 1 - (sharesUpTo(observed).at(-1) as number) : 0;
  const found: Partial<Record<FitWarning['kind'], string | false>> = {
    'poor-fit':
      isRejected(advised) &&
      'Even the best fit is poor. Consider passing the values with --data, and drawing with empirical(params.name).',
    untested:
      !advised.chiSquare &&
      advised.distribution !== 'bernoulli' &&
      'There are too few values, or too few different ones, to test the best fit.',
    'not-counts':
      asMeasurements &&
      `As rounded measurements, the values fit ${asMeasurements.text} far better than any law of counts. Add --continuous.`,
    'infinite-moment': infiniteMoment(advised),
    zeros:
      !isDiscrete &&
      advised.parameters.zeros > 0 &&
      `${formatCount(seen.counts[0])} of the values ${seen.counts[0] === 1 ? 'is' : 'are'} 0, which gets a chance of its own. ` +
        'If 0 stands for a missing value, remove it.',
    'pile-up':
      !cut &&
      seen.counts.length > 4 &&
      last >= 5 + 3 * before &&
      `${formatCount(last)} values are exactly ${seen.max}, the greatest. If they were cut short there, add --censored-at ${seen.max}. If that stands for a missing value, remove it.`,
    code:
      seen.min < 0 &&
      seen.values[1] >= 0 &&
      seen.values.length > 10 &&
      (seen.counts[0] > 2 || Number.isInteger(seen.min)) &&
      `The only negative value is ${seen.min}, in ${formatCount(seen.counts[0])} of them, and the advice can go negative too. If it stands for a missing value, remove it.`,
    timestamps:
      seen.min > 1e9 &&
      seen.max < 1.1 * seen.min &&
      /^1\d{9}(\d{3})?$/.test(String(Math.floor(seen.min))) &&
      'The values look like Unix times. For arrival rates, write them as dates and times.',
    extrapolation:
      unseen > 0.05 &&
      `About ${formatPercent(unseen, 2)} of the true values lie beyond ${formatSignificant(seen.max, 6)}, the greatest that was seen whole. ` +
        'There the fit rests on the choice of family alone.',
    dependence:
      Math.abs(lagCorrelation) > Math.max(0.1, 3 / Math.sqrt(seen.size)) &&
      `Each value has a correlation of ${lagCorrelation.toFixed(2)} with the next. Unless the file is sorted, ` +
        'independent draws will miss that.',
  };
  return Object.entries(found).flatMap(([kind, message]) =>
    message ? [{ kind: kind as FitWarning['kind'], message }] : [],
  );
}
