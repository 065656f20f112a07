import { defineModel } from '@samedice/sim';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { influence, replay, sensitivity } from '../methods.ts';
import { ISHIGAMI, ishigami } from '../testing/known-answers.ts';
import { portablePart, quiet } from '../testing/models.ts';
import { indexCoverage } from '../testing/question-trials.ts';
import { influenceByOutput, influenceVerdict } from './verdict.ts';

const near = (value, within) =>
  expect.toSatisfy((found) => Math.abs(found - value) <= within, `${value} ± ${within}`);

it("gives Ishigami's indices", async () => {
  const { indices, warnings } = await influence(ishigami, {
    uncertain: ISHIGAMI.uncertain,
    replications: 65_536,
  });
  expect(indices.map(({ field }) => field)).toEqual(['x1', 'x2', 'x3']);
  for (const kind of ['first', 'total'])
    expect(indices.map(({ outputs }) => outputs.y[kind].mean)).toEqual(
      ISHIGAMI[kind].map((share) => near(share, 0.01)),
    );
  expect(warnings).toEqual([]);
});

it('has intervals that cover about 95% of the time', async () => {
  const shares = Object.entries(await indexCoverage(120, 512)).filter(([name]) => / x\d$/.test(name));
  expect(shares.map(([, share]) => share)).toEqual(Array(6).fill(near(0.945, 0.055)));
});

/** The variances are 4 from the slope, 1 from the noise and 1/3 from the second offset. */
const linear = defineModel({
  name: 'linear',
  params: z.object({ slope: z.number().default(0), offsets: z.array(z.number()).default([5, 6]) }),
  policy: z.object({ size: z.number().default(2) }),
  streams: ['noise'],
  run: ({ params, policy, streams }) => ({
    y:
      1e9 +
      policy.size * params.slope +
      params.offsets[0] +
      params.offsets[1] +
      streams.noise.at(0).normal(0, 1),
    size: policy.size,
  }),
});
const uncertain = { slope: 'normal(3,1)', 'offsets[1]': 'uniform(0,2)' };

it("counts the model's own randomness as a source, and draws the tornado", async () => {
  const study = await influence(linear, { ...quiet, uncertain });
  expect(study.indices.map(({ field, outputs: { y } }) => [field, y.first.mean, y.total.mean])).toEqual(
    Object.entries({ slope: 12 / 16, 'offsets[1]': 1 / 16, randomness: 3 / 16 }).map(([field, share]) => [
      field,
      near(share, 0.02),
      near(share, 0.02),
    ]),
  );
  // The normal's 90% quantile is 1.2815516 standard deviations out.
  expect(study.tornado.bars.map(({ outputs }) => outputs.y.swing.mean)).toEqual([
    near(4 * 1.2815516, 1e-5),
    near(1.6, 1e-5),
  ]);
  expect(influenceByOutput(study).map((output) => influenceVerdict(output, 10_000)[0])).toEqual([
    expect.stringMatching(/^The greatest influence on y is slope: it causes 7\d%/),
    'size has no variance to share out.',
  ]);
});

it('has the same bits on js and wasm, from its own experiment', async () => {
  const study = await influence(linear, {
    ...quiet,
    uncertain,
    replications: 300,
    backend: 'js',
    layout: 'ordered',
  });
  expect(portablePart(await influence(linear, { ...study.experiment, ...quiet, backend: 'wasm' }))).toEqual(
    portablePart(study),
  );
});

it("finds the bootstrap's standard error of a mean of observed data", async () => {
  const sales = Array.from({ length: 40 }, (_, at) => (at * 17) % 40);
  const model = defineModel({
    name: 'sales',
    params: z.object({ sales: z.array(z.number()) }),
    streams: ['day'],
    run: ({ params, streams }) => ({ sold: streams.day.empirical(params.sales) }),
  });
  const study = await influence(model, {
    params: { sales },
    uncertain: 'sales=resample',
    replications: 40_000,
    backend: 'wasm',
  });
  const variance = (40 * 40 - 1) / 12;
  expect(study.data[0].outputs.sold).toMatchObject({
    fromData: { mean: near(Math.sqrt(variance / 40), 0.05) },
    fromReplications: near(Math.sqrt((variance * 39) / 40 / 40_000), 0.001),
    enough: near(39, 2),
  });
  expect(influenceVerdict(influenceByOutput(study)[0], 40_000)[1]).toContain('More data would help more');
});

it('needs an uncertain param and a known output', async () => {
  await expect(influence(linear, {})).rejects.toThrow('Say which params are uncertain');
  await expect(influence(linear, { uncertain, output: 'yy' })).rejects.toThrow('Did you mean "y"?');
});

it('replay shows the draw of an uncertain param, and sensitivity does not vary one', async () => {
  const { streams, outputs } = await replay(linear, { uncertain, replication: 5 });
  const [noise, slope, offset] = streams.map(({ draws }) => draws[0].value);
  expect(outputs.y).toBe(1e9 + 2 * slope + 5 + offset + noise);
  await expect(sensitivity(linear, { uncertain, vary: ['slope'] })).rejects.toThrow('is uncertain');
});
