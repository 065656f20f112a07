// The models in test/natural were written with no thought of a compiler, and are kept as they were written.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { available } from '@samedice/testkit';
import { softwareAdapterEnv } from '@samedice/testkit/software-adapter';
import { describe, expect, it } from 'vitest';
import { json, root, startNode } from './testing/command.ts';

const cwd = join(root, 'test/natural');
const env = softwareAdapterEnv();
const { checks } = await json('doctor', { env });
const hasGpu = available(checks.find(({ status }) => status === 'absent')?.detail);

/** A software shader compiler takes long over most of them. SAMEDICE_NATURAL=all tries every one on the GPU. */
const ON_GPU = ['boardgame.ts', 'faulttree.ts'];

/** A bound function has no source to read, so it is called directly. */
const programFor = (file) => `
  import { simulate } from 'samedice';
  import { loadModel } from 'samedice/node';
  const model = await loadModel('${file}');
  const run = (model, backend) => simulate(model, { backend, replications: 24, threads: 1, onNotice() {} });
  console.log(JSON.stringify([await run({ ...model, run: model.run.bind() }, 'js'), await run(model, 'js'), await run(model, 'wasm')]));`;

const figuresOf = ({ policies }) =>
  policies.flatMap(({ outputs }) =>
    Object.values(outputs)
      .flat()
      .flatMap(({ mean, min, max }) => [mean, min, max]),
  );

describe.each(readdirSync(cwd).filter((name) => /\.m?[jt]s$/.test(name)))('%s', (file) => {
  let digest = '';

  it('compiles, and gives what its function does when called directly', async () => {
    const args = ['--input-type=module', '-e', programFor(file)];
    const { status, stdout, stderr } = await startNode(args, { cwd }).finished;
    expect(status, stderr).toBe(0);
    const [direct, onJs, onWasm] = JSON.parse(stdout);
    digest = onJs.digest;
    expect(direct.portable).toBe(false);
    expect(onWasm).toMatchObject({ backend: 'wasm', portable: true, finishedOnJs: 0, digest });
    // Called directly, a model has the engine's own Math.exp and Math.log, whose last bits may differ.
    const near = (figure) =>
      expect.toSatisfy((other) => other === figure || Math.abs(other / figure - 1) < 1e-11);
    expect(figuresOf(direct).flat().some(Number.isFinite)).toBe(true);
    expect(figuresOf(onWasm).flat()).toEqual(figuresOf(direct).flat().map(near));
  });

  if (process.env.SAMEDICE_NATURAL === 'all' || ON_GPU.includes(file))
    it.runIf(hasGpu)('has the same digest on the GPU', { timeout: 1_800_000 }, async () => {
      const result = await json(`run ${file} -n 24 --backend gpu`, { cwd, env, timeout: 1_800_000 });
      expect(result).toMatchObject({ backend: 'gpu', recomputedOnCpu: 0, finishedOnJs: 0, digest });
    });
});
