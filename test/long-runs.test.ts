import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { available, THOROUGH } from '@samedice/testkit';
import { softwareAdapterEnv } from '@samedice/testkit/software-adapter';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { bin, folderWith, json, samedice, startNode } from './testing/command.ts';

const RUN = 'run inventory --param days=5 --grid s=54:55,S=160 --quantiles 0.9';
const SAVED = `${RUN} --checkpoint saved`;
const numbers = ({ backend, device, recomputedOnCpu, spotChecked, ...rest }) => rest;

/** The replications in the checkpoint of a folder. */
function held(cwd) {
  const path = join(cwd, 'saved');
  return existsSync(path) ? JSON.parse(readFileSync(path, 'latin1').split('\n', 2)[1]).completed : 0;
}

/** Starts a run that does not end by itself, and waits until it has saved something new. */
async function startSaving(flags, options) {
  const before = held(options.cwd);
  const started = startNode([bin, ...`${SAVED} -n 1e12 ${flags}`.split(' ')], options);
  onTestFinished(() => void started.child.kill('SIGKILL'));
  await vi.waitUntil(() => held(options.cwd) > before || started.child.exitCode !== null, {
    timeout: 90_000,
    interval: 20,
  });
  return started;
}

it('a run killed at random moments, changing back end, ends as an uninterrupted one', {
  timeout: 600_000,
}, async () => {
  const options = { cwd: folderWith({}), env: softwareAdapterEnv() };
  const { checks } = await json('doctor', options);
  const gpu = available(checks.find(({ status }) => status === 'absent')?.detail) ? 'gpu' : 'js';
  const usual = ['wasm --threads 1', 'js --threads 1', 'auto'];
  const slowToStart = { 3: gpu, 4: 'js --threads 2', 6: 'wasm --threads 2' };
  let random = 12_345;
  for (let life = 0; life < (THOROUGH ? 20 : 7); life++) {
    const before = held(options.cwd);
    const { child, finished } = await startSaving(
      `--backend ${slowToStart[life] ?? usual[life % 3]}`,
      options,
    );
    random = (random * 16_807) % 2_147_483_647;
    await sleep(random % 100);
    child.kill('SIGKILL');
    const { status, stderr } = await finished;
    expect(status, stderr).toBe(null);
    if (life > 0)
      expect(stderr).toContain(`Resuming from "saved" after ${before.toLocaleString('en-US')} of`);
    expect(readdirSync(options.cwd).length).toBeLessThanOrEqual(3);
  }
  const size = `-n ${held(options.cwd) + 12_345}`;
  const resumed = await json(`${SAVED} ${size}`, options);
  expect(numbers(resumed)).toEqual(numbers(await json(`${RUN} ${size}`)));
  if (gpu === 'gpu') expect(resumed.spotChecked).toBeGreaterThan(0);
  expect(readdirSync(options.cwd)).toEqual(['saved']);
});

it('keeps a second process out, and on Ctrl-C saves and prints a partial result', async () => {
  const cwd = folderWith({ 'out.json': 'precious' });
  const { child, finished } = await startSaving('--backend js --threads 1 --json --out out.json', { cwd });
  expect(await samedice(SAVED, { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`in use by process ${child.pid}`),
  });
  child.kill('SIGINT');
  const { status, stdout } = await finished;
  const { partial, replications, digest, policies } = JSON.parse(stdout);
  expect([status, partial, replications]).toEqual([130, true, held(cwd)]);
  expect(await json(`${RUN} -n ${replications}`)).toMatchObject({ digest, policies });
  expect([readdirSync(cwd), readFileSync(join(cwd, 'out.json'), 'utf8')]).toEqual([
    ['out.json', 'saved'],
    'precious',
  ]);
});

it.runIf(process.platform !== 'win32')(
  'prints the result, and keeps the last save, if the disk takes no more',
  async () => {
    const cwd = folderWith({});
    await json(`${SAVED} -n 100`, { cwd });
    expect(statSync(join(cwd, 'saved')).size).toBeGreaterThan(1024);
    const limited = [
      '-c',
      'ulimit -f 1 && exec "$@"',
      'sh',
      process.execPath,
      bin,
      ...`${SAVED} -n 200 --json`.split(' '),
    ];
    const { status, stdout, stderr } = spawnSync('sh', limited, { cwd, encoding: 'utf8' });
    expect(stderr).toMatch(/Cannot write .*of 100 replications, is kept/);
    expect([status, JSON.parse(stdout).replications, held(cwd), readdirSync(cwd)]).toEqual([
      1,
      200,
      100,
      ['saved'],
    ]);
  },
);

it.each([
  ['', '--report r.html'],
  ['--report r.html', ''],
])('a run that began with "%s" goes on with "%s"', async (before, after) => {
  const cwd = folderWith({});
  await json(`${SAVED} -n 50 ${before}`, { cwd });
  const { status, stderr } = await samedice(`${SAVED} -n 100 ${after}`, { cwd });
  expect([status, stderr]).toEqual([0, expect.stringContaining('Resuming')]);
  expect(existsSync(join(cwd, 'r.html'))).toBe(true);
});

describe('an uncompiled model', () => {
  /** `trouble` is run before each replication, of which `calls` have begun on its thread. */
  const modelWith = (trouble, divisor = 2) => ({
    'helper.mjs': `export const part = (value) => value / ${divisor};`,
    'model.mjs': `
      import fs from 'node:fs';
      import { isMainThread } from 'node:worker_threads';
      import { defineModel } from 'samedice';
      import { part } from './helper.mjs';
      let calls = 0;
      export default defineModel({ name: 'loose', streams: ['u'], run({ streams }) {
        const u = streams.u.uniform();
        calls++;
        ${trouble}
        return { value: part(u) };
      } });`,
  });
  const LOOSE = 'run model.mjs --backend js';

  it.runIf(process.platform !== 'win32')(
    'that never returns is stopped by Ctrl-C, and its helper may not change',
    async () => {
      const hang = `if (calls === 100) { process.kill(process.pid, 'SIGINT'); for (;;); }`;
      const cwd = folderWith(modelWith(hang));
      const { status, stdout } = await samedice(`${LOOSE} --checkpoint saved`, { cwd });
      expect(status).toBe(130);
      expect(stdout).toContain(`Partial result: cancelled after ${held(cwd)} of 1,000 replications.`);
      const changed = folderWith({ ...modelWith(hang, 3), saved: readFileSync(join(cwd, 'saved')) });
      expect(await samedice(`${LOOSE} --checkpoint saved`, { cwd: changed })).toMatchObject({
        status: 1,
        stderr: expect.stringContaining('the code of model "loose" has changed'),
      });
    },
  );

  /** Two threads in all end themselves, each after doing `first`. */
  const dieTwice = (first = '') => `
    for (const mark of !isMainThread && calls === 100 ? ['a', 'b'] : []) {
      try { fs.mkdirSync(mark); } catch { continue; }
      ${first}
      process.exit(3);
    }`;

  it('has the batches of dead threads run again, with one notice', async () => {
    const cwd = folderWith(modelWith(dieTwice()));
    const { stdout, stderr } = await samedice(`${LOOSE} --threads 2 --json`, { cwd });
    expect(stderr).toMatch(/^note: A worker thread died \(it exited with code 3\)[^\n]*\n$/);
    expect(JSON.parse(stdout)).toEqual(await json(`${LOOSE} --threads 1`, { cwd }));
  });

  it.each([
    [
      'kills every thread',
      'if (!isMainThread && u < 0.01) process.exit(3);',
      /3 worker threads in a row died while running replication/,
    ],
    [
      'was edited before its threads died',
      dieTwice(`fs.appendFileSync('helper.mjs', ' ');`),
      /"model.mjs" was edited during the run/,
    ],
  ])('that %s ends in an error', async (_, trouble, message) => {
    expect(await samedice(`${LOOSE} --threads 2`, { cwd: folderWith(modelWith(trouble)) })).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });
});
