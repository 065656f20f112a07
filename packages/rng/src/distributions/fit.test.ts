import { expect, test } from 'vitest';
import { StreamCreator } from '../streams/stream-creator.ts';
import { distributions } from './index.ts';
import { laws } from './testing/laws.ts';

const DRAWS = 20_000;
const CELLS = 40_000;

/** Points, each with the probability of a value no greater: sums of masses, or the midpoint rule. */
function distributionFunction(law) {
  const points = [];
  let sum = 0;
  if (law.mass) {
    for (let k = 0; sum < 1 - 1e-8; k++) {
      sum += law.mass(k);
      points.push([k, sum]);
    }
    return points;
  }
  const width = (law.to - law.from) / CELLS;
  for (let cell = 1; cell <= CELLS; cell++) {
    sum += law.density(law.from + (cell - 0.5) * width);
    points.push([law.from + cell * width, sum]);
  }
  return points.map(([x, mass]) => [x, mass / sum]);
}

test('every distribution has a law to fit, but for draw, whose laws have their own tests', () => {
  expect(new Set([...laws.map((law) => law.name), 'draw'])).toEqual(new Set(Object.keys(distributions)));
});

test.each(laws.map((law, index) => ({ ...law, index })))(
  '$name $args passes the Kolmogorov–Smirnov test',
  (law) => {
    const stream = new StreamCreator({ seed: 5 }).stream(law.index);
    const sample = Float64Array.from({ length: DRAWS }, () => stream[law.name](...law.args)).sort();
    let count = 0;
    let distance = 0;
    for (const [x, probability] of distributionFunction(law)) {
      while (sample[count] <= x) count++;
      distance = Math.max(distance, Math.abs(count / DRAWS - probability));
    }
    // The critical value at level 0.001.
    expect(distance * Math.sqrt(DRAWS)).toBeLessThan(1.95);
  },
);

test.each(laws.filter((law) => law.mass && law.name !== 'bernoulli'))(
  '$name $args steps where its masses add up',
  (law) => {
    const quantile = (u) => distributions[law.name].quantile(u, ...law.args);
    const steps = distributionFunction(law).filter(([k]) => law.mass(k) > 1e-9);
    const misplaced = steps.filter(
      ([k, sum]) => quantile(sum - 1e-10) !== k || (sum < 1 - 1e-9 && quantile(sum + 1e-10) <= k),
    );
    expect(steps.length).toBeGreaterThan(2);
    expect(misplaced).toEqual([]);
  },
);
