import { expect, it } from 'vitest';
import { StreamCreator } from '../streams/stream-creator.ts';
import { nearestCorrelation } from './correlation.ts';
import { dist } from './dist.ts';

const three = [dist.gamma(0.5, 2), dist.lognormal(0, 2), dist.pert(1, 2, 9)];
const symmetric = (a, b, c) => [
  [1, a, b],
  [a, 1, c],
  [b, c, 1],
];

it('gives the marginals and the rank correlations that were asked for, from one uniform each', () => {
  const wanted = symmetric(0.6, -0.4, 0.1);
  const copula = dist.copula(three, wanted);
  const stream = new StreamCreator().stream(0);
  const expected = stream.clone();
  const count = 40_000;
  const ranks = Array.from({ length: count }, () =>
    [...stream.correlated(copula)].map((x, at) => three[at].cdf(x) - 0.5),
  );
  for (const [i, row] of wanted.entries()) {
    expect(Math.abs(ranks.reduce((sum, rank) => sum + rank[i], 0) / count)).toBeLessThan(0.005);
    // Taking rank correlations for the normals' own would be off by 0.018 at 0.6.
    for (const [j, entry] of row.entries())
      expect(
        Math.abs((12 * ranks.reduce((sum, rank) => sum + rank[i] * rank[j], 0)) / count - entry),
      ).toBeLessThan(0.012);
  }
  expected.jump(3 * count);
  expect(stream.state).toEqual(expected.state);
});

it('takes one number for every pair, and a correlation of 1', () => {
  const [x, y, z] = new StreamCreator().stream(0).correlated(dist.copula(three, 1));
  expect([three[1].cdf(y), three[2].cdf(z)]).toEqual([0, 1].map(() => expect.closeTo(three[0].cdf(x), 9)));
});

// Higham (2002), section 4.
it('finds the nearest correlation matrix', () => {
  const [[, a, b], [, , c]] = nearestCorrelation(symmetric(1, 0, 1));
  expect([a, b, c]).toEqual([0.7607, 0.1573, 0.7607].map((entry) => expect.closeTo(entry, 4)));
});

it('mends impossible correlations on request, to ones that it accepts, and leaves possible ones alone', () => {
  const { correlations } = dist.copula(three, symmetric(0.9, 0.9, -0.5), { nearest: true });
  expect(correlations[0][1]).toBeLessThan(0.9);
  expect(dist.copula(three, correlations).correlations).toEqual(correlations);
  expect(dist.copula(three, 0.3, { nearest: true }).correlations).toEqual(symmetric(0.3, 0.3, 0.3));
});

it.each([
  [
    symmetric(0.9, 0.9, -0.5),
    'with 0.9 at [0][1] and 0.9 at [0][2], entry [1][2] must be from 0.620 to 1.000, and it is -0.5',
  ],
  [symmetric(-0.5, -0.5, -0.5), 'so near to contradicting each other that a normal copula cannot give them'],
  [symmetric(1.2, 0, 0), 'entry [0][1] is 1.2, and must be a number from −1 to 1'],
  [
    [
      [1, 0.5, 0],
      [0.4, 1, 0],
      [0, 0, 1],
    ],
    'entry [0][1] is 0.5 but entry [1][0] is 0.4',
  ],
  [
    [
      [4, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ],
    'each on the diagonal must be 1',
  ],
  [
    [
      [1, 0],
      [0, 1],
    ],
    '3 distributions need a list of 3 rows',
  ],
])('gives the true reason why %j cannot be correlations', (matrix, reason) => {
  expect(() => dist.copula(three, matrix)).toThrow(reason);
});

it('names only the inputs that contradict each other', () => {
  const matrix = [0, 1, 2, 3, 4].map((i) =>
    [0, 1, 2, 3, 4].map((j) => (i === j ? 1 : i === 1 || j === 1 ? 0 : -0.4)),
  );
  expect(() => dist.copula([...three, ...three.slice(1)], matrix)).toThrow(
    'among positions 0, 2, 3, 4 (from 0) contradict',
  );
});
