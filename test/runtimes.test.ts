// A short smoke test of the command on engines other than the Node that runs the tests. .ci/install-runtimes gets them.
import { existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { denoPath } from '@samedice/gpu/testing';
import { available } from '@samedice/testkit';
import { describe, expect, it } from 'vitest';
import { bin, folderWith, json, root, startProgram } from './testing/command.ts';

const INSTALLED = join(root, 'node_modules/.cache/runtimes');
const RUNTIMES = {
  'the newest Node': () => [join(INSTALLED, 'node/bin/node')],
  Bun: () => [
    join(INSTALLED, `bun/node_modules/@oven/bun-linux-${process.arch.replace('arm', 'aarch')}/bin/bun`),
  ],
  Deno: () => [denoPath(), 'run', '--allow-all', '--no-lock', '--node-modules-dir=manual'],
};

const model = (around, output, more = '') => `import { defineModel } from 'samedice';
${around}
export default defineModel({ name: 'm', streams: ['a'], ${more} run: ({ streams }) => ({ x: ${output} }) });`;

const FILES = {
  'bakery.ts': readFileSync(join(root, 'test/released/37fe3d7/bakery.ts'), 'utf8'),
  'loose.ts': model('', 'Number(BigInt(streams.a.integer(1, 3)) ** 3n) as number'),
  'twice.mjs': model(
    'const scaledBy = (RATE) => (x) => RATE * x; const RATE = 2; const scale = scaledBy(10);',
    'scale(streams.a.uniform()) + 0 * RATE',
    'uses: () => ({ scale, RATE }),',
  ),
  'hidden.mjs': model('const isFinite = (x) => x < 0.5;', 'isFinite(streams.a.uniform())'),
  'power.ts': model('', 'streams.a.uniform() * 1.05 ** 1.01'),
};

/** A project that has installed this checkout. */
function project() {
  const folder = folderWith({
    ...FILES,
    'package.json': '{"type":"module","dependencies":{"samedice":"*"}}',
  });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'node_modules/samedice'));
  return folder;
}

const answers = new Map();

/** What this Node makes of a command, found once. */
function onThisNode(command) {
  if (!answers.has(command)) answers.set(command, json(command, { cwd: project() }));
  return answers.get(command);
}

describe.each(Object.entries(RUNTIMES))('on %s', (name, commandOf) => {
  const [program, ...flags] = process.platform === 'linux' ? commandOf() : [''];
  const isThere = available(
    existsSync(program) ? undefined : `${name} is missing: run .ci/install-runtimes.`,
  );

  async function run(command, cwd) {
    const args = [...flags, bin, ...command.split(' '), '--json'];
    const { status, stdout, stderr } = await startProgram(program, args, { cwd, timeout: 60_000 }).finished;
    expect(status, stderr).toBe(0);
    return { ...JSON.parse(stdout), stderr };
  }

  it
    .runIf(isThere)
    .each([
      'run bakery.ts --grid loaves=20:22',
      'run inventory --backend js --threads 2',
      'run loose.ts --backend js --threads 2',
    ])("%s gives this Node's digest, and says nothing else", async (command) => {
    const { digest } = await onThisNode(command);
    expect(await run(command, project())).toMatchObject({ digest, stderr: '' });
  });

  it.runIf(isThere).each([
    ['twice.mjs', 5],
    ['hidden.mjs', 0.5],
  ])('%s is run as it is meant, and compiled where its names can be linked', async (file, mean) => {
    const { portable, policies } = await run(`run ${file}`, project());
    expect([portable, policies[0].outputs.x.mean / mean]).toEqual([
      name === 'the newest Node',
      expect.closeTo(1, 0.7),
    ]);
    const { outputs } = await onThisNode(`replay ${file}`);
    expect(await run(`replay ${file}`, project())).toMatchObject({ outputs });
  });

  it.runIf(isThere)('a power of constants gives the portable digest, or is said not to', async () => {
    const { digest } = await onThisNode('run power.ts');
    expect(await run('run power.ts', project())).toMatchObject(
      name === 'Bun'
        ? { portable: false, stderr: expect.stringContaining('Math.pow') }
        : { portable: true, digest },
    );
  });
});
