// Arrival rates by hour or weekday, from the times of the arrivals.
import { describeValue, formatCount, InputError } from '@samedice/base';
import { distributions } from '@samedice/rng/distributions';
import { gammaTails } from '../tails.ts';
import { countsFor, labelsFor, membersOf, numbersFor, refuseUnknown } from './lists.ts';

const HOUR = 3_600_000;
const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'];
const DAY = 24 * HOUR;
const LONGEST_SPAN = 100 * 366 * DAY;
/** A stretch with no arrivals, where so many were to be expected, was not recorded. By chance that happens once in 1,100. */
const IMPLAUSIBLE = 7;

export const PERIODS = ['hour', 'weekday', 'weekday-hour'] as const;

export interface ArrivalRateOptions {
  /** Default: `hour`, or `weekday` if the times are dates alone. */
  readonly per?: (typeof PERIODS)[number];
  /** How many arrived at each time, or in the interval that it starts. */
  readonly counts?: ArrayLike<number>;
  /** The group of each time. The result then has rates for each group too. */
  readonly by?: ArrayLike<string | number | boolean>;
}

export interface ArrivalRate {
  /** Such as `09:00`, `Monday` or `Monday 09:00`. */
  readonly period: string;
  readonly arrivals: number;
  /** How many times the period was observed. */
  readonly observed: number;
  /** Arrivals per hour or, for a weekday, per day. */
  readonly rate: number;
  /** A 95% interval, which is wider where the period's counts vary more than a Poisson process's. */
  readonly low: number;
  readonly high: number;
}

export interface ArrivalRates {
  readonly format: 1;
  readonly per: (typeof PERIODS)[number];
  readonly count: number;
  /** The first and the last date, as in `2026-03-02`. */
  readonly from: string;
  readonly to: string;
  /** From midnight, or from Monday. */
  readonly rates: readonly ArrivalRate[];
  readonly groups?: readonly { readonly group: string; readonly rates: readonly ArrivalRate[] }[];
  readonly warnings: readonly {
    readonly kind: 'unrecorded' | 'overdispersed' | 'unobserved' | 'on-a-grid';
    readonly message: string;
  }[];
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
const dateOf = (time: number): string => new Date(time).toISOString().slice(0, 10);

/** Garwood's exact interval (1936), for a count that is worth as much as one `dispersion` times smaller. */
function rateOf(period: string, counts: readonly number[]): ArrivalRate {
  const [arrivals, observed] = [sum(counts), counts.length];
  if (observed === 0) return { period, arrivals, observed, rate: 0, low: 0, high: 0 };
  const rate = arrivals / observed;
  const variance = sum(counts.map((count) => (count - rate) ** 2)) / (observed - 1);
  const dispersion = Math.max(1, variance / rate || 1);
  const bound = (u: number, more: number): number =>
    arrivals + more > 0
      ? (dispersion * distributions.gamma.quantile(u, arrivals / dispersion + more, 1)) / observed
      : 0;
  return { period, arrivals, observed, rate, low: bound(0.025, 0), high: bound(0.975, 1) };
}

/** The slots, each an hour or a day, that cannot have been recorded: empty days, and the empty ends of the first and last. */
function unrecorded(
  counts: readonly number[],
  perDay: number,
  periodOf: (slot: number) => number,
): Set<number> {
  const days = Array.from({ length: counts.length / perDay }, (_, day) =>
    Array.from({ length: perDay }, (_, at) => day * perDay + at),
  );
  const isEmpty = (slots: readonly number[]): boolean => slots.every((slot) => counts[slot] === 0);
  const totals = new Map<number, [arrivals: number, times: number]>();
  for (const slot of days.filter((day) => !isEmpty(day)).flat()) {
    const [arrivals, times] = totals.get(periodOf(slot)) ?? [0, 0];
    totals.set(periodOf(slot), [arrivals + counts[slot], times + 1]);
  }
  const expected = (slot: number): number => {
    const [arrivals, times] = totals.get(periodOf(slot)) ?? [0, 1];
    return arrivals / times;
  };
  const [first, last] = [counts.findIndex(Boolean), counts.findLastIndex(Boolean)];
  const ends = [days[0].slice(0, first), days[days.length - 1].filter((slot) => slot > last)];
  const isGap = (slots: readonly number[]): boolean =>
    isEmpty(slots) && sum(slots.map(expected)) > IMPLAUSIBLE;
  // The hour in which a log starts or stops is itself only partly there.
  const partial = ends.flatMap((slots, end) => (isGap(slots) ? [...slots, end ? last : first] : []));
  return new Set([...days.filter(isGap).flat(), ...partial]);
}

/** Throws for times that are in another unit, or of which one lies far from all the rest. */
function checkTimes(sorted: Float64Array): void {
  const [start, end] = [sorted[0], sorted[sorted.length - 1]];
  if (Math.max(-start, end) < 1e10)
    throw new InputError(
      'These times all lie in early 1970, so they are not milliseconds. For the dates in a file, use fitFile.',
    );
  if (end - start > LONGEST_SPAN || !(Math.max(-start, end) < 2e14))
    throw new InputError('The times span over a century. Check the earliest and the latest of them.');
  const inner = sorted[sorted.length - 2] - sorted[1];
  const stray = [
    [start, sorted[1]],
    [end, sorted[sorted.length - 2]],
  ].find(([time, next]) => Math.abs(time - next) > inner + 30 * DAY);
  if (stray)
    throw new InputError(
      `One time, on ${dateOf(stray[0])}, lies far from all the others, of which the nearest is on ${dateOf(stray[1])}. Correct or remove it.`,
    );
}

function namesOf(per: ArrivalRates['per']): string[] {
  const hours = Array.from({ length: 24 }, (_, hour) => `${String(hour).padStart(2, '0')}:00`);
  if (per === 'weekday-hour') return WEEKDAYS.flatMap((day) => hours.map((hour) => `${day} ${hour}`));
  return per === 'hour' ? hours : WEEKDAYS;
}

/** By how much the counts of each period vary more than a Poisson process's, if they clearly do. */
function overdispersion(byPeriod: readonly (readonly number[])[]): number | undefined {
  const busy = byPeriod.filter((counts) => counts.length > 0 && sum(counts) >= counts.length);
  const deviations = busy.map((counts) => {
    const mean = sum(counts) / counts.length;
    return sum(counts.map((count) => (count - mean) ** 2 / mean));
  });
  const [statistic, freedom] = [sum(deviations), sum(busy.map(({ length }) => length - 1))];
  return freedom > 0 && statistic > 1.2 * freedom && gammaTails(freedom / 2, statistic / 2)[1] < 0.001
    ? statistic / freedom
    : undefined;
}

/**
 * Estimates the rate of arrivals in each hour of the day, each weekday, or both. The times are in milliseconds from 1970, and
 * their hour is that of UTC, so give local times as `Date.UTC` makes them.
 */
export function arrivalRates(given: ArrayLike<number>, options: ArrivalRateOptions = {}): ArrivalRates {
  const times = numbersFor('arrivalRates', given);
  refuseUnknown(options, ['per', 'counts', 'by']);
  const [weights, labels] = [countsFor(options.counts, times.length), labelsFor(options.by, times.length)];
  if (times.length < 5)
    throw new InputError(`Arrival rates need at least 5 times, and there are ${times.length}.`);
  const sorted = Float64Array.from(times).sort();
  checkTimes(sorted);
  const areDates = times.every((time) => time % DAY === 0);
  const { per = areDates ? 'weekday' : 'hour' } = options;
  if (!PERIODS.includes(per))
    throw new InputError(`Rates can be per ${PERIODS.join(', ')}, not per ${describeValue(per)}.`);
  if (areDates && per !== 'weekday')
    throw new InputError(
      'The dates have no time of day, so their rates can only be per weekday. If another column has the times, name it with --time.',
    );

  const [firstDay, lastDay] = [sorted[0], sorted[sorted.length - 1]].map((time) => Math.floor(time / DAY));
  const [names, perDay] = [namesOf(per), per === 'weekday' ? 1 : 24];
  function countSlots(positions: Iterable<number>): number[] {
    const counts: number[] = Array((lastDay - firstDay + 1) * perDay).fill(0);
    for (const at of positions)
      counts[Math.floor((times[at] * perDay) / DAY) - firstDay * perDay] += weights?.[at] ?? 1;
    return counts;
  }
  // The first day of 1970 was a Thursday.
  const offset = ((((firstDay + 3) % 7) + 7) % 7) * perDay;
  const periodOf = (slot: number): number => (slot + offset) % names.length;
  const all = countSlots(times.keys());
  const left = unrecorded(all, perDay, periodOf);
  function byPeriod(counts: readonly number[]): number[][] {
    const lists = names.map((): number[] => []);
    for (const [slot, count] of counts.entries()) if (!left.has(slot)) lists[periodOf(slot)].push(count);
    return lists;
  }
  const ratesOf = (counts: readonly number[]): ArrivalRate[] =>
    byPeriod(counts).map((own, period) => rateOf(names[period], own));
  const rates = ratesOf(all);

  const unobserved = rates.filter(({ observed }) => observed === 0);
  const excess = overdispersion(byPeriod(all));
  const isOnGrid = sorted.every((time, at) => time % (HOUR / 4) === 0 && time !== sorted[at - 1]);
  const found = {
    'on-a-grid':
      !weights &&
      isOnGrid &&
      'No two times are the same, and all are on a regular grid, yet each row was taken as one arrival. If a column says how many came, name it with --counts.',
    unrecorded:
      left.size > 0 &&
      `${formatCount(left.size)} ${perDay === 1 ? 'days' : 'hours'} with no arrivals, as on ${dateOf((firstDay + Math.floor([...left][0] / perDay)) * DAY)}, ` +
        'were taken as closed or unrecorded, and left out.',
    unobserved:
      unobserved.length > 0 &&
      `${unobserved.length} periods, such as ${unobserved[0].period}, lie outside the data. Their rate of 0 is no estimate.`,
    overdispersed:
      excess &&
      `The counts vary ${excess.toFixed(1)} times as much as those of a Poisson process with these rates, so a model will have too few ` +
        `busy days. ${per === 'hour' ? 'Try rates per weekday-hour, or multiply' : 'Multiply'} each day's rates by a random factor.`,
  };
  return {
    format: 1,
    per,
    count: sum(all),
    from: dateOf(firstDay * DAY),
    to: dateOf(lastDay * DAY),
    rates,
    ...(labels && {
      groups: [...membersOf(labels)].map(([group, positions]) => ({
        group,
        rates: ratesOf(countSlots(positions)),
      })),
    }),
    warnings: Object.entries(found).flatMap(([kind, message]) =>
      message ? [{ kind: kind as keyof typeof found, message }] : [],
    ),
  };
}
