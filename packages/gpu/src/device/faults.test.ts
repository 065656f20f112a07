import { createPlan, runPlan } from '@samedice/sim';
import { runBatchOnJs } from '@samedice/sim/backend';
import { describe, expect, test, vi } from 'vitest';
import { backendOn, gpuBackend } from '../gpu-backend.ts';
import { miscompilingGpu } from '../testing/miscompiling-gpu.ts';
import { stall } from '../testing/models.ts';
import { hasGpu } from '../testing/require-gpu.ts';
import { DeviceArray, MAX_ARRAY_WORDS } from './device-array.ts';
import { sharedGpu } from './gpu.ts';

const plan = () => createPlan(stall, { policies: [{ stock: 8 }, { stock: 9 }], replications: 100 });

async function runMiscompiled(right, wrong) {
  return runPlan(
    plan(),
    backendOn(() => miscompilingGpu(right, wrong)),
  );
}

describe.runIf(await hasGpu())('a faulty device stops the run and is named', () => {
  test.each([
    ['rounds ties down', 'min(significand.x & 0x400u, 1u)', '0u', /failed its self-test: add\(/],
    ['steps a generator wrongly', 'x - y + select', 'y - x + select', /failed its self-test: mrg32k3a gave/],
    ['loses part of a digest', 'left.digest + right.digest', 'left.digest', /failed its self-test: a digest/],
    [
      'gets one bit of a model wrong',
      '+ offset] = value;',
      '+ offset] = value ^ F64(1u, 0u);',
      /failed a spot check: in replication 0/,
    ],
    [
      'skips an invocation',
      'id.x < job.item_count',
      'id.x + 1u < job.item_count',
      /skipped part of a dispatch/,
    ],
    ['rejects a shader', 'fn replicate', 'fn replicate_', /could not compile a shader: .*replicate/s],
  ])('when it %s', async (_, right, wrong, message) => {
    const error = await runMiscompiled(right, wrong).catch((thrown) => thrown);
    expect(error).toMatchObject({ name: 'GpuError', message: expect.stringMatching(message) });
    expect(error.message).toContain((await sharedGpu()).adapter.name);
  });

  test('when it cannot make a buffer', async () => {
    const array = new DeviceArray(64 * MAX_ARRAY_WORDS);
    await expect((await sharedGpu()).submit([], [{ array, words: 1 }])).rejects.toThrow(/failed: .*size/is);
  });
});

describe.runIf(await hasGpu())('a lost device has its batches run again', () => {
  const batches = [0, 64].map((first) => ({ first, count: 64, keepOutputs: true }));

  /** Loses the device before each of some rounds of two batches. Gives the notices and the counts from the CPU. */
  async function runLosing(backend, rounds) {
    const notices = [];
    const session = await backend.open(plan(), { threads: 1, notify: (text) => notices.push(text) });
    const onCpu = [];
    for (let round = 0; round < rounds; round++) {
      (await sharedGpu()).destroy();
      const results = await Promise.all(batches.map((batch) => session.run(batch)));
      results.forEach((result, at) => {
        const { nodes, digest, outputs } = runBatchOnJs(plan(), batches[at]);
        expect(result).toMatchObject({ nodes, digest, outputs });
      });
      onCpu.push(results[0].recomputedOnCpu + results[1].recomputedOnCpu);
    }
    await session.close();
    return { notices, onCpu };
  }

  test('on a new device, and on the CPU once that keeps happening', { timeout: 120_000 }, async () => {
    const { name } = (await sharedGpu()).adapter;
    const { notices, onCpu } = await runLosing(gpuBackend, 3);
    expect(onCpu).toEqual([0, 0, 256]);
    expect(notices).toEqual([
      expect.stringMatching(/lost its device.*new device/),
      expect.stringMatching(/on the CPU/),
    ]);
    expect(notices[0]).toContain(name);
  });

  test('on the CPU, in pieces that fit it, if there is no other device', { timeout: 120_000 }, async () => {
    const connect = vi.fn().mockImplementationOnce(sharedGpu).mockRejectedValue(new Error('unplugged'));
    const sizes = new Set();
    const run = async (batch) => {
      sizes.add(batch.count);
      return runBatchOnJs(plan(), batch);
    };
    const cpu = { open: async () => ({ concurrency: 1, minBatch: 1, maxBatch: 16, run, async close() {} }) };
    expect(await runLosing(backendOn(connect, cpu), 1)).toEqual({
      notices: [expect.stringMatching(/lost its device.*on the CPU/)],
      onCpu: [256],
    });
    expect([...sizes]).toEqual([16]);
  });

  test('but not on js, if the run is cancelled while the CPU is opened', { timeout: 120_000 }, async () => {
    const connect = vi.fn().mockImplementationOnce(sharedGpu).mockRejectedValue(new Error('unplugged'));
    const controller = new AbortController();
    async function open() {
      controller.abort();
      throw controller.signal.reason;
    }
    const { signal } = controller;
    const session = await backendOn(connect, { open }).open(plan(), { threads: 1, notify() {}, signal });
    (await sharedGpu()).destroy();
    await expect(session.run(batches[0])).rejects.toMatchObject({ name: 'AbortError' });
  });
});
