import { InputError } from '@samedice/base';
import { defineModel } from '@samedice/sim';
import { firstValueFrom, lastValueFrom, toArray } from 'rxjs';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { simulate } from './simulate.ts';
import { simulate$ } from './simulate-observable.ts';
import { clinic, shop } from './testing/models.ts';

afterEach(() => vi.restoreAllMocks());

describe('a model outside the compiled language', () => {
  it('runs on js, and auto says why once', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    await simulate(clinic);
    expect(await simulate(clinic)).toMatchObject({ backend: 'js', portable: false });
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/"clinic" cannot be compiled.*BigInt/)]]);
  });

  it('runs without a word if js is asked for', async () => {
    const onNotice = vi.fn();
    await simulate(clinic, { backend: 'js', onNotice });
    expect(onNotice).not.toHaveBeenCalled();
  });

  it.each([
    ['gpu', 'on the GPU'],
    ['wasm', 'as WebAssembly'],
  ])('is refused by %s with the place, the cause and the fix', async (backend, where) => {
    const { message } = await simulate(clinic, { backend }).catch((error) => error);
    expect(message.split('\n')).toEqual([
      expect.stringMatching(`^Model "clinic" cannot run ${where}: \`BigInt`),
      expect.stringMatching(/\d+ \|.*waiting\.push\(BigInt\(1\)\)/),
      expect.stringMatching(/\| +\^$/),
      expect.stringMatching(/, or run with --backend js\.$/),
    ]);
  });
});

it.each(['auto', 'js', 'wasm'])('a model that calls Math.random is refused by %s', async (backend) => {
  const model = defineModel({ name: 'loose', run: () => ({ x: Math.random() }) });
  await expect(simulate(model, { backend })).rejects.toThrow(/"loose" cannot be run.*Math\.random/);
});

it('an infinite output earns a notice', async () => {
  const model = defineModel({
    name: 'ratio',
    streams: ['die'],
    run: ({ streams }) => ({ ratio: 1 / streams.die.integer(0, 5) }),
  });
  const onNotice = vi.fn();
  const { ratio } = (await simulate(model, { onNotice })).policies[0].outputs;
  expect(ratio).toMatchObject({ min: 0.2, max: Infinity, variance: null });
  expect(onNotice.mock.calls).toEqual([
    [expect.stringContaining(`is infinite in replication ${ratio.maxAt},`)],
  ]);
});

it('bad input rejects, and does not throw', async () => {
  await expect(simulate({ name: 'x' })).rejects.toThrow(/made by defineModel/);
  await expect(simulate(shop, null)).rejects.toThrow(InputError);
  await expect(firstValueFrom(simulate$(shop, { replications: 0 }))).rejects.toThrow(InputError);
});

describe('simulate$', () => {
  it('gives running results, and then the result of simulate', async () => {
    const options = { grid: 'level=50:52', replications: 5000, backend: 'js', samples: true };
    const results = await lastValueFrom(simulate$(shop, options).pipe(toArray()));
    expect(results.at(-1)).toEqual(await simulate(shop, options));
    const [early] = results;
    expect(early.replications).toBeLessThan(early.experiment.replications);
    expect(early.digest).toBe(
      (await simulate(shop, { ...options, replications: early.replications })).digest,
    );
  });

  it('stops running when unsubscribed', async () => {
    const calls = vi.fn(() => ({ x: 1 }));
    const model = defineModel({ name: 'counted', run: () => calls() });
    await firstValueFrom(simulate$(model, { replications: 1e12, backend: 'js' }));
    const before = calls.mock.calls.length;
    await new Promise((resolve) => setTimeout(resolve, 50));
    expect(calls.mock.calls.length).toBe(before);
  });

  it('fails with the reason of an aborted signal', async () => {
    const controller = new AbortController();
    const failed = new Promise((error) => {
      const options = { replications: 1e12, signal: controller.signal };
      simulate$(shop, options).subscribe({ next: () => controller.abort('enough'), error });
    });
    expect(await failed).toBe('enough');
  });
});
