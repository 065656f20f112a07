import { describe, expect, test } from 'vitest';
import { generators } from '../generators/index.ts';
import { counterUniform, createDesign } from './design.ts';
import { itemWord, keyedWord, sobolWord } from './words.ts';

const range = (count) => Array.from({ length: count }, (_, at) => at);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const placeOf = (stream, low, high = 0) => ({ key0: 12345 + stream, key1: -678, low, high });

test('a keyed word is the first of the Philox block for its address', () => {
  const state = Uint32Array.of(7, 8, 9, 10, 12345 ^ 3, -678, 0);
  const word = keyedWord(createDesign('random', 1, 1), placeOf(0, 10, 3), 7, 8, 9);
  expect(word >>> 0).toBe(generators.philox4x32.next(state));
});

test('four neighbouring items have the four words of one Philox block', () => {
  const state = Uint32Array.of(7, 8, 9, 10, 12345 ^ 3, -678 ^ 5, 0);
  const words = range(4).map(
    (at) => itemWord(createDesign('random', 1, 1), placeOf(0, 10, 3), 7, 32 + at, 9) >>> 0,
  );
  expect(words).toEqual(range(4).map(() => generators.philox4x32.next(state)));
});

describe('with Sobol points', () => {
  const POINTS = 64;
  const design = createDesign('sobol', POINTS, 2);
  const own = (stream, count) => (at) =>
    counterUniform(sobolWord(design, placeOf(stream, at), stream, count));
  const keyed =
    (stream, key, subkey = 0, order = 0) =>
    (at) =>
      counterUniform(keyedWord(design, placeOf(stream, at), key, subkey, order));
  const group = (number, draw) => range(POINTS).map((member) => draw(number * POINTS + member));

  /** Means over each of many scrambles, of a function whose integral is 0. */
  function moments(...draws) {
    const product = (at) => draws.reduce((total, draw) => total * (draw(at) - 0.5), 1);
    const means = range(2000).map((number) => mean(group(number, product)));
    const variance = mean(means.map((value) => value ** 2));
    const kurtosis = mean(means.map((value) => value ** 4)) / variance ** 2;
    return { z: mean(means) / Math.sqrt(variance / means.length), variance, kurtosis };
  }

  test.each([
    ['the first', own(0, 0)],
    ['the last in the table', own(1, 511)],
    ['the first past the table', own(0, 512)],
    ['a very late', own(1, -1)],
    ['a keyed', keyed(0, 123456789, 5, 2)],
  ])('%s draw falls once in each of 64 equal cells', (_, draw) => {
    expect(new Set(group(3, draw).map((u) => Math.floor(u * POINTS))).size).toBe(POINTS);
  });

  const FIRST_TWO = [
    ['the first draws of two streams', own(0, 0), own(1, 0)],
    ['the keys 0 and 1', keyed(0, 0), keyed(0, 1)],
    ['draws 2,048 and 2,049', own(0, 2048), own(0, 2049)],
  ];

  test.each(FIRST_TWO)('%s form a (0, 6, 2)-net', (_, x, y) => {
    for (const columns of [1, 2, 4, 8, 16, 32, 64]) {
      const cell = (at) => `${Math.floor(x(at) * columns)},${Math.floor((y(at) * POINTS) / columns)}`;
      expect(new Set(group(5, cell)).size).toBe(POINTS);
    }
  });

  test('one draw has the variance of stratified sampling, and normal means', () => {
    const { z, variance, kurtosis } = moments(own(0, 3));
    expect(Math.abs(z)).toBeLessThan(4);
    expect(Math.abs(variance * 12 * POINTS ** 3 - 1)).toBeLessThan(0.12);
    expect(Math.abs(kurtosis - 3)).toBeLessThan(0.5);
  });

  test('a product of two has the variance of a scrambled net, and no heavy tails', () => {
    // Haar terms of total level t carry (t + 1)·4^−t / 256. A (0, m, 2)-net cancels them below level m − 1,
    // doubles them there, and leaves the rest as Monte Carlo does.
    const exact =
      range(30).reduce((sum, t) => sum + (t < 5 ? 0 : t === 5 ? 2 : 1) * (t + 1) * 4 ** -t, 0) / 256 / POINTS;
    const { z, variance, kurtosis } = moments(own(0, 0), own(1, 0));
    expect(Math.abs(z)).toBeLessThan(4);
    expect(Math.abs(variance / exact - 1)).toBeLessThan(0.12);
    expect(kurtosis).toBeLessThan(3.6);
  });

  test.each([
    ['streams', keyed(0, 0), keyed(1, 0)],
    ['subkeys', keyed(0, 0), keyed(0, 0, 1)],
    ['orders', keyed(0, 0), keyed(0, 0, 0, 1)],
    ['runs of keys', keyed(0, 0), keyed(0, 1024)],
    ['a key and a count', keyed(0, 1024), own(0, 1024)],
    ['in and past the table', own(0, 256), own(0, 512)],
  ])('one dimension used twice (%s) is no worse than a Latin hypercube', (_, x, y) => {
    const { z, variance, kurtosis } = moments(x, y);
    expect(Math.abs(z)).toBeLessThan(4);
    expect(Math.abs(variance * 144 * (POINTS - 1) - 1)).toBeLessThan(0.15);
    expect(kurtosis).toBeLessThan(4);
  });

  test('the scramble changes with the high word of the replication', () => {
    const words = [0, 1, POINTS, 2 ** 20].map((high) => sobolWord(design, placeOf(0, 0, high), 0, 0));
    expect(new Set(words).size).toBe(4);
  });
});
