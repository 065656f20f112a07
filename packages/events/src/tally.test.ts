import { expect, it } from 'vitest';
import { tally } from './tally.ts';

function statisticsOf(values, options) {
  const collector = tally(options);
  for (const [index, value] of values.entries()) collector.add(value, index);
  const names = ['count', 'sum', 'mean', 'variance', 'standardDeviation', 'min', 'max'];
  return names.map((name) => collector[name]());
}

it.each([
  ['several observations', [5, 1, 3], {}, [3, 9, 3, 4, 2, 1, 5]],
  ['those from the warm-up on', [99, -99, 5, 1, 3], { warmUp: 2 }, [3, 9, 3, 4, 2, 1, 5]],
  ['a large offset', [1e12 + 5, 1e12 + 1, 1e12 + 3], {}, [3, 3e12 + 9, 1e12 + 3, 4, 2, 1e12 + 1, 1e12 + 5]],
  ['booleans', [true, false], {}, [2, 1, 0.5, 0.5, Math.SQRT1_2, 0, 1]],
  ['one', [-4], undefined, [1, -4, -4, NaN, NaN, -4, -4]],
  ['none', [8], { warmUp: 1 }, [0, 0, NaN, NaN, NaN, NaN, NaN]],
])('summarises %s', (_, values, options, expected) => {
  expect(statisticsOf(values, options)).toEqual(expected);
});

it.each([
  [() => tally().add(NaN), 'add(value) needs a finite value, but got NaN.'],
  [() => tally().add('3'), 'but got "3".'],
  [() => tally({ warmUp: 5 }).add(1), 'but got undefined. Give the clock'],
  [() => tally({ warmUp: 5 }).add(1, NaN), 'but got NaN. Give the clock'],
  [() => tally({ warmUp: -1 }), 'a finite warmUp ≥ 0, but got -1.'],
  [() => tally({ warmup: 5 }), 'has no option "warmup"'],
  [() => tally(5), 'needs an object, such as { warmUp: 60 }, but got 5.'],
])('refuses misuse %#', (misuse, message) => {
  expect(misuse).toThrow(message);
});

it('gives quantiles as NumPy does, and shares above a threshold', () => {
  const values = tally();
  expect([values.quantile(0.5), values.shareAbove(0)]).toEqual([Number.NaN, Number.NaN]);
  for (const value of [10, 7, 4, 3, 2, 1]) values.add(value);
  // numpy.quantile([10, 7, 4, 3, 2, 1], …)
  expect([0, 0.5, 0.75, 1].map((p) => values.quantile(p))).toEqual([1, 3.5, 6.25, 10]);
  expect([0, 4, 10].map((threshold) => values.shareAbove(threshold))).toEqual([1, 1 / 3, 0]);
  expect(() => values.quantile(90)).toThrow('from 0 to 1');
});

it.each([1, 7919])(
  'keeps few of a million values, and their ranks within the stated bound (step %i)',
  (step) => {
    const count = 1_000_003;
    const values = tally();
    for (let at = 0; at < count; at++) values.add((at * step) % count);
    expect(values.sketch.levels.flat().length).toBeLessThan(200_000);
    for (const p of [0.001, 0.3, 0.9, 0.9999]) {
      expect(Math.abs(values.quantile(p) / count - p)).toBeLessThan(0.0002);
      expect(Math.abs(values.shareAbove(p * count) - (1 - p))).toBeLessThan(0.0002);
    }
  },
);
