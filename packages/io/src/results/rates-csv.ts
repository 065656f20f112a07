import type { ArrivalRates } from '@samedice/stats/fit';
import { exact, textCell } from '../files/csv-cells.ts';

/** A row for each period, and a column for the rate of each group. `--data rates=file.csv:rate` reads it. */
export function ratesCsv({ rates, groups = [] }: ArrivalRates): string {
  const header = [
    'period,rate,low,high,arrivals,observed',
    ...groups.map(({ group }) => textCell(`rate ${group}`)),
  ];
  const rows = rates.map(({ period, rate, low, high, arrivals, observed }, at) => [
    period,
    ...[rate, low, high, arrivals, observed, ...groups.map((each) => each.rates[at].rate)].map(exact),
  ]);
  return [header, ...rows].map((cells) => `${cells.join()}\n`).join('');
}
