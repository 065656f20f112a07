import { expect, test } from 'vitest';
import { distributions } from './index.ts';
import { laws } from './testing/laws.ts';

const EDGES = [2 ** -54, 0.5, 1 - 2 ** -53];
const draw = (name, u, args) => distributions[name].quantile(u, ...args);

function expectRefusal(name, args, mention) {
  expect(() => draw(name, 0.5, args)).toThrow(RangeError);
  expect(() => draw(name, 0.5, args)).toThrow(new RegExp(`^${name}\\(.* needs .* but got .*${mention}`));
}

test.each(laws)('$name refuses NaN, null and text in place of any of $args', ({ name, args }) => {
  for (const bad of [NaN, null, '1']) {
    for (const [at, good] of args.entries()) {
      expectRefusal(name, args.with(at, Array.isArray(good) ? good.map(() => bad) : bad), String(bad));
    }
  }
});

const OUT_OF_RANGE = {
  draw: [[], [2.5], ['gamma(2, 1)']],
  uniform: [[1], [2, 1], [0, Infinity], [-1e308, 1e308]],
  integer: [[], [2, 1], [0, 1.5], [0, 2 ** 53], [-(2 ** 52), 2 ** 52]],
  bernoulli: [[], [-0.1], [1.1]],
  exponential: [[], [0], [Infinity]],
  normal: [
    [0, -1],
    [Infinity, 1],
  ],
  lognormal: [[0, -1]],
  weibull: [
    [0, 1],
    [1, 0],
  ],
  pareto: [
    [0, 1],
    [1, -1],
  ],
  logistic: [[0, -1]],
  gumbel: [[0, Infinity]],
  triangular: [
    [1, 0, 2],
    [0, 3, 2],
  ],
  pert: [[1, 0, 2]],
  gamma: [
    [0, 1],
    [2e15, 1],
    [1, 0],
  ],
  erlang: [
    [1.5, 1],
    [0, 1],
    [1, 0],
  ],
  chiSquare: [[0]],
  beta: [
    [0, 1],
    [1, Infinity],
  ],
  studentT: [[0]],
  truncatedNormal: [
    [0, 0, -1, 1],
    [0, 1, 2, 1],
    [0, 1, Infinity, Infinity],
  ],
  poisson: [[-1], [2e15]],
  binomial: [
    [-1, 0.5],
    [1.5, 0.5],
    [1, 2],
  ],
  geometric: [[0], [1.1]],
  negativeBinomial: [
    [0, 0.5],
    [1, 0],
    [1e9, 1e-9],
  ],
  choice: [[[]], [[0, 0]], [[2, -1]], [[1e308, 1e308]]],
  empirical: [[[]], [[Infinity]]],
  empiricalLinear: [[[1]], [[1, 2, 3, 4, 0]]],
};

test.each(Object.keys(distributions))('%s refuses arguments out of range', (name) => {
  for (const args of OUT_OF_RANGE[name]) expectRefusal(name, args, '');
});

test.each([
  ['uniform', [3, 3], 3],
  ['integer', [-4, -4], -4],
  ['bernoulli', [0], false],
  ['bernoulli', [1], true],
  ['normal', [7, 0], 7],
  ['triangular', [2, 2, 2], 2],
  ['pert', [2, 2, 2], 2],
  ['truncatedNormal', [0, 1, 0.3, 0.3], 0.3],
  ['truncatedNormal', [0, 1e-320, 5, Infinity], 5],
  ['poisson', [0], 0],
  ['binomial', [0, 1], 0],
  ['binomial', [9, 0], 0],
  ['binomial', [9, 1], 9],
  ['geometric', [1], 0],
  ['negativeBinomial', [3, 1], 0],
  ['choice', [[0, 5e-324, 0]], 1],
  ['empirical', [[8]], 8],
])('%s %j is always %s', (name, args, value) => {
  expect(EDGES.map((u) => draw(name, u, args))).toEqual([value, value, value]);
});

test('integer reaches both bounds of the widest range, and passes neither', () => {
  expect(EDGES.map((u) => draw('integer', u, [0, 2 ** 53 - 1]))).toEqual([0, 2 ** 52, 2 ** 53 - 1]);
  expect(EDGES.map((u) => draw('integer', u, [-1, 1]))).toEqual([-1, 0, 1]);
});

test('the smallest shapes put all the mass at the ends', () => {
  const points = [2 ** -54, 0.74, 0.76, 1 - 1e-12];
  expect(points.map((u) => draw('gamma', u, [1e-100, 1]))).toEqual([0, 0, 0, 0]);
  expect(points.map((u) => draw('beta', u, [1e-100, 3e-100]))).toEqual([0, 0, 1, 1]);
});

test('bernoulli is u < p', () => {
  expect([0.29, 0.3].map((u) => draw('bernoulli', u, [0.3]))).toEqual([true, false]);
});

test('empirical takes data in any order', () => {
  expect(EDGES.map((u) => draw('empirical', u, [[5, -1, 2]]))).toEqual([5, -1, 2]);
});

test('normal is standard by default, and is the limit of studentT and of truncatedNormal', () => {
  for (const u of EDGES) {
    const z = draw('normal', u, [0, 1]);
    expect(draw('normal', u, [])).toBe(z);
    expect(draw('studentT', u, [Infinity])).toBeCloseTo(z, 13);
    expect(draw('truncatedNormal', u, [0, 1, -Infinity, Infinity])).toBeCloseTo(z, 13);
  }
});
