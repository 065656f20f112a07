import { hasDenoGpu, runInDeno } from '@samedice/gpu/testing';
import { simulate } from '@samedice/library';
import { beforeAll, describe, expect, it } from 'vitest';
import { ising } from './ising.ts';
import { denoCases, gpuCases, HUGE, smallCases } from './testing/cases.ts';
import { COMPILED_BACKENDS } from './testing/compiled-backends.ts';
import { linkedExample } from './testing/linked-example.ts';

async function expectSameAsJs(result, model, options) {
  const { digest, policies, differences } = await simulate(model, { ...options, backend: 'js' });
  expect(result).toMatchObject({
    digest,
    policies,
    differences,
    portable: true,
    recomputedOnCpu: 0,
    finishedOnJs: 0,
  });
}

describe.each(COMPILED_BACKENDS)('%s gives the same bits as js', (backend) => {
  const cases = backend === 'gpu' ? gpuCases : smallCases;
  it.each(cases)(
    'for $name, with its default params unless it is huge',
    async ({ name, model, options: small }) => {
      const options = HUGE.includes(name)
        ? small
        : { ...small, params: {}, replications: backend === 'gpu' ? 4 : 9 };
      const result = await simulate(model, { ...options, backend });
      expect(result.backend).toBe(backend);
      await expectSameAsJs(result, model, options);
    },
  );
});

describe.runIf(hasDenoGpu())('Deno on lavapipe gives the same bits as js', () => {
  const long = { name: 'ising', options: { replications: 3 } };
  let results = [];

  beforeAll(async () => {
    const experiments = [...denoCases, long].map(({ name, options }) => ({
      url: linkedExample(name),
      options,
    }));
    results = await runInDeno(new URL('testing/run-on-gpu.ts', import.meta.url), [
      JSON.stringify(experiments),
    ]);
  }, 240_000);

  it.each(denoCases)('for $name', async ({ name, model, options }) => {
    const result = results.find((candidate) => candidate.model === name);
    expect(result).toMatchObject({ backend: 'gpu', device: expect.stringContaining('llvmpipe') });
    await expectSameAsJs(result, model, options);
  });

  it("and pauses a replication that passes the driver's 65,535 iterations", async () => {
    await expectSameAsJs(results.at(-1), ising, long.options);
  });
});
