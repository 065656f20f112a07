import { THOROUGH } from '@samedice/testkit';
import { expect, test } from 'vitest';
import { CRITICAL_BETA, exactIsing } from './exact-ising.ts';
import { isingTest } from './ising-test.ts';

// Kaufman's solution, as evaluated by an independent program.
test.each([
  [16, 0.4, 1.131317984, 1.064976883],
  [32, 0.4, 1.107291661, 0.885812501],
  [1024, 0.4, 1.106079204, 0.861698357],
  [16, CRITICAL_BETA, 1.453064853, 1.498704959],
])('the exact values for side %i and β = %d', (side, beta, energy, specificHeat) => {
  expect(exactIsing(side, beta)).toEqual({
    energy: expect.closeTo(-energy, 8),
    specificHeat: expect.closeTo(specificHeat, 8),
  });
});

test('below the critical temperature, the exact values are those of a sum over all states', () => {
  const beta = 0.6;
  const sums = [0, 0, 0];
  for (let spins = 0; spins < 512; spins++) {
    let energy = 0;
    for (let site = 0; site < 9; site++) {
      for (const other of [(site + 3) % 9, site - (site % 3) + ((site + 1) % 3)])
        energy += ((spins >> site) ^ (spins >> other)) & 1 ? 1 : -1;
    }
    for (const power of [0, 1, 2]) sums[power] += energy ** power * Math.exp(-beta * energy);
  }
  const mean = sums[1] / sums[0];
  expect(exactIsing(3, beta)).toEqual({
    energy: expect.closeTo(mean / 9, 10),
    specificHeat: expect.closeTo((beta ** 2 * (sums[2] / sums[0] - mean ** 2)) / 9, 10),
  });
});

if (THOROUGH)
  test('R250 with Wolff updates gives too low a specific heat at the critical point', () => {
    const { specificHeat, verdict } = isingTest({ generator: 'r250', updates: 300_000 });
    expect(specificHeat.deviation).toBeLessThan(-5);
    expect(verdict).not.toBe('pass');
  });

test.each(['wolff', 'metropolis'])('MRG32k3a with %s updates agrees with the exact values', (method) => {
  const { energy, specificHeat, verdict } = isingTest({ method, side: 8, updates: 100_000 });
  expect(Math.max(Math.abs(energy.deviation), Math.abs(specificHeat.deviation))).toBeLessThan(3);
  expect(specificHeat.standardError).toBeLessThan(0.02);
  expect(verdict).toBe('pass');
});

test('a generator that freezes the lattice fails', () => {
  expect(isingTest({ generator: 'middle-square', seed: 0, side: 8, updates: 10_000 }).verdict).toBe('fail');
});

test('a run too short for its lattice is inconclusive, not a failure', () => {
  expect(isingTest({ side: 512, beta: 0.3, updates: 10_000 }).verdict).toBe('inconclusive');
});
