import { THOROUGH } from '@samedice/testkit';
import { expect, test } from 'vitest';
import { kolmogorov, pValuesOverSeeds } from '../testing/uniformity.ts';
import { battery } from './battery.ts';
import { TEST_NAMES } from './battery-plan.ts';
import { collisionTest } from './collision-test.ts';

const size = 1 / 64;

// Both from L'Ecuyer's talk "Random Number Generation with Multiple Streams for Sequential and Parallel Computing".
test("the collision test gives L'Ecuyer's counts", () => {
  const design = { points: 10_000, cells: 100, coordinates: [0, 20, 24], repeat: 5 };
  expect(collisionTest(design)).toMatchObject({ collisions: [41, 66, 53, 50, 54], verdict: 'pass' });
  const { collisions, verdict } = collisionTest({ ...design, generator: 'swb-mathematica' });
  for (const count of collisions) expect(Math.abs(count - 2100)).toBeLessThan(120);
  expect(verdict).toBe('fail');
});

test.each(
  ['mrg32k3a', 'mrg31k3p', 'philox4x32', 'threefry4x32'].flatMap((generator) =>
    [undefined, 'names', 'seeds', 'substreams'].map((interleave) => ({ generator, interleave })),
  ),
)('$generator passes, interleaving $interleave', (options) => {
  const { results, verdict } = battery({ ...options, size });
  expect([...new Set(results.map((result) => result.test))]).toEqual(TEST_NAMES);
  expect(verdict).toBe('pass');
});

test('middle-square fails every test, and RANDU those of its planes', () => {
  expect(battery({ generator: 'middle-square', size }).failed).toEqual(TEST_NAMES);
  expect(battery({ generator: 'randu', size }).failed).toEqual(
    expect.arrayContaining(['serial', 'birthday-spacings']),
  );
});

test.each([
  ['lfsr113', 113],
  ['mt19937', 19937],
])('%s fails on linear complexity, which is its degree', (generator, degree) => {
  const { results } = battery({ generator, tests: ['linear-complexity'] });
  expect(results[0]).toMatchObject({ statistic: degree, pLow: 0, pHigh: 1, verdict: 'fail' });
});

test('too few collisions fail too', () => {
  const { results } = battery({ generator: 'minstd', tests: ['collision'], size: 1 / 2 });
  expect(results[0]).toMatchObject({ variant: 'singles', statistic: 0, pHigh: 1, verdict: 'fail' });
});

test('interleaving shows the flaw of streams that are each sound', () => {
  const options = { generator: 'blocks(lcg64,2^56,2^40)', tests: ['serial'], size };
  expect(battery(options).verdict).toBe('pass');
  expect(battery({ ...options, interleave: 'streams' }).verdict).toBe('fail');
});

if (THOROUGH)
  test('p-values are uniform over many seeds of a good generator', () => {
    const variants = pValuesOverSeeds(40, { generator: 'philox4x32', size });
    for (const [name, values] of variants) expect(kolmogorov(values), name).toBeLessThan(1.95);
    expect(kolmogorov([...variants.values()].flat())).toBeLessThan(1.63);
  });

test.each([
  [() => battery({ size: 0 }), 'Invalid size: 0'],
  [() => battery({ tests: ['gaps'] }), 'Did you mean "gap"?'],
  [() => battery({ sead: 1 }), 'Did you mean "seed"?'],
  [() => battery({ width: 4 }), 'needs something to interleave'],
  [() => battery({ generator: 'randu', interleave: 'streams', width: 200 }), 'only 128 streams'],
  [() => collisionTest({ coordinates: [3, 3] }), 'rising positions'],
  [() => collisionTest({ cells: 1e6 }), 'more than 2^53'],
  [() => collisionTest({ points: 1e6 }), 'more cells or fewer points'],
  [() => collisionTest({ points: 8e6, cells: 3e9, coordinates: [0] }), 'or a power of two'],
  [() => collisionTest({ generator: 'rcarry', cells: 2 ** 25, coordinates: [0] }), 'gives 24 bits'],
])('refuses bad options: %#', (run, message) => expect(run).toThrow(message));
