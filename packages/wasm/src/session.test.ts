import { Worker } from 'node:worker_threads';
import type { Bail } from '@samedice/compiler';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { range } from './assembler/lanes.ts';
import { createWasmBackend } from './backend.ts';
import {
  batchOf,
  EMITTERS,
  expectAgreement,
  kernelPlan,
  runBatches,
  untimed,
} from './testing/kernel-plan.ts';
import { int, jump, kernelOf, label, loop } from './testing/kernel-writer.ts';
import { sharedPool } from './threads/pool.ts';

const words = { first: 0, count: 1 };
const batches = range(6).map((at) => batchOf(31, 32 * at));

/** Outputs a word, and bails for about one replication in 16 of each policy if told to. */
const sometimes = (bail?: Bail) =>
  kernelOf((w) => {
    const word = w.compute('i32', 'add', w.draw(words), w.policy());
    if (bail) w.check(w.compute('bool', 'lt', int(0), w.bits(word, 15)), bail);
    return [word, w.draw(words)];
  });

const endless = kernelOf((w) => {
  const head = label();
  return w.block(label('i32'), () => loop(head, [], () => jump(head)));
});

function errorOf(act: () => unknown): Error {
  try {
    act();
  } catch (error) {
    return error as Error;
  }
  return expect.unreachable();
}

describe.each(EMITTERS.flatMap((emitter) => [1, 3].map((threads) => ({ emitter, threads }))))(
  '$emitter code on $threads threads',
  ({ emitter, threads }) => {
    const tuning = { emitter, eagerWorkers: true };

    test('redoes an overflow without speculation, and without JavaScript', async () => {
      const plan = kernelPlan(sometimes(), { speculative: sometimes('overflow'), policyCount: 3 });
      expect(await runBatches(plan, batches, tuning, threads)).toEqual(batches.map(plan.expected));
      expect(plan.asked).toEqual([]);
    });

    test.each([true, false])(
      'takes a group that faults from JavaScript, and goes on (shared: %s)',
      async (shared) => {
        const plan = kernelPlan(sometimes(), { speculative: sometimes('fault'), policyCount: 3, shared });
        const results = await runBatches(plan, batches, tuning, threads);
        expect(results.map(({ finishedOnJs, ...rest }) => rest)).toEqual(batches.map(plan.expected));
        expect(results.reduce((sum, { finishedOnJs = 0 }) => sum + finishedOnJs, 0)).toBe(plan.asked.length);
        expect(plan.asked.length).toBeGreaterThan(0);
        expect(plan.asked.length).toBeLessThan(3 * 31 * batches.length * 0.6);
      },
    );

    test('reports the lowest replication that fails, and in it the first policy', async () => {
      for (const batch of batches.slice(0, 3)) {
        const plan = kernelPlan(sometimes('fault'), { policyCount: 5 });
        await expect(runBatches(plan, [batch], tuning, threads)).rejects.toThrow(
          errorOf(() => plan.expected(batch)),
        );
      }
    });

    test('runs an endless loop as JavaScript just once', async () => {
      const plan = kernelPlan(endless, { policyCount: 100, stepLimit: 10_000 });
      await expect(runBatches(plan, batches, tuning, threads)).rejects.toThrow(
        'too many steps in policy 0, replication 0',
      );
      expect(plan.asked).toEqual([[0, 0]]);
    });
  },
);

test('a replication may take exactly as many steps as the limit', async () => {
  const kernel = kernelOf((w) => [w.sum(int(9), (_, turn) => turn)]);
  await expectAgreement(kernelPlan(kernel, { stepLimit: 10 }), [batchOf(4)]);
  await expect(runBatches(kernelPlan(kernel, { stepLimit: 9 }), [batchOf(4)])).rejects.toThrow(
    'too many steps',
  );
});

test('a replication just past the end of a batch does not fail it', async () => {
  const plan = kernelPlan(sometimes('fault'));
  const failing = Number(
    errorOf(() => plan.expected(batchOf(1000, 100)))
      .message.split(' ')
      .at(-1),
  );
  await expectAgreement(plan, [batchOf(1, failing - 1)]);
});

test('closing stops workers in the middle of a batch', async () => {
  const plan = kernelPlan(endless, { stepLimit: 2 ** 52 });
  const session = await createWasmBackend({ eagerWorkers: true }).open(plan, {
    threads: 2,
    notify: expect.unreachable,
  });
  const results = Promise.allSettled(batches.map((batch) => session.run(batch).then(untimed)));
  await new Promise((resolve) => setTimeout(resolve, 200));
  await session.close();
  expect((await results).map(({ status }) => status)).toEqual(batches.map(() => 'rejected'));
});

describe('where workers die', () => {
  /** Ends a worker in place of sending it a request, whenever `kills` says so. */
  async function runKilling(kills) {
    const send = Worker.prototype.postMessage;
    const spy = vi.spyOn(Worker.prototype, 'postMessage').mockImplementation(function (request) {
      if (kills(request.args[0])) this.terminate();
      else send.call(this, request);
    });
    onTestFinished(() => spy.mockRestore());
    const plan = kernelPlan(sometimes());
    const notify = vi.fn();
    const session = await createWasmBackend({ eagerWorkers: true }).open(plan, { threads: 2, notify });
    const results = await Promise.all(
      batches.map((batch) =>
        session
          .run(batch)
          .then(untimed)
          .catch((error) => error),
      ),
    );
    await session.close();
    return { results, expected: batches.map((batch) => plan.expected(batch)), notify };
  }

  test('their batches are run again, with one notice', async () => {
    const victims = new Set([0, 32, 128]);
    const { results, expected, notify } = await runKilling((first) => victims.delete(first));
    expect(victims.size).toBe(0);
    expect(results).toEqual(expected);
    expect(notify.mock.calls).toEqual([[expect.stringContaining('A worker thread died')]]);
  });

  test('a batch that kills every worker fails, and the others do not', async () => {
    const { results, expected } = await runKilling((first) => first === 64);
    expect(results[2].message).toMatch(/^3 worker threads in a row died while running replications 64 to 94/);
    expect(results.toSpliced(2, 1)).toEqual(expected.toSpliced(2, 1));
  });
});

describe('where workers cannot start', () => {
  async function noticesFrom(eagerWorkers: boolean): Promise<string[]> {
    await sharedPool.rest();
    const spy = vi.spyOn(process, 'getBuiltinModule').mockReturnValue(undefined as never);
    onTestFinished(() => spy.mockRestore());
    const notices: string[] = [];
    const plan = kernelPlan(sometimes());
    const session = await createWasmBackend({ eagerWorkers }).open(plan, {
      threads: 2,
      notify: (text) => notices.push(text),
    });
    expect(await session.run(batchOf(1)).then(untimed)).toEqual(plan.expected(batchOf(1)));
    await session.close();
    return notices;
  }

  test('the calling thread does the work, and says so', async () => {
    expect(await noticesFrom(true)).toEqual([expect.stringContaining('Running on one thread')]);
  });

  test('a short run never finds out', async () => {
    expect(await noticesFrom(false)).toEqual([]);
  });
});

test('a model too large for memory is refused with advice', async () => {
  const kernel = kernelOf((w) => [w.load({ type: 'f64', size: 2 ** 28 }, int(0))]);
  await expect(runBatches(kernelPlan(kernel), [])).rejects.toThrow(/more than 2 GiB.*--backend js/);
});
