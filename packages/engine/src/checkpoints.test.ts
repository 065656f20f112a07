import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { encode, readCheckpoint } from '@samedice/io/checkpoints';
import { defineModel } from '@samedice/sim';
import { jsBackend } from '@samedice/sim/backend';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { z } from 'zod';
import { execute } from './execute.ts';
import { runMethod } from './run-method.ts';
import { simulate } from './simulate.ts';
import { STORED, stall } from './testing/checkpoint-models.ts';
import { machineWith } from './testing/machine.ts';

const FIXTURE = new URL('testing/format-1.checkpoint', import.meta.url);
const grid = 'stock=8:10';
const risks = { quantiles: [0.1, 0.9], cvar: 0.9, exceed: 2, histogram: true };

function newPath() {
  const folder = fs.mkdtempSync(join(tmpdir(), 'samedice-'));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  return join(folder, 'run.checkpoint');
}

const beside = (path) => fs.readdirSync(dirname(path));
const quietly = (model, options) => simulate(model, { onNotice() {}, ...options });
const numbers = ({ backend, ...rest }) => rest;

/** Runs on js in batches of one replication, and cancels once `count` are done. */
async function cancelAt(count, options, { notify = () => {}, ...hooks } = {}) {
  const controller = new AbortController();
  const backend = { name: 'js', open: async (plan) => ({ ...(await jsBackend.open(plan)), maxBatch: 1 }) };
  const listeners = {
    onNotice: notify,
    signal: controller.signal,
    onProgress: (completed) => completed === count && controller.abort(),
  };
  const machine = machineWith(stall, { js: backend });
  const running = execute(
    runMethod,
    stall,
    { ...options, ...listeners, backend: 'js' },
    { machine, ...hooks },
  );
  await expect(running).rejects.toMatchObject({ name: 'AbortError' });
}

async function expectRefusal(checkpoint, model, options, message) {
  const before = fs.readFileSync(checkpoint);
  await expect(quietly(model, { ...options, checkpoint })).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });
  expect(fs.readFileSync(checkpoint)).toEqual(before);
  expect(beside(checkpoint)).toEqual(['run.checkpoint']);
}

describe('gives the result of an uninterrupted run', () => {
  it.each([
    { replications: 5001, compare: 'pairs', ...risks },
    { replications: 1002, sampling: 'antithetic', controls: true, firstReplication: 6, ...risks },
    { replications: 1280, sampling: 'sobol', points: 128, exceed: 2 },
    { replications: 1000, sampling: 'independent' },
    { halfWidth: 0.05, differences: true },
    { relative: '0.2%', sampling: 'sobol', points: 16, controls: true },
  ])('with %j, cancelled twice and finished on another back end', async (given) => {
    const options = { grid, ...given, checkpoint: newPath() };
    await cancelAt(3, options, { onCancelled: (run) => expect(run.result().replications).toBe(3) });
    await cancelAt(333, options);
    const onNotice = vi.fn();
    const resumed = await simulate(stall, { ...options, backend: 'wasm', onNotice });
    expect(onNotice.mock.calls[0][0]).toMatch(/^Resuming from ".*" after 333 of/);
    expect(resumed.backend).toBe('wasm');
    expect(numbers(resumed)).toEqual(numbers(await quietly(stall, { grid, ...given })));
    expect(await quietly(stall, { ...options, backend: 'js' })).toEqual(resumed);
    expect(beside(options.checkpoint)).toEqual(['run.checkpoint']);
  });

  it.each([
    [{ replications: 4500, ...risks }, { replications: 9000 }],
    [
      { replications: 100 },
      { replications: 200, confidence: 0.8, minimize: 'profit', stepLimit: 2e8, policyNames: ['a'] },
    ],
    [{ halfWidth: 0.3 }, { halfWidth: 0.2, confidence: 0.99 }],
    [{ halfWidth: 0.3, replications: 700 }, { replications: 1e6 }],
  ])('when a finished run with %j is extended by %j, without redoing it', async (given, more) => {
    const checkpoint = newPath();
    const { replications } = await quietly(stall, { grid, ...given, checkpoint });
    const firsts = [];
    const spy = async (plan) => {
      const session = await jsBackend.open(plan);
      return { ...session, run: (batch) => firsts.push(batch.first) && session.run(batch) };
    };
    const options = { grid, ...given, ...more, backend: 'js' };
    const machine = machineWith(stall, { js: { name: 'js', open: spy } });
    const extended = await execute(runMethod, stall, { ...options, checkpoint, onNotice() {} }, { machine });
    expect(Math.min(...firsts)).toBe(replications);
    expect(extended).toEqual(await quietly(stall, options));
  });

  it('with infinite outputs and negative zeros', async () => {
    const odd = defineModel({
      name: 'odd',
      streams: ['u'],
      run: ({ streams }) => ({ huge: 1 / streams.u.integer(0, 3), low: -1 / 0, zero: -0 }),
    });
    const checkpoint = newPath();
    await quietly(odd, { replications: 99, histogram: true, checkpoint });
    const resumed = await quietly(odd, { replications: 200, histogram: true, checkpoint });
    expect(resumed.policies[0].outputs).toMatchObject({
      huge: { max: 1 / 0 },
      low: { min: -1 / 0 },
      zero: { min: -0 },
    });
    expect(resumed).toEqual(await quietly(odd, { replications: 200, histogram: true }));
  });

  it('from a file of format 1, which every release must resume', async () => {
    const checkpoint = newPath();
    fs.copyFileSync(FIXTURE, checkpoint);
    const onNotice = vi.fn();
    const resumed = await simulate(stall, { ...STORED, checkpoint, onNotice });
    expect(onNotice.mock.calls[0][0]).toContain('after 77 of 200 replications');
    expect(resumed).toEqual(await quietly(stall, STORED));
  });
});

it('has the documented layout, and every bit survives reading and writing', async () => {
  const bytes = fs.readFileSync(FIXTURE);
  const [first, header] = bytes.toString('latin1').split('\n');
  expect([first, JSON.parse(header).completed]).toEqual(['samedice checkpoint 1', 77]);
  expect(bytes.readDoubleLE(first.length + header.length + 2)).toBe(77);
  expect(bytes.subarray(-32)).toEqual(createHash('sha256').update(bytes.subarray(0, -32)).digest());
  const saved = await readCheckpoint(FIXTURE);
  saved.state.nodes[0].cells.set([Number.NaN, -0, 1 / 0, Number.MIN_VALUE]);
  const path = newPath();
  fs.writeFileSync(path, Buffer.concat(encode(saved)));
  expect(await readCheckpoint(path)).toEqual(saved);
});

describe('refuses, and leaves untouched', () => {
  it.each([
    [{}, { replications: 99 }, /holds 100 replications, more than the 99/],
    [
      {},
      { seed: 7, sampling: 'independent' },
      /sampling: was "crn", is now "independent"; seed: was not given, is now 7/,
    ],
    [{}, { params: { price: 4 } }, /param price: was 3, is now 4/],
    [{}, { grid: 'stock=8:11' }, /grid: was "stock=8:10", is now "stock=8:11"/],
    [{}, { firstReplication: 5 }, /first replication: was 0, is now 5/],
    [{}, { quantiles: 0.5 }, /quantiles: was not given/],
    [{}, { maximize: 'demand' }, /objective: was "profit"/],
    [{}, { stepLimit: 5 }, /step limit/],
    [{}, { halfWidth: 1 }, /half width: was not given, is now 1/],
    [{ halfWidth: 1 }, { halfWidth: 2 }, /half width: was 1, is now 2/],
    [{ halfWidth: 1 }, { halfWidth: undefined }, /half width: was 1, is now not given/],
    [{ halfWidth: 1 }, { confidence: 0.9 }, /confidence: was 0.95/],
    [{ sampling: 'sobol', replications: 64 }, { replications: 128 }, /add --points 4/],
    [{}, { samples: true }, /Samples cannot be combined with a checkpoint/],
  ])('a run with %j, if changed by %j', async (given, change, message) => {
    const options = { grid, replications: 100, backend: 'js', ...given, checkpoint: newPath() };
    await quietly(stall, options);
    await expectRefusal(options.checkpoint, stall, { ...options, ...change }, message);
  });

  const half = (value) => value / 2;
  const third = (value) => value / 3;
  const modelWith = ({ name = 'm', scale = 2, helper = half, mean = 0.5, shift = 0 }) =>
    defineModel({
      name,
      params: z.object({ base: z.number().default(0) }).transform(({ base }) => ({ base: base + shift })),
      streams: ['u'],
      uses: () => ({ scale, helper }),
      knownMeans: () => ({ u: mean }),
      run({ params, streams }) {
        const u = streams.u.uniform();
        return { value: params.base + scale * helper(u * u), u };
      },
    });

  it.each([
    [{ name: 'other' }, /of the model "m", not "other"/],
    [{ scale: 3 }, /code of model "m" has changed/],
    [{ helper: third }, /code of model "m" has changed/],
    [{ mean: 0.6 }, /known means/],
    [{ shift: 1 }, /makes other params|param base/],
  ])('a model changed by %o', async (change, message) => {
    const options = { replications: 10, controls: true, checkpoint: newPath() };
    await quietly(modelWith({}), options);
    await quietly(modelWith({}), options);
    await expectRefusal(options.checkpoint, modelWith(change), options, message);
  });

  it.each([
    ['a compiled', (run) => run, true],
    ['an uncompiled', (run) => run.bind(), false],
  ])('%s model whose unlisted helper changed', async (_, wrap, portable) => {
    const using = (helper) =>
      defineModel({
        name: 'm',
        streams: ['u'],
        run: wrap(({ streams }) => ({ value: helper(streams.u.uniform()) })),
      });
    const checkpoint = newPath();
    await quietly(using(half), { replications: 10, checkpoint });
    expect(await quietly(using(half), { replications: 20, checkpoint })).toMatchObject({ portable });
    await expectRefusal(checkpoint, using(third), {}, /code of model "m" has changed/);
  });

  const flip = (at) => (bytes) =>
    bytes.map((byte, index) => (index === (at + bytes.length) % bytes.length ? byte ^ 1 : byte));
  it.each([
    ['an empty file', () => '', /it is empty/],
    ['a foreign file', () => 'stock,profit\n8,1\n', /not a checkpoint/],
    ['a newer format', () => 'samedice checkpoint 3\n?', /format 3.*Upgrade Samedice/s],
    ['a file cut in its first line', (bytes) => bytes.subarray(0, 9), /damaged or cut short/],
    ['a file cut at its end', (bytes) => bytes.subarray(0, -8), /damaged or cut short/],
    ['a changed header', flip(40), /damaged/],
    ['a changed number', flip(-100), /damaged/],
  ])('%s', async (_, spoil, message) => {
    const checkpoint = newPath();
    fs.writeFileSync(checkpoint, spoil(fs.readFileSync(FIXTURE)));
    await expectRefusal(checkpoint, stall, STORED, message);
  });
});

it('reports a path that cannot be written before the run', async () => {
  const path = newPath();
  await expect(quietly(stall, { checkpoint: join(path, 'x'), replications: 1e12 })).rejects.toThrow(
    /folder does not exist/,
  );
  await expect(quietly(stall, { checkpoint: dirname(path), replications: 1e12 })).rejects.toThrow(
    /ordinary file/,
  );
});

it('keeps the last good save and the result when the disk fills', async () => {
  const checkpoint = newPath();
  await quietly(stall, { replications: 100, checkpoint });
  const before = fs.readFileSync(checkpoint);
  const { open } = fs.promises;
  const spy = vi.spyOn(fs.promises, 'open').mockImplementation(async (...args) => {
    const writeFile = () => Promise.reject(Object.assign(new Error(), { code: 'ENOSPC' }));
    return Object.assign(await open(...args), { writeFile });
  });
  onTestFinished(() => spy.mockRestore());
  const onNotice = vi.fn();
  const result = await simulate(stall, { replications: 5000, checkpoint, onNotice });
  expect(result).toEqual(await quietly(stall, { replications: 5000 }));
  expect(onNotice.mock.calls.flat().slice(1)).toEqual([
    expect.stringMatching(/disk is full.*of 100 replications, is kept\. The run goes on/),
    expect.stringMatching(/disk is full.*is kept\.$/),
  ]);
  expect([fs.readFileSync(checkpoint), beside(checkpoint)]).toEqual([before, ['run.checkpoint']]);
});

it('removes the drafts of killed runs, and no other file', async () => {
  const checkpoint = newPath();
  for (const ending of ['.0123abcd.partial', '.notes.partial', '2.0123abcd.partial'])
    fs.writeFileSync(checkpoint + ending, '');
  await quietly(stall, { checkpoint });
  expect(beside(checkpoint)).toEqual([
    'run.checkpoint',
    'run.checkpoint.notes.partial',
    'run.checkpoint2.0123abcd.partial',
  ]);
});

it('a statistic that format 1 has no place for is saved in format 2, and resumes', async () => {
  const die = defineModel({
    name: 'die',
    streams: ['u'],
    run: ({ streams }) => ({ net: streams.u.integer(-2, 3) }),
  });
  const options = { below: [0, -2], exceed: -1, quantiles: 0.5, histogram: true, samples: false };
  const checkpoint = newPath();
  await quietly(die, { ...options, replications: 77, checkpoint });
  expect(fs.readFileSync(checkpoint, 'latin1')).toMatch(/^samedice checkpoint 2\n/);
  const resumed = await quietly(die, { ...options, replications: 6000, checkpoint });
  const { samples, ...whole } = await quietly(die, { ...options, replications: 6000, samples: true });
  expect(resumed).toEqual(whole);
  const [loss, none] = resumed.policies[0].outputs.net.shortfall;
  expect(loss).toMatchObject({
    threshold: 0,
    probability: samples[0].outputs.net.filter((net) => net < 0).length / 6000,
  });
  expect([loss.low < 1 / 3, loss.high > 1 / 3, none.probability]).toEqual([true, true, 0]);
});

it.each([
  [undefined, 40],
  [16, 7],
])(
  'with checkpointEvery %s, 40 batches of a second each are saved %i times',
  async (checkpointEvery, expected) => {
    let now = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
    onTestFinished(() => clock.mockRestore());
    const checkpoint = newPath();
    const held = new Set();
    const look = () => fs.existsSync(checkpoint) && held.add(fs.readFileSync(checkpoint, 'latin1'));
    const js = { name: 'js', open: async (plan) => ({ ...(await jsBackend.open(plan)), maxBatch: 1 }) };
    function onProgress() {
      now += 1000;
      look();
    }
    const options = {
      replications: 40,
      backend: 'js',
      checkpoint,
      checkpointEvery,
      onProgress,
      onNotice() {},
    };
    await execute(runMethod, stall, options, { machine: machineWith(stall, { js }) });
    look();
    expect(held.size).toBe(expected);
  },
);
