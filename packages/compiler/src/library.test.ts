import { math } from '@samedice/rng';
import { distributions } from '@samedice/rng/distributions';
import { describe, expect, it } from 'vitest';
import { expectAgreement } from './testing/expect-agreement.ts';
import { harness } from './testing/harness.ts';

/** Arguments for each distribution, in terms of an x between 0 and 1. */
const ARGUMENTS = {
  uniform: 'x, 2 + x',
  integer: '-3, Math.floor(40 * x)',
  bernoulli: 'x',
  exponential: '3 * x',
  normal: 'x, 2 * x',
  lognormal: 'x, x',
  weibull: '3 * x, x',
  triangular: '0, x, 2',
  gamma: '9 * x, x',
  beta: '5 * x, 1 + x',
  studentT: '1 + 9 * x',
  poisson: '2000 * x * x * x',
  binomial: 'Math.floor(3000 * x * x), x',
  geometric: 'x',
  negativeBinomial: '4 * x, x',
  pareto: '1 + x, x',
  erlang: '1 + Math.floor(5 * x), x',
  chiSquare: '9 * x',
  logistic: 'x, x',
  gumbel: 'x, x',
  pert: '0, x, 2',
  truncatedNormal: '0, x, -x, 3',
  choice: '[x, 1, 0, 2]',
  empirical: '[x, 1, 5]',
  empiricalLinear: '[x, 1, 5]',
};

const modelOf = (body) => new Function('{ params, policy, streams }', body);

describe('every distribution compiles', () => {
  // The package `library` tries `draw` on every back end.
  it.each(Object.keys(distributions).filter((name) => name !== 'draw'))('%s', (name) => {
    const draw = `return { value: streams.a.${name}(${ARGUMENTS[name]}) };`;
    expectAgreement(modelOf(`const x = streams.b.uniform(); ${draw}`), { replications: 25 });
    expectAgreement(modelOf(`const x = 0.37; ${draw}`), { generator: 'mrg31k3p' });
    expectAgreement(modelOf(`const { x } = policy; ${draw}`), {
      policies: [{ x: 0.2 }, { x: 0.9 }],
      generator: 'lfsr113',
      replications: 4,
    });
  });

  it.each([
    'exponential(2)',
    'normal(1, 2)',
    'lognormal(0, 1)',
    'weibull(2, 3)',
    'gamma(2, 3)',
    'poisson(100)',
  ])('and %s with constant arguments is all variate', (draw) => {
    const { main, sources } = harness(modelOf(`return { value: streams.a.${draw} };`)).compiled.kernel();
    expect(sources[0].variate).toBeDefined();
    expect(main.body.instructions.filter(({ kind }) => kind === 'block')).toEqual([]);
  });

  it('as do shuffles, permutations and correlated normals', () => {
    expectAgreement(
      ({ params, streams }) => {
        const cards = streams.a.shuffle(Array.from({ length: 20 }, (_, card) => card * 1.5));
        const order = streams.b.permutation(params.size);
        return {
          cards,
          order,
          normals: streams.c.correlatedNormals([1, 2], math.cholesky(params.covariance)),
        };
      },
      {
        params: {
          size: 12,
          covariance: [
            [2, 0.5],
            [0.5, 1],
          ],
        },
        uses: () => ({ math }),
      },
    );
  });
});

describe('every portable function compiles, and is what Math means', () => {
  const SPECIAL = [
    0,
    -0,
    1,
    -1,
    0.5,
    2,
    1e-310,
    -1e-9,
    709.9,
    -745.2,
    1e22,
    -1e300,
    Infinity,
    -Infinity,
    Number.NaN,
  ];
  const names = Object.keys(math).filter((name) => name !== 'cholesky');
  it.each(names)('%s', (name) => {
    const body = (holder) => `
      const pick = () => streams.a.bernoulli(0.4) ? params.special[streams.a.integer(0, 14)] : streams.b.uniform(-1, 1) * 30 * streams.b.uniform();
      const value = ${holder}.${name}(${Array(math[name].length).fill('pick()')});
      return { nan: value !== value, value: value === value ? value : 0 };`;
    const withMath = (holder) =>
      new Function('math', `return [({ params, streams }) => { ${body(holder)} }, () => ({ math })]`)(math);
    const [run, uses] = withMath(name in Math ? 'Math' : 'math');
    expectAgreement(run, {
      uses,
      oracle: withMath('math')[0],
      params: { special: SPECIAL },
      replications: 150,
    });
  });
});
