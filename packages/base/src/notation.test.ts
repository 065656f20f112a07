import { expect, it } from 'vitest';
import { Notation } from './notation.ts';

it.each([
  [{}, 1_250_712, 3400, '1,250,700 ± 3,400'],
  [{ unit: 'minutes' }, 4.2345, 0.1234, '4.23 ± 0.12 minutes'],
  [{ unit: '£' }, -1234.56, 12, '-£1,235 ± £12'],
  [{ unit: 'US$', format: 'compact' }, 1_250_712, 34_000, 'US$1.25M ± US$34k'],
  [{ format: 'compact' }, 999_960, 9000, '1M ± 9k'],
  [{ format: 'compact' }, 598_680, 180, '598.7k ± 180'],
  [{ format: 'compact' }, 1_234_567.8, 1.2, '1,234,567.8 ± 1.2'],
  [{ format: 'percent' }, 0.2912, 0.011, '29.1% ± 1.1%'],
  [{ unit: 'hours' }, 48, 0, '48 hours'],
])('writes %j', (description, mean, halfWidth, text) => {
  expect(new Notation(description).phrase({ mean, halfWidth })).toBe(text);
});

it('writes a difference of shares in points, and a bound exactly', () => {
  expect(new Notation({ format: 'percent' }).ofDifferences.phrase({ mean: 0.05, halfWidth: 0.012 })).toBe(
    '5.0 ± 1.2 points',
  );
  expect(new Notation({ format: 'compact' }).value(1_234_500, 12)).toBe('1.2345M');
});

it.each([
  [
    [0, 5e5, 1e6],
    ['0', '0.5M', '1M'],
  ],
  [
    [1_310_000, 1_312_000],
    ['1,310,000', '1,312,000'],
  ],
  [
    [-0.1, 0.30000000000000004],
    ['−0.1', '0.3'],
  ],
])('labels the ticks %j exactly', (values, labels) => {
  expect(new Notation().ticks(values)).toEqual(labels);
});
