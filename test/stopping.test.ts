// Each of these would run for minutes, or for ever, if it did not stop. Their time limits are far above the second
// that is promised, so that a busy machine does not fail them.
import { existsSync, readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { available } from '@samedice/testkit';
import { softwareAdapterEnv } from '@samedice/testkit/software-adapter';
import { describe, expect, it, vi } from 'vitest';
import { bin, folderWith, json, startNode, startProgram } from './testing/command.ts';
import { projectWith } from './testing/samples.ts';

const PATIENCE_MS = 8000;
const CODES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };
const ISING = 'ising --param side=1024 --step-limit 2000000000 -n 4';
const env = softwareAdapterEnv();

/** Its kernel takes many seconds to build. */
const VAST = `({ streams }) => { let x = 1; ${'x += streams.a.gamma(1 + x / 1000, 1) / 100 + streams.a.beta(1 + x / 100, 2);'.repeat(6000)} return { x }; }`;
const SLOW =
  '({ streams }) => { let x = 0; for (let i = 0; i < 2e9; i++) x += streams.a.normal(0, 1); return { x }; }';
const model = (run) => `import { defineModel, z } from 'samedice';
export default defineModel({ name: 'm', policy: z.object({ a: z.int().default(0) }), streams: ['a'], maximize: 'x', run: ${run} });`;
const FILES = {
  'vast.mjs': model(VAST),
  'endless.mjs': model(
    '({ streams }) => { const x = streams.a.uniform(); while (BigInt(1) && x < 0.002); return { x }; }',
  ),
  // The kernel gives up at once, and only JavaScript can go on.
  'handed.mjs': model(
    '({ streams }) => { let x = +(streams.a.bernoulli(0.9) ? null : 1); for (let i = 0; i < 2e9; i++) x += streams.a.normal(0, 1); return { x }; }',
  ),
};

/** Sends one signal once the command has been at its work for a while. */
async function stopped(command, signal, afterMs = 1000) {
  const cwd = folderWith(FILES);
  const { child, finished } = startNode([bin, ...command.split(' ')], { cwd, env });
  const begun = () =>
    !/--samples|--checkpoint/.test(command) || readdirSync(cwd).length > Object.keys(FILES).length;
  await vi.waitUntil(begun, { timeout: 60_000 });
  // The first file may be the one that only tries the folder, before the model is read.
  await sleep(200);
  await vi.waitUntil(begun, { timeout: 60_000 });
  await sleep(afterMs);
  child.kill(signal);
  const late = setTimeout(() => child.kill('SIGKILL'), PATIENCE_MS);
  const outcome = await finished;
  clearTimeout(late);
  return { ...outcome, by: child.signalCode, left: readdirSync(cwd).filter((name) => !(name in FILES)) };
}

describe.runIf(process.platform !== 'win32')('one signal stops the command', () => {
  it.each([
    ['SIGINT', `run ${ISING}`],
    ['SIGTERM', `run ${ISING} --backend js --threads 1`],
    ['SIGINT', 'run vast.mjs --backend wasm'],
    ['SIGTERM', 'run endless.mjs --backend js -n 100000'],
    ['SIGHUP', 'run inventory -n 1e9'],
  ])('and leaves no unfinished file: %s during %s', async (signal, command) => {
    expect(await stopped(`${command} --samples out.csv`, signal)).toMatchObject({
      status: CODES[signal],
      stderr: expect.stringContaining('Cancelled after'),
      left: [],
    });
  });

  it('and saves what an endless model had done', async () => {
    const { status, stdout, left } = await stopped('run endless.mjs -n 100000 --checkpoint saved', 'SIGTERM');
    expect([status, stdout, left]).toEqual([143, expect.stringContaining('Partial result'), ['saved']]);
  });

  it.each([
    'run handed.mjs --step-limit 2147483647',
    'select endless.mjs --grid a=0:1 --delta 1 --first-stage 10000',
    'diagnose ising --grid beta=0.4:0.5:0.1 --param side=1024 --step-limit 2000000000',
  ])('outright, where it can do no better: %s', async (command) => {
    const { status, by } = await stopped(command, 'SIGINT', 2000);
    expect(by === 'SIGINT' || status === 130).toBe(true);
  });

  it('on the GPU, before its first batch', async ({ skip }) => {
    const { checks } = await json('doctor', { env });
    if (!available(checks.find(({ status }) => status === 'absent')?.detail)) skip();
    expect(await stopped(`run ${ISING} --backend gpu --samples out.csv`, 'SIGTERM', 5000)).toMatchObject({
      status: 143,
      left: [],
    });
  });
});

it.each([
  ['one long replication', SLOW],
  ['a long compilation', VAST],
])("the library lets its caller's timer abort %s", async (_, run) => {
  const cwd = projectWith({
    'model.mjs': model(run),
    'program.mjs': `import { simulate } from 'samedice';
      import model from './model.mjs';
      const options = { stepLimit: 2 ** 31 - 1, threads: 1, backend: 'wasm', signal: AbortSignal.timeout(1500) };
      setTimeout(() => {}, 1600);
      await simulate(model, options).catch(({ name }) => console.log(name));`,
  });
  const outcome = await startNode(['program.mjs'], { cwd, timeout: 2 * PATIENCE_MS }).finished;
  expect(outcome).toEqual({ status: 0, stdout: 'TimeoutError\n', stderr: '' });
});

it('a batch that is moved off the main thread gives the same digest', async () => {
  const command = 'run ising --param side=96 -n 4 --threads 1';
  const [onJs, onWasm] = [await json(`${command} --backend js`), await json(`${command} --backend wasm`)];
  expect(onJs.digest).toBe(onWasm.digest);
});

it.runIf(existsSync('/dev/full'))('a full disk on standard output is said in plain words', async () => {
  const args = ['-c', 'exec "$@" > /dev/full', 'sh', process.execPath, bin, 'run', 'inventory'];
  expect(await startProgram('sh', args).finished).toMatchObject({
    status: 1,
    stderr: 'error: Cannot write to standard output: the disk is full. What was printed is not whole.\n',
  });
});
