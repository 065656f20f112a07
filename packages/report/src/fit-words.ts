// What the terminal and the page both say about a fit.
import { formatCount, formatRounded, formatSignificant } from '@samedice/base';
import type { ArrivalRates, Fit, Fits } from '@samedice/stats/fit';
import { shown } from './words.ts';

export interface TextColumn {
  readonly title: string;
  readonly cells: readonly string[];
  readonly left?: boolean;
}

/** The mean has as many digits as the spread shows, however far it lies from 0. */
export function describeSample({ mean, standardDeviation, min, max }: Fits): string {
  const digits = 5 + Math.max(0, Math.ceil(Math.log10(Math.abs(mean) / standardDeviation)) - 1);
  const [centre, spread] = [
    formatSignificant(mean, Math.min(digits, 15)),
    formatSignificant(standardDeviation, 5),
  ];
  return `mean ${centre}, standard deviation ${spread}, from ${formatSignificant(min, Math.min(digits + 2, 15))} to ${formatSignificant(max, Math.min(digits + 2, 15))}`;
}

function pValueText({ chiSquare }: Fit): string {
  if (!chiSquare) return '–';
  return chiSquare.pValue < 0.001 ? '< 0.001' : chiSquare.pValue.toFixed(3);
}

/** The chance of a zero is said once, in the advice. */
function briefly({ text, parameters }: Fit): string {
  return parameters.zeros > 0
    ? text.replace(/^mixture.*?constant\(0\)\], \[[^,]*, (.*)\]\]\)$/, '0 or $1')
    : text;
}

export function fitColumns(fits: readonly Fit[]): TextColumn[] {
  const columns = [
    { title: 'distribution', cells: fits.map(briefly), left: true },
    { title: 'log-likelihood', cells: fits.map(({ logLikelihood }) => logLikelihood.toFixed(2)) },
    { title: 'ΔAIC', cells: fits.map(({ aic }) => formatRounded(aic - fits[0].aic, 1)) },
    { title: 'KS distance', cells: fits.map((fit) => fit.kolmogorovSmirnov.toFixed(4)) },
    { title: 'χ² p-value', cells: fits.map(pValueText) },
  ];
  const caveats = fits.map(({ caveat = '' }) => caveat);
  return caveats.some(Boolean) ? [...columns, { title: 'not advised', cells: caveats, left: true }] : columns;
}

export function groupColumns(groups: NonNullable<Fits['groups']>): TextColumn[] {
  return [
    { title: 'group', cells: groups.map(({ group }) => shown(group, 40)), left: true },
    { title: 'values', cells: groups.map(({ count }) => formatCount(count)) },
    { title: 'mean', cells: groups.map(({ mean }) => formatSignificant(mean, 5)) },
    { title: 'advised', cells: groups.map(({ fits }) => fits[0].text), left: true },
    { title: 'χ² p-value', cells: groups.map(({ fits }) => pValueText(fits[0])) },
  ];
}

/** How the values were taken, and why the advice is not the first by AIC. */
export function fitRemarks({ kind, step, censored, fits: [advised, ...others] }: Fits): string[] {
  const rival = others.find(({ aic, caveat }) => aic < advised.aic - 0.05 && !caveat);
  return [
    kind === 'discrete' &&
      advised.distribution !== 'bernoulli' &&
      'The values are counts. If they are rounded measurements, add --continuous.',
    step && `The values are rounded to steps of ${formatSignificant(step, 4)}, which the fits allow for.`,
    censored && `${formatCount(censored)} of the values were cut short, which the fits allow for.`,
    rival &&
      `${rival.distribution} fits a little better, but not by enough to prefer it to a simpler distribution.`,
  ].filter((remark) => typeof remark === 'string');
}

export function skippedRemarks({ skipped }: Fits): string[] {
  return [...new Set(skipped.map(({ needs }) => needs))].map((need) => {
    const names = skipped.filter(({ needs }) => needs === need).map(({ distribution }) => distribution);
    return `Not fitted, for want of ${need}: ${names.join(', ')}.`;
  });
}

export function describeArrivals({ count, from, to, per }: ArrivalRates): string {
  return `${formatCount(count)} arrivals from ${from} to ${to}, as arrivals per ${per === 'weekday' ? 'day' : 'hour'}`;
}

export function rateColumns({ rates, per, groups = [] }: ArrivalRates): TextColumn[] {
  const figure = (value: number): string =>
    value.toFixed(Math.max(...rates.map(({ rate }) => rate)) < 1 ? 4 : 2);
  return [
    { title: per, cells: rates.map(({ period }) => period), left: true },
    { title: 'rate', cells: rates.map(({ rate, observed }) => (observed ? figure(rate) : '–')) },
    {
      title: '95% interval',
      cells: rates.map(({ low, high, observed }) => (observed ? `${figure(low)} to ${figure(high)}` : '–')),
    },
    { title: 'arrivals', cells: rates.map(({ arrivals }) => formatCount(arrivals)) },
    { title: 'times observed', cells: rates.map(({ observed }) => formatCount(observed)) },
    ...groups.map((each) => ({
      title: shown(each.group, 24),
      cells: each.rates.map(({ rate }) => figure(rate)),
    })),
  ];
}
