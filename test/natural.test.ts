// The models in test/natural were written with no thought of a compiler, and are kept as they were written.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { available, THOROUGH } from '@samedice/testkit';
import { softwareAdapterEnv } from '@samedice/testkit/software-adapter';
import { describe, expect, it } from 'vitest';
import { json, root, startNode } from './testing/command.ts';

const cwd = join(root, 'test/natural');
const env = softwareAdapterEnv();
const { checks } = await json('doctor', { env });
const hasGpu = available(checks.find(({ status }) => status === 'absent')?.detail);

/** A software shader compiler takes long over most of them. */
const ON_GPU = ['boardgame.ts', 'faulttree.ts'];

const files = readdirSync(cwd).filter((name) => /\.m?[jt]s$/.test(name));

/** A bound function has no source to read, so it is called directly. */
const PROGRAM = `
  import { simulate } from 'samedice';
  import { loadModel } from 'samedice/node';
  const run = (model, backend) =>
    simulate(model, { backend, replications: 24, threads: 1, onNotice() {} }).catch(({ message }) => ({ message }));
  for (const file of ${JSON.stringify(files)}) {
    const model = await loadModel(file);
    console.log(JSON.stringify([await run({ ...model, run: model.run.bind() }, 'js'), await run(model, 'js'), await run(model, 'wasm')]));
  }`;
const { status, stdout, stderr } = await startNode(['--input-type=module', '-e', PROGRAM], {
  cwd,
  timeout: 300_000,
}).finished;

const figuresOf = ({ policies }) =>
  policies.flatMap(({ outputs }) =>
    Object.values(outputs)
      .flat()
      .flatMap(({ mean, min, max }) => [mean, min, max]),
  );

describe.each(files)('%s', (file) => {
  let digest = '';

  it('compiles, and gives what its function does when called directly', () => {
    expect(status, stderr).toBe(0);
    const [direct, onJs, onWasm] = JSON.parse(stdout.split('\n')[files.indexOf(file)]);
    digest = onJs.digest;
    expect(direct.portable).toBe(false);
    expect(onWasm, onWasm.message).toMatchObject({
      backend: 'wasm',
      portable: true,
      finishedOnJs: 0,
      digest,
    });
    // Called directly, a model has the engine's own Math.exp and Math.log, whose last bits may differ.
    const near = (figure) =>
      expect.toSatisfy((other) => other === figure || Math.abs(other / figure - 1) < 1e-11);
    expect(figuresOf(direct).flat().some(Number.isFinite)).toBe(true);
    expect(figuresOf(onWasm).flat()).toEqual(figuresOf(direct).flat().map(near));
  });

  if (THOROUGH || ON_GPU.includes(file))
    it.runIf(hasGpu)('has the same digest on the GPU', { timeout: 1_800_000 }, async () => {
      const result = await json(`run ${file} -n 24 --backend gpu`, { cwd, env, timeout: 1_800_000 });
      expect(result).toMatchObject({ backend: 'gpu', recomputedOnCpu: 0, finishedOnJs: 0, digest });
    });
});
