import { expect, test } from 'vitest';
import { fingerprint, readRows, ulp, uniforms } from '../math/testing/fixtures.ts';
import { distributions } from './index.ts';
import { laws } from './testing/laws.ts';

const published = readRows(new URL('./testing/quantiles.csv', import.meta.url)).map(
  ([name, a, b, u, value]) => [name, `${a} ${b}`.trim(), u, value],
);
const extremes = readRows(new URL('./testing/extremes.csv', import.meta.url));

/** The rows of a table that share a distribution and its arguments. */
function group(rows) {
  const groups = new Map();
  for (const [name, list, u, value] of rows) {
    const key = `${name} ${list}`;
    if (!groups.has(key)) groups.set(key, { name, args: list.split(' ').map(Number), points: [] });
    groups.get(key).points.push([Number(u), Number(value)]);
  }
  return [...groups.values()];
}

const quantileOf =
  ({ name, args }) =>
  (u) =>
    distributions[name].quantile(u, ...args);

/** The documented relative error. */
function tolerance({ name, args }) {
  if (distributions[name].stepwise) return 0;
  const shapes = { gamma: [args[0]], beta: args, chiSquare: args, studentT: args }[name] ?? [];
  return (name === 'truncatedNormal' ? 1e-12 : 1e-13) + 1e-14 / Math.min(...shapes);
}

function misses(entry, allowed) {
  const results = entry.points.map(([u, value]) => ({ u, value, got: quantileOf(entry)(u) }));
  return results.filter(({ value, got }) => !(got === value || Math.abs(got / value - 1) <= allowed));
}

test.each(group(published))('$name $args matches R', (entry) => {
  expect(misses(entry, distributions[entry.name].stepwise ? 0 : 1e-10)).toEqual([]);
});

test.each(group(extremes))('$name $args matches mpmath out to the extreme uniforms', (entry) => {
  expect(misses(entry, tolerance(entry))).toEqual([]);
});

const tails = Array.from({ length: 53 }, (_, at) => 1 / Number(2n << BigInt(at)));
const grid = [...uniforms(300), 1 / Number(1n << 54n), ...tails, ...tails.map((tail) => 1 - tail)].sort(
  (a, b) => a - b,
);
const cases = [...laws, ...group(extremes)].filter(({ name }) => name !== 'bernoulli');

test.each(cases)('$name $args never decreases, but for rounding if it is continuous', (entry) => {
  const values = grid.map(quantileOf(entry));
  const slack = (value) =>
    distributions[entry.name].stepwise || !Number.isFinite(value) ? 0 : 2 * ulp(value);
  expect(values.filter((value, at) => !(value + slack(value) >= values[Math.max(0, at - 1)]))).toEqual([]);
});

test.each(cases.filter(({ name }) => distributions[name].stepwise))(
  '$name $args takes each step once, to the last bit of u',
  (entry) => {
    const quantile = quantileOf(entry);
    for (const start of [1e-9, 0.2, 0.6, 1 - 2 ** -20, 1 - 1e-12]) {
      const level = quantile(start);
      let [low, high] = [2 ** -54, start];
      while (high - low > ulp(low)) {
        const middle = (low + high) / 2;
        if (quantile(middle) < level) low = middle;
        else high = middle;
      }
      const around = [start, high].flatMap((u) =>
        Array.from({ length: 41 }, (_, at) => u + (at - 20) * ulp(u)),
      );
      const values = around.sort((a, b) => a - b).map(quantile);
      expect(values).toEqual(values.toSorted((a, b) => a - b));
      expect(values.every((value) => Number.isSafeInteger(value) && !Object.is(value, -0))).toBe(true);
    }
  },
);

test('beta quantiles are in order and mirror each other, for any shapes', () => {
  const shapes = uniforms(1200, 1).map((u, at) => 10 ** (at < 400 ? 115 * u - 100 : 8 * u - 3));
  const points = [2 ** -53, 2 ** -20, 0.25, 0.625, 1 - 2 ** -20, 1 - 2 ** -53];
  for (let at = 0; at < shapes.length; at += 2) {
    const [a, b] = shapes.slice(at);
    const values = points.map((u) => distributions.beta.quantile(u, a, b));
    const sums = points.map((u, index) => values[index] + distributions.beta.quantile(1 - u, b, a));
    expect(values).toEqual(values.toSorted((x, y) => x - y));
    expect(Math.max(...sums.map((sum) => Math.abs(sum - 1)))).toBeLessThan(1e-14);
  }
});

// The laws of `draw` have their bits pinned with `dist`.
test('every bit stays as released', () => {
  const hashes = Object.keys(distributions)
    .filter((name) => name !== 'draw')
    .map((name) => {
      const entries = [...laws, ...group(extremes)].filter((entry) => entry.name === name);
      return [name, fingerprint(entries.flatMap((entry) => grid.map(quantileOf(entry))))];
    });
  expect(Object.fromEntries(hashes)).toMatchSnapshot();
});
