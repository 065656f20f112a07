import { dist, StreamCreator } from '@samedice/rng';
import { expect, it } from 'vitest';
import { fit } from './fit.ts';
import reference from './testing/fits.json' with { type: 'json' };

function draws(name, args, count = 2000) {
  const stream = new StreamCreator({ seed: 1 }).nextStream();
  return Array.from({ length: count }, () => stream[name](...args));
}

it.each(reference.cases)(`agrees with ${reference.source} on $name`, ({ values, fits: expected }) => {
  const { fits } = fit(values);
  for (const [name, [args, logLikelihood, distance, pValue]] of Object.entries(expected)) {
    const found = fits.find(({ distribution }) => distribution === name);
    expect(found, name).toMatchObject({
      logLikelihood: expect.closeTo(logLikelihood, 7),
      aic: expect.closeTo(2 * (args.length - logLikelihood), 7),
      kolmogorovSmirnov: expect.closeTo(distance, 6),
      ...(pValue !== undefined && { chiSquare: { pValue: expect.closeTo(pValue, 7) } }),
    });
    expect(Object.values(found.parameters)).toEqual(args.map((value) => expect.closeTo(value, 5)));
  }
});

it.each(reference.special)(`agrees with ${reference.source} on $name, as it was recorded`, (special) => {
  const found = fit(special.values, special.options).fits.find(
    ({ distribution }) => distribution === special.name,
  );
  expect(found.logLikelihood).toBeCloseTo(special.logLikelihood, 5);
  expect(Object.values(found.parameters)).toEqual(special.arguments.map((value) => expect.closeTo(value, 2)));
});

it.each([
  ['normal', [-5, 2]],
  ['lognormal', [1, 0.8]],
  ['gamma', [0.3, 7]],
  ['weibull', [2.5, 10]],
  ['gumbel', [0, 3]],
  ['logistic', [4, 2]],
  ['pareto', [2, 5]],
  ['uniform', [3, 9]],
  ['triangular', [2, 4, 10]],
  ['beta', [2, 5]],
  ['negativeBinomial', [4, 0.2]],
  ['binomial', [10, 0.7]],
  ['integer', [5, 15]],
])('recovers %s, in a draw that can be pasted', (name, args) => {
  const [{ draw, chiSquare }] = fit(draws(name, args)).fits;
  const [, printed, list] = /^(\w+)\((.*)\)$/.exec(draw);
  expect(printed).toBe(name);
  for (const [at, value] of JSON.parse(`[${list}]`).entries()) {
    expect(Math.abs(value - args[at])).toBeLessThan(0.1 * Math.max(1, Math.abs(args[at])));
  }
  expect(chiSquare.pValue).toBeGreaterThan(0.001);
});

// Rutherford and Geiger's counts of alpha particles in 2,608 intervals (1910).
it('tests counts in cells that expect at least five', () => {
  const intervals = [57, 203, 383, 525, 532, 408, 273, 139, 45, 27, 10, 4, 0, 1, 1];
  const { fits } = fit(intervals.flatMap((times, count) => Array(times).fill(count)));
  const poisson = fits.find(({ distribution }) => distribution === 'poisson');
  expect(poisson.draw).toBe('poisson(3.872)');
  // From scipy.stats.chisquare, with cells that end at 1, 2, … 8 and ∞.
  expect(poisson.chiSquare).toEqual({
    statistic: expect.closeTo(12.5661145, 6),
    degreesOfFreedom: 7,
    pValue: expect.closeTo(0.0834126, 6),
  });
});

it('does not reject a distribution because its values were rounded', () => {
  const rounded = draws('normal', [50, 3]).map(Math.round);
  const normal = fit(rounded, { continuous: true }).fits.find(
    ({ distribution }) => distribution === 'normal',
  );
  expect(normal.chiSquare.pValue).toBeGreaterThan(0.001);
});

it('prints as many digits as a narrow spread needs', () => {
  const { fits } = fit(draws('normal', [1234567.891, 0.01], 200));
  expect(fits.find(({ distribution }) => distribution === 'normal').draw).toMatch(
    /^normal\(1234567\.89\d*, 0\.0/,
  );
});

it('says which families the values rule out, and measures dependence', () => {
  const { skipped, lagCorrelation } = fit([-1.5, 1.5, -1.5, 1.5, -1.5, 1.5]);
  expect(skipped).toContainEqual({ distribution: 'gamma', needs: 'values above 0' });
  expect(lagCorrelation).toBeCloseTo(-5 / 6, 12);
});

function drawsOf(text, count, seed = 3) {
  const stream = new StreamCreator({ seed }).nextStream();
  return Array.from({ length: count }, () => stream.draw(dist.parse(text)));
}

it.each([
  ['logLogistic(3, 5)', 'logLogistic'],
  ['studentT(3, -1, 2)', 'studentT'],
  ['exponential(0.5).shift(7)', 'shiftedExponential'],
  ['lognormal(0, 1).shift(-4)', 'shiftedLognormal'],
  ['poisson(1.5).shift(1)', 'shiftedPoisson'],
  ['mixture([[0.4, constant(0)], [0.6, weibull(3, 9)]])', 'weibull'],
  ['mixture([[0.4, constant(0)], [0.6, negativeBinomial(5, 0.3)]])', 'zeroInflatedNegativeBinomial'],
])('recovers %s, as text and as a draw that say the same', (text, name) => {
  const [advised] = fit(drawsOf(text, 3000)).fits;
  expect(advised.distribution).toBe(name);
  const law = dist.parse(advised.text);
  for (const u of [0.1, 0.5, 0.9]) {
    const x = dist.parse(text).quantile(u);
    expect(Math.abs(law.cdf(x) - dist.parse(text).cdf(x))).toBeLessThan(0.03);
  }
  const input = new StreamCreator().nextStream();
  const expected = law.quantile(input.clone().uniform());
  expect(new Function('input', 'dist', `return input.${advised.draw}`)(input, dist)).toBe(expected);
});

it.each([1, 1e-9, 1 / 60, 2.54, 3e7])(
  'finds the step of rounding, and gives the same test, in a unit of %d',
  (unit) => {
    const minutes = drawsOf('lognormal(1.8, 0.4)', 300).map((x) => Math.round(2 * x) / 2);
    const testOf = ({ fits }) =>
      fits.find(({ distribution }) => distribution === 'lognormal').chiSquare.pValue;
    const found = fit(
      minutes.map((x) => Number((x * unit).toPrecision(5))),
      { continuous: true },
    );
    expect(found.step / unit).toBeCloseTo(0.5, 3);
    expect(testOf(found)).toBeCloseTo(testOf(fit(minutes)), 2);
  },
);

it('never advises, for a small sample of amounts, a law that goes negative or ends with the sample', () => {
  for (let seed = 1; seed <= 20; seed++) {
    const values = drawsOf(seed % 2 ? 'normal(50, 5)' : 'truncatedNormal(3, 2, 0, Infinity)', 25, seed);
    const law = dist.parse(fit(values).fits[0].text);
    expect([law.quantile(2 ** -33) >= 0, law.min <= 0, law.max], String(law)).toEqual([true, true, Infinity]);
  }
});

it('a table of counts is fitted as its values are', () => {
  const [values, counts] = [
    [2.5, 1.5, 3.5, 4.5, 9.5],
    [30, 12, 21, 8, 0],
  ];
  const listed = fit(values.flatMap((value, at) => Array(counts[at]).fill(value)));
  expect(fit(values, { counts }).fits).toEqual(listed.fits);
});

it('fits each group, and names one that is too small', () => {
  const [quick, slow] = [drawsOf('exponential(1)', 60), drawsOf('gamma(9, 2)', 40)];
  const { count, groups, warnings } = fit([...quick, ...slow, 1], {
    by: [...quick.map(() => 1), ...slow.map(() => 'slow'), 'rare'],
  });
  expect([count, groups]).toEqual([
    101,
    [
      { group: '1', ...fit(quick) },
      { group: 'slow', ...fit(slow) },
    ],
  ]);
  expect(warnings.at(-1).message).toContain('the group "rare" has 1');
});

it.each([
  ['pareto(1.5, 1)', (x) => x, {}, 'infinite variance'],
  ['gamma(2, 5)', (x) => Math.min(x, 15), {}, '--censored-at 15'],
  ['gamma(2, 5)', (x) => x, { censoredAt: 12 }, 'rests on the choice of family'],
  ['gamma(2, 5)', (x) => (x > 25 ? -1 : x), {}, 'The only negative value is -1'],
  ['lognormal(6, 1.2)', Math.round, {}, 'Add --continuous'],
  ['mixture([[1, normal(10, 1)], [1, normal(20, 1)]])', (x) => x, {}, 'Even the best fit is poor'],
])('warns about %s (%#)', (text, record, options, words) => {
  expect(
    fit(drawsOf(text, 500).map(record), options)
      .warnings.map(({ message }) => message)
      .join(),
  ).toContain(words);
});
