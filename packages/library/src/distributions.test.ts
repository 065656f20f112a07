// Distributions as values, within models and as their inputs.
import { hasGpu } from '@samedice/gpu/testing';
import { THOROUGH } from '@samedice/testkit';
import { describe, expect, it } from 'vitest';
import { defineModel, dist, distribution, optimize, replay, simulate, z } from './index.ts';

const BACKENDS = ['js', 'wasm', ...((await hasGpu()) ? ['gpu'] : [])];
const quietly = { onNotice() {} };

/** A bound function has no source to read, so it is called directly. */
async function expectSameEverywhere(model, options = {}, backends = BACKENDS) {
  const all = { replications: 64, ...options, ...quietly };
  const direct = await simulate({ ...model, run: model.run.bind() }, { ...all, backend: 'js' });
  for (const backend of backends) {
    const result = await simulate(model, { ...all, backend });
    expect(result, backend).toMatchObject({
      backend,
      portable: true,
      finishedOnJs: 0,
      recomputedOnCpu: 0,
      digest: direct.digest,
    });
  }
  return direct;
}

const EVERY_KIND = [
  'constant(3)',
  'uniform(-2, 5)',
  'exponential(0.25)',
  'normal(1, 2)',
  'lognormal(1, 0.5)',
  'truncatedNormal(0, 1, 40, 41)',
  'weibull(1.5, 3)',
  'pareto(2.5, 4)',
  'logistic(3, 2)',
  'logLogistic(3, 2)',
  'gumbel(3, 2)',
  'triangular(1, 2, 7)',
  'pert(2, 3, 10)',
  'gamma(0.01, 1.2)',
  'erlang(3, 0.5)',
  'chiSquare(1)',
  'beta(0.5, 0.5)',
  'studentT(3, 10, 2)',
  'johnsonSU(-1, 1.5, 2, 3)',
  'johnsonSB(0.5, 0.8, 1, 4)',
  'johnsonSL(1, 2, 3, 4)',
  'bernoulli(0.3)',
  'integer(-3, 3)',
  'choice([5, 0, 3, 1])',
  'zipf(1.1, 5000)',
  'empirical([4.5, 1, 9])',
  'empiricalLinear([4.5, 1, 9])',
  'gamma(2, 3).truncate(1, 8).shift(-1)',
  'poisson(2).truncate(1, Infinity)',
  'mixture([[1, constant(0)], [3, gamma(4, 1)]])',
];
const COUNTS = [
  'poisson(3.5)',
  'binomial(40, 0.25).shift(0.5)',
  'geometric(0.05)',
  'negativeBinomial(0.5, 0.1)',
];

const inputs = defineModel({
  name: 'inputs',
  params: z.object({ delay: distribution('gamma(2.5, 1.2)'), extra: z.number().default(0) }),
  policy: z.object({ service: distribution(1), staff: z.number().default(1) }),
  streams: ['delay', 'service'],
  minimize: 'time',
  knownMeans: ({ params, policy }) => ({ delay: params.delay.mean, service: policy.service.mean }),
  run({ params, policy, streams }) {
    const delay = streams.delay.draw(params.delay);
    const service = streams.service.draw(policy.service);
    return { delay, service, time: delay + service / policy.staff + policy.staff + params.extra };
  },
});

describe('every back end gives the bits of the function called directly', () => {
  const policiesOf = (texts) => ({ policies: texts.map((service) => ({ service })) });

  it('for a policy of every family', () => expectSameEverywhere(inputs, policiesOf(EVERY_KIND)));

  it('for later policies, which a kernel reads as data', async () => {
    for (const shape of [1, 2])
      await expectSameEverywhere(
        inputs,
        policiesOf([`gamma(${shape}, 1)`, 'integer(1, 3)', 'uniform(1, 2)']),
      );
  });

  it('for counts that vary with the policy', () =>
    expectSameEverywhere(inputs, policiesOf(COUNTS), ['js', 'wasm']));

  it('for counts that are fixed', () => {
    const laws = COUNTS.map((text) => dist.parse(text));
    const run = ({ streams: { a } }) => ({
      counts: [a.draw(laws[0]), a.draw(laws[1]), a.draw(laws[2]), a.draw(laws[3])],
    });
    return expectSameEverywhere(defineModel({ name: 'counts', streams: ['a'], run }));
  });

  const OUTSIDE = { quick: dist.gamma(2, 1), slow: dist.weibull(2, 9).shift(1) };
  const made = defineModel({
    name: 'made',
    params: z.object({
      wards: z.array(z.object({ mean: z.number(), sd: z.number() })).default([
        { mean: 3, sd: 1 },
        { mean: 9, sd: 2 },
      ]),
      data: z.array(z.number()).default([3, 1, 4, 1, 5]),
    }),
    policy: z.object({ share: z.number(), cap: z.number() }),
    streams: ['a', 'b'],
    run({ params, policy, streams }) {
      const stays = params.wards.map((ward) => dist.lognormal({ mean: ward.mean, sd: ward.sd }));
      const mix = dist.mixture([
        [policy.share, OUTSIDE.quick],
        [1 - policy.share, OUTSIDE.slow],
      ]);
      const jobs = [];
      for (let id = 0; id < 4; id++)
        jobs.push({ law: streams.b.bernoulli(0.5) ? stays[id % 2] : OUTSIDE.quick });
      return {
        jobs: jobs.reduce((sum, { law }, id) => sum + streams.a.at(id).draw(law) / law.mean, 0),
        capped: streams.a.draw(mix.truncate(0, policy.cap)),
        observed: streams.a.draw(dist.empirical(params.data)),
        upperHalf: OUTSIDE.slow.quantile(streams.a.uniform(0.5, 1)) - OUTSIDE.slow.quantile(0.5),
        chance: dist.gamma(params.wards[0].mean, 1).cdf(policy.cap),
      };
    },
  });

  it.each(['crn', 'antithetic', 'sobol'])(
    'for distributions that the model makes, stores and chooses among (%s)',
    (sampling) =>
      expectSameEverywhere(
        made,
        { grid: 'share=0.2|0.7,cap=5|8', sampling },
        sampling === 'crn' ? BACKENDS : ['wasm'],
      ),
  );

  it('for a copula', () => {
    const model = defineModel({
      name: 'pair',
      params: z.object({ cost: distribution('pert(1, 2, 9)') }),
      policy: z.object({ rank: z.number() }),
      streams: ['a'],
      run({ params, policy, streams }) {
        const [cost, time] = streams.a.correlated(dist.copula([params.cost, dist.gamma(2, 1)], policy.rank));
        return { cost, time };
      },
    });
    return expectSameEverywhere(model, { grid: 'rank=-0.5|0.8' }, THOROUGH ? BACKENDS : ['js', 'wasm']);
  });

  it('for swept and uncertain params', () =>
    expectSameEverywhere(
      inputs,
      {
        sweep: { delay: [dist.gamma(2, 1), 'weibull(2, 3)'] },
        uncertain: 'extra=logLogistic({ p10: 1, p90: 4 }).shift(-1)',
      },
      ['wasm'],
    ));
});

it('results hold distributions as text, which runs again', async () => {
  const options = {
    grid: { service: [dist.exponential(2), 'lognormal(mean=1, sd=1)'] },
    controls: { delay: true },
    ...quietly,
  };
  const result = await simulate(inputs, {
    ...options,
    params: { delay: dist.uniform(0, 2) },
    replications: 2000,
  });
  expect(structuredClone(result)).toEqual(JSON.parse(JSON.stringify(result)));
  expect(result.experiment.params.delay).toBe('uniform(0, 2)');
  expect(result.policies[0].policy.service).toBe('exponential(2)');
  const { mean, halfWidth } = result.policies[1].outputs.service;
  expect(Math.abs(mean - 1)).toBeLessThan(2 * halfWidth);
  expect((await simulate(inputs, { ...result.experiment, ...quietly })).digest).toBe(result.digest);
  const again = await simulate(inputs, {
    grid: 'service=exponential(2)|lognormal(mean=1,sd=1),staff=1',
    params: { delay: 'uniform(0,2)' },
    replications: 2000,
    ...quietly,
  });
  expect(again.digest).toBe(result.digest);
});

it('a search and a replay take them too', async () => {
  const found = await optimize(inputs, {
    bounds: 'staff=1:6',
    policy: { service: dist.gamma(9, 1) },
    budget: 3000,
    ...quietly,
  });
  expect(found.best.policy).toEqual({ service: 'gamma(9, 1)', staff: expect.closeTo(3, 0) });
  const [{ draws }] = (await replay(inputs, quietly)).streams;
  expect(draws[0]).toMatchObject({ method: 'draw', arguments: ['gamma(2.5, 1.2)'] });
});

it('a search over an argument of a distribution compiles it for each policy', async () => {
  const model = defineModel({
    name: 'aim',
    policy: z.object({ aim: z.object({ mean: z.number(), sd: z.number() }).default({ mean: 2, sd: 1 }) }),
    streams: ['a'],
    minimize: 'miss',
    run: ({ policy, streams }) => ({ miss: (streams.a.draw(dist.normal(policy.aim)) - 5) ** 2 }),
  });
  const found = await optimize(model, { bounds: 'aim.mean=0:10', budget: 3000, backend: 'wasm', ...quietly });
  expect(found).toMatchObject({ finishedOnJs: 0, best: { policy: { aim: { mean: expect.closeTo(5, 0) } } } });
});

it('a bad distribution is refused with its cause, also in a grid', async () => {
  await expect(simulate(inputs, { grid: 'service=gamma(1,1)|gamma(-1,1)' })).rejects.toThrow(
    'needs a shape from',
  );
  await expect(simulate(inputs, { params: { delay: 'gama(1, 1)' } })).rejects.toThrow(
    'there is no family "gama"',
  );
  const model = defineModel({
    name: 'bad',
    policy: z.object({ shape: z.number() }),
    streams: ['a'],
    run: ({ policy, streams }) => ({ x: streams.a.draw(dist.gamma(policy.shape, 1)) }),
  });
  for (const backend of ['js', 'wasm'])
    await expect(simulate(model, { grid: 'shape=1|0', backend })).rejects.toThrow(
      /policy shape=0: gamma\(shape, scale\) needs/,
    );
});

it('one whose arguments change as the model runs is not compiled, and the error says what to write', async () => {
  const run = ({ streams }) => ({ x: streams.a.draw(dist.normal(streams.a.uniform(), 1)) });
  const model = defineModel({ name: 'moving', streams: ['a'], run });
  await expect(simulate(model, { backend: 'wasm' })).rejects.toThrow(
    /known only as it runs.*use a method of the stream/s,
  );
  expect(await simulate(model, { replications: 8, ...quietly })).toMatchObject({
    backend: 'js',
    portable: false,
  });
});

it('a quantile beyond the table is finished on js, with the same bits', async () => {
  const law = dist.gamma(2, 1);
  const run = ({ streams }) => ({ x: law.quantile(streams.a.uniform(0, 2e-10)) });
  const model = defineModel({ name: 'far', streams: ['a'], run });
  const [onJs, onWasm] = await Promise.all(
    ['js', 'wasm'].map((backend) => simulate(model, { backend, replications: 16, ...quietly })),
  );
  expect(onWasm.digest).toBe(onJs.digest);
  expect(onWasm.finishedOnJs).toBeGreaterThan(0);
});
