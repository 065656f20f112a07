import { StreamCreator } from '@samedice/rng';
import { expect, it } from 'vitest';
import { arrivalRates } from './arrival-rates.ts';

const HOUR = 3_600_000;
/** A Monday. */
const START = Date.UTC(2026, 2, 2);

function arrivals(days, rateAt, seed = 1) {
  const stream = new StreamCreator({ seed }).nextStream();
  return Array.from({ length: 24 * days }, (_, slot) =>
    Array.from(
      { length: stream.poisson(rateAt(slot % 24, Math.floor(slot / 24))) },
      () => START + Math.floor(HOUR * (slot + stream.uniform())),
    ),
  ).flat();
}
const profile = (hour) => (hour < 8 || hour > 17 ? 0 : hour - 4);

it('gives each hour its mean count, with intervals that cover the true rate', () => {
  let covered = 0;
  for (let seed = 1; seed <= 30; seed++) {
    const times = arrivals(14, profile, seed);
    const { rates, from, to } = arrivalRates(times);
    expect([from, to, rates[3].rate]).toEqual(['2026-03-02', '2026-03-15', 0]);
    expect(rates[9].rate).toBe(times.filter((time) => new Date(time).getUTCHours() === 9).length / 14);
    covered += rates.filter(
      ({ low, high }, hour) => profile(hour) > 0 && low <= profile(hour) && profile(hour) <= high,
    ).length;
  }
  expect(covered / 300).toBeGreaterThan(0.93);
  expect(covered / 300).toBeLessThan(0.995);
});

it('leaves out closed days and the hours before a log starts, and says so', () => {
  const times = arrivals(12, (hour, day) => (day % 7 < 5 ? profile(hour) : 0)).filter(
    (time) => time > START + 14.5 * HOUR,
  );
  const { rates, warnings } = arrivalRates(times);
  expect([9, 14, 15].map((hour) => rates[hour].observed)).toEqual([9, 9, 10]);
  expect(warnings.map(({ kind }) => kind)).toEqual(['unrecorded']);
});

it('gives a weekday that is always closed the rate 0, and warns of days that differ', () => {
  const times = arrivals(28, (hour, day) => profile(hour) * [3, 1, 1, 1, 1, 1, 0][day % 7]);
  const { rates } = arrivalRates(times, { per: 'weekday' });
  expect(rates[6]).toMatchObject({ period: 'Sunday', rate: 0, observed: 3 });
  expect(Math.abs(rates[0].rate - 255)).toBeLessThan(25);
  expect(arrivalRates(times).warnings.map(({ kind }) => kind)).toContain('overdispersed');
  const weekly = arrivalRates(times, { per: 'weekday-hour' });
  expect([weekly.rates[33].period, weekly.warnings]).toEqual(['Tuesday 09:00', []]);
});

it('refuses hours where there are dates alone', () => {
  const dates = [0, 1, 1, 2, 4].map((day) => START + 24 * HOUR * day);
  expect(arrivalRates(dates).per).toBe('weekday');
  expect(() => arrivalRates(dates, { per: 'hour' })).toThrow('no time of day');
});

it('takes counts of intervals, and groups, and warns where the counts seem to be left out', () => {
  const starts = [0, 0.5, 1, 24, 24.5, 25].map((hour) => START + HOUR * (9 + hour));
  const { count, rates, groups } = arrivalRates(starts, { counts: [3, 4, 2, 1, 6, 0], by: [...'aababb'] });
  expect([count, rates[9].rate, rates[10].rate]).toEqual([16, 7, 1]);
  expect(groups.map((each) => [each.group, each.rates[9].rate])).toEqual([
    ['a', 4],
    ['b', 3],
  ]);
  expect(arrivalRates(starts).warnings.map(({ kind }) => kind)).toEqual(['on-a-grid']);
});

it('refuses times in another unit, and a date that is far from the rest', () => {
  expect(() => arrivalRates([545, 560, 588, 602, 631])).toThrow('not milliseconds');
  expect(() => arrivalRates([...arrivals(3, profile), START - 365 * 24 * HOUR])).toThrow(
    'on 2025-03-02, lies far',
  );
});
