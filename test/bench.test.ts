import { expect, it } from 'vitest';
import { folderWith, json, samedice } from './testing/command.ts';

const withoutGpu = { env: { VK_ICD_FILENAMES: 'none' } };

it('bench gives a pace for js and wasm, and says why it leaves out the GPU', async () => {
  const { stdout, stderr } = await samedice('bench inventory --grid s=50:53,S=160 --seconds 0.1', withoutGpu);
  expect(stdout).toMatch(/js +1 +[\d.]+ s +[\d,]+ +1\.00×\n +wasm +1 +[\d.]+ s +[\d,]+ /);
  expect(stderr).toContain('The GPU was not timed');
});

it('bench times a model outside the language on js alone', async () => {
  const cwd = folderWith({
    'model.js': `import { defineModel } from 'samedice';
      export default defineModel({ name: 'set', streams: ['u'], run: ({ streams }) => ({ n: Number(BigInt(streams.u.integer(0, 9))) }) });`,
  });
  const { timings } = await json('bench model.js --seconds 0.1', { cwd });
  expect(new Set(timings.map(({ backend }) => backend))).toEqual(new Set(['js']));
  expect(timings[0].replicationsPerSecond).toBeGreaterThan(0);
});

it('bench refuses a time that is not one', async () => {
  expect(await samedice('bench inventory --seconds soon')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Give seconds'),
  });
});
