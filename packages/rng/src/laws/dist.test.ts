import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { StreamCreator } from '../streams/stream-creator.ts';
import { dist } from './dist.ts';
import reference from './testing/reference.json' with { type: 'json' };

const newStream = () => new StreamCreator({ seed: 7 }).stream(0);

function expectNear(found, given, tolerance, what?) {
  const exact = Number(given);
  if (Number.isFinite(exact))
    expect(Math.abs(found - exact), `${what}: ${found} for ${exact}`).toBeLessThanOrEqual(tolerance);
  else expect(found, what).toBe(exact);
}

/** Uniforms of 32-bit words: some at random, the extreme ones, and neighbours around each cell's edge. */
const UNIFORMS = (() => {
  const stream = newStream();
  const lower = [
    0,
    1,
    2,
    ...Array.from({ length: 600 }, () => Math.floor(2 ** (31 * Math.sqrt(stream.uniform())))),
  ];
  for (let octave = 3; octave <= 31; octave++)
    for (let eighth = 5; eighth <= 8; eighth++)
      lower.push(eighth * 2 ** (octave - 3) - 1, eighth * 2 ** (octave - 3));
  const words = new Set(lower.flatMap((word) => [word, 2 ** 32 - 1 - word]));
  return [...words].sort((a, b) => a - b).map((word) => (word + 0.5) / 2 ** 32);
})();

describe.each(reference.cases)('$text', ({ text, kind, moments, rows }) => {
  const law = dist.parse(text);
  /** As docs/distributions.md promises. A shape under 0.001 has less. */
  const errorAt = (tail) => Math.min(1e-11, 1e-10 * tail + (/\(0\.000\d+, /.test(text) ? 1e-14 : 0));

  it(`agrees with ${reference.source}`, () => {
    expect(String(law)).toBe(text);
    const [mean, variance] = moments.map(Number);
    expectNear(
      law.mean,
      mean,
      1e-12 * Math.abs(mean) + 1e-10 * Math.min(Math.sqrt(variance), Math.abs(mean) + 1),
      'mean',
    );
    expectNear(law.variance, variance, 1e-9 * variance, 'variance');
    for (const [u, x, below, above, density] of rows.map((row) => row.map(Number))) {
      if (below === undefined) {
        if (x === 0 || Math.abs(x) < 1) expect(Math.abs(law.quantile(u))).toBeLessThan(1e-289);
        else expect(law.quantile(u) * Math.sign(x)).toBeGreaterThan(1e289);
        continue;
      }
      // What a few roundings of x change.
      const grain = kind === 'discrete' ? 0 : 2e-15 * Math.abs(x);
      const tail = Math.min(u, 1 - u);
      const allowed = kind === 'discrete' || !density ? 0 : errorAt(tail) / density;
      expectNear(law.quantile(u), x, allowed + 2 * grain, `quantile(${u})`);
      if (Number.isNaN(density)) continue;
      expectNear(law.cdf(x), below, errorAt(below) + grain * density, `cdf(${x})`);
      expectNear(
        law.survival(x),
        above,
        errorAt(above) + grain * density + 1e-18 * (kind === 'discrete'),
        `survival(${x})`,
      );
      expectNear(
        law.density(x),
        density,
        density * (1e-10 + (2 * grain * density) / Math.min(below, above || 1)),
        `density(${x})`,
      );
    }
  });

  it('draws monotonely, within its range, and with the promised error in u', () => {
    const faults = [];
    let before = law.min;
    for (const u of UNIFORMS) {
      const x = law.quantile(u);
      const grain = 4e-15 * Math.abs(x) + 1e-299;
      const tail = Math.min(u, 1 - u);
      const allowed = errorAt(tail);
      const [least, most] =
        u < 0.5
          ? [law.cdf(x - grain), law.cdf(x + grain)]
          : [law.survival(x + grain), law.survival(x - grain)];
      if (!(x >= before && x <= law.max && least <= tail + allowed && most >= tail - allowed))
        faults.push({ u, x, least, most });
      before = x;
    }
    expect(faults.slice(0, 3)).toEqual([]);
  });
});

it('keeps its bits', () => {
  const hashes = reference.cases.map(({ text }) => {
    const law = dist.parse(text);
    const values = Float64Array.from([...UNIFORMS.map((u) => law.quantile(u)), law.mean || 0, law.variance]);
    return `${text} ${createHash('sha256').update(values).digest('hex').slice(0, 16)}`;
  });
  expect(hashes.join('\n')).toMatchSnapshot();
});

it('a draw inverts exactly one uniform', () => {
  const [one, other] = [newStream(), newStream()];
  for (const { text } of reference.cases)
    expect(one.draw(dist.parse(text)), text).toBe(dist.parse(text).quantile(other.uniform()));
  expect(one.state).toEqual(other.state);
});

it("agrees with the stream's own draws", () => {
  for (const [name, ...args] of [
    ['gamma', 2.5, 1.2],
    ['pert', 1, 2, 9],
    ['poisson', 30],
    ['empiricalLinear', [1, 2, 2, 7]],
    ['integer', 1, 6],
  ]) {
    const [one, other] = [newStream(), newStream()];
    for (let count = 0; count < 50; count++)
      expect(one.draw(dist[name](...args)), name).toBeCloseTo(other[name](...args), 8);
  }
});

describe('a value with a probability of its own', () => {
  const waits = dist.mixture([
    [0.25, dist.constant(0)],
    [0.5, dist.exponential(1)],
    [0.25, 2],
  ]);
  const atTwo = 0.25 + 0.5 * (1 - Math.exp(-2));

  it('is drawn exactly, and exactly as often', () => {
    expect([1e-9, 0.25, atTwo + 1e-12, atTwo + 0.25 - 1e-12].map((u) => waits.quantile(u))).toEqual([
      0, 0, 2, 2,
    ]);
    expect(waits.quantile(0.25 + 1e-9)).toBeCloseTo(2e-9, 11);
    expect(waits.quantile(atTwo - 1e-9)).toBeLessThan(2);
    expect(waits.quantile(atTwo + 0.25 + 1e-9)).toBeGreaterThan(2);
    expect([waits.density(0), waits.cdf(0), waits.mean, waits.variance]).toEqual([0.25, 0.25, 1, 1]);
  });

  it('is kept at a bound of a truncation', () => {
    expect(waits.truncate(2, Infinity).cdf(2)).toBeCloseTo(0.25 / (0.25 + 0.5 * Math.exp(-2)), 14);
    expect(waits.truncate(2, 2).quantile(0.3)).toBe(2);
    const ties = dist.empiricalLinear([7, 2, 1, 2, 3]).truncate(2, 3);
    expect([ties.cdf(2), ties.quantile(0.4), ties.quantile(0.75), ties.mean]).toEqual(
      [0.5, 2, 2.5, 2.25].map((x) => expect.closeTo(x, 11)),
    );
  });

  it('leaves a gap empty', () => {
    const apart = dist.mixture([
      [1, dist.uniform(0, 1)],
      [1, dist.uniform(5, 6)],
    ]);
    expect([apart.quantile(0.5), apart.quantile(0.5 + 2 ** -53)]).toEqual([
      expect.closeTo(1, 13),
      expect.closeTo(5, 13),
    ]);
  });
});

describe('by what people know', () => {
  const FAMILIES = [
    'uniform',
    'normal',
    'lognormal',
    'weibull',
    'pareto',
    'logistic',
    'logLogistic',
    'gumbel',
    'gamma',
    'beta',
  ];

  it.each(FAMILIES)('%s has the mean, standard deviation or percentiles that it was given', (name) => {
    for (const sd of [1e-4, 0.1, 0.4]) {
      const law = dist[name]({ mean: 0.3, sd });
      expect([law.mean / 0.3, law.sd / sd]).toEqual([expect.closeTo(1, 9), expect.closeTo(1, 8)]);
    }
    const law = dist[name]({ 'p97.5': 0.7, median: 0.2 });
    expect([law.cdf(0.2), law.cdf(0.7)]).toEqual([expect.closeTo(0.5, 10), expect.closeTo(0.975, 10)]);
  });

  it('gives the textbook arguments', () => {
    const texts = [
      'gamma({ mean: 10, sd: 5 })',
      'exponential(mean=4)',
      'negativeBinomial({"mean": 6, "sd": 3})',
      'uniform(p10=1, p90=9)',
    ];
    expect(texts.map((text) => String(dist.parse(text)))).toEqual([
      'gamma(4, 2.5)',
      'exponential(0.25)',
      'negativeBinomial(12, 0.6666666666667)',
      'uniform(0, 10)',
    ]);
  });
});

it('reads text as people type it, and its own JSON', () => {
  expect(dist.parse(' dist.Log_Normal( +1,.5e0, ) . shift(-2) ')).toBe(dist.lognormal(1, 0.5).shift(-2));
  expect(dist.parse(JSON.parse(JSON.stringify(dist.empirical(Float64Array.of(2, 1))))).mean).toBe(1.5);
  expect(dist.parse('12').quantile(0.2)).toBe(12);
});

it('does not follow later changes to its arguments', () => {
  const data = [1, 2, 3];
  const before = dist.empirical(data);
  data[2] = 9;
  expect([String(before), before.mean, dist.empirical(data).mean]).toEqual(['empirical([1, 2, 3])', 2, 4]);
});

it.each([
  [() => dist.gamma(-1, 2), 'gamma(shape, scale) needs a shape from 1e-100'],
  [() => dist.gamma(2), 'but got 2, undefined'],
  [() => dist.gamma('2', 1), 'but got "2", 1'],
  [() => dist.exponential(1, 2), 'at most 1 argument'],
  [() => dist.lognormal(5000, 300), 'it is the mean of log X'],
  [() => dist.zipf(1, Infinity), 'a whole n from 1 to 1,000,000'],
  [() => dist.johnsonSU(0, 0, 0, 1), 'delta > 0'],
  [() => dist.empirical([1, Number.NaN]), 'a finite data[1]'],
  [() => dist.empirical(5), 'a list of at most'],
  [() => dist.gamma({ mean: 10 }), 'needs a mean and a standard deviation, or two percentiles'],
  [() => dist.gamma({ mean: 10, p90: 12 }), 'needs a mean and a standard deviation, or two percentiles'],
  [() => dist.gamma({ mean: 10, stdev: 1 }), 'needs a mean and a standard deviation'],
  [() => dist.parse('gamma(shape=2, scale=3)'), 'Write gamma(shape, scale)'],
  [() => dist.gamma({ mean: -1, sd: 1 }), 'no member of that family'],
  [() => dist.beta({ mean: 0.5, sd: 0.6 }), 'no member of that family'],
  [() => dist.normal({ p10: 5, p90: 4 }), 'a greater value for the higher percentile'],
  [() => dist.triangular({ mean: 1, sd: 1 }), 'Write triangular(low, mode, high)'],
  [() => dist.gamma(2, 1).truncate(-5, -1), 'has no probability from -5 to -1'],
  [() => dist.poisson(2).truncate(1.2, 1.8), 'has no probability'],
  [() => dist.gamma(2, 1).truncate(3, 1), 'low ≤ high'],
  [() => dist.gamma(2, 1).truncate(3), 'low ≤ high'],
  [() => dist.geometric(1e-9).truncate(1, Infinity), 'at most 1,000,000 values'],
  [() => dist.gamma(2, 1).shift(Number.NaN), 'a finite number'],
  [() => dist.gamma(2, 1).quantile(90), '0 ≤ u ≤ 1'],
  [() => dist.mixture([[dist.normal(), 1]]), 'a finite weight ≥ 0 and then a distribution as part 0'],
  [() => dist.mixture([[0, dist.normal()]]), 'a finite sum of weights > 0'],
  [() => dist.parse('gama(2, 1)'), 'there is no family "gama"'],
  [() => dist.parse('gamma(2; 1)'), 'a comma or ")" should stand at "; 1)"'],
  [() => dist.parse('gamma(2, 1'), 'is missing at its end'],
  [() => dist.parse('gamma(2, 1) + 3'), 'nothing more should stand'],
  [() => dist.parse('normal(1,000)'), 'no commas between thousands'],
  [() => dist.parse('constructor(1)'), 'there is no family'],
  [() => dist.parse('['.repeat(99)), 'nested too deeply'],
  [() => newStream().draw('gamma(2, 1)'), 'draw(distribution) needs a distribution'],
])('refuses %s', (make, message) => {
  expect(make).toThrow(RangeError);
  expect(make).toThrow(message);
});
