import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { execute, runMethod } from '@samedice/engine';
import { machineWith } from '@samedice/engine/testing';
import { jsBackend } from '@samedice/sim/backend';
import { fileWith } from '@samedice/testkit/files';
import { describe, expect, it, vi } from 'vitest';
import { influenceMethod } from './influence/influence.ts';
import { optimizeMethod } from './optimize/optimize.ts';
import { selectMethod } from './select/select.ts';
import { selectionVerdict } from './select/verdict.ts';
import { sensitivityMethod } from './sensitivity/sensitivity.ts';
import { QUESTIONS, stall, withoutCircumstances } from './testing/shop.ts';

const newPath = () => join(dirname(fileWith('')), 'saved.checkpoint');
const bounded = { subjectTo: ['profit/demand>=0.9', 'P(profit<0)<=0.21'] };
const CASES = [
  ...[selectMethod, optimizeMethod, sensitivityMethod].flatMap((method) =>
    ['crn', 'antithetic'].map((sampling) => [method.name, { sampling }, method]),
  ),
  ['select', { ...bounded, tolerance: 0.03, sampling: 'antithetic' }, selectMethod],
  ['optimize', bounded, optimizeMethod],
  ['influence', { uncertain: 'price=uniform(2,4)', replications: 256 }, influenceMethod],
];

/** Cancels after so many batches of one replication each, which may end inside a pair. */
async function cancelledAfter(batches, method, options) {
  const controller = new AbortController();
  const js = { name: 'js', open: async (plan) => ({ ...(await jsBackend.open(plan)), maxBatch: 1 }) };
  const seen = { batches: 0, partial: undefined };
  const listeners = {
    backend: 'js',
    signal: controller.signal,
    onNotice() {},
    onProgress: () => ++seen.batches === batches && controller.abort(),
    onPartial: (partial) => Object.assign(seen, { partial }),
  };
  const whole = await execute(
    method,
    stall,
    { ...options, ...listeners },
    { machine: machineWith(stall, { js }) },
  ).catch((error) => {
    expect(error.name).toBe('AbortError');
  });
  return { whole, partial: seen.partial };
}

describe.each(CASES)('%s with %j', (name, more, method) => {
  const options = { ...QUESTIONS[name], ...more };
  const quietly = (others?) => execute(method, stall, { ...options, onNotice() {}, ...others });

  it('gives the same answer and digest however often it is cancelled', async () => {
    const checkpoint = newPath();
    let outcome = {};
    let stops = 0;
    for (let batches = 7; !outcome.whole; batches = 2 * batches + 1, stops++)
      outcome = await cancelledAfter(batches, method, { ...options, checkpoint });
    expect(stops).toBeGreaterThan(3);
    const expected = withoutCircumstances(await quietly());
    expect(withoutCircumstances(outcome.whole)).toEqual(expected);

    const onNotice = vi.fn();
    const onProgress = vi.fn();
    expect(withoutCircumstances(await quietly({ checkpoint, onNotice, onProgress }))).toEqual(expected);
    expect(onNotice.mock.calls[0][0]).toContain('holds the finished run');
    expect(onProgress).not.toHaveBeenCalled();
  });

  it('tells what it knows when it is cancelled, and claims no more', async () => {
    const { partial } = await cancelledAfter(121, method, options);
    expect(partial).toMatchObject({ partial: true, method: name });
    expect(partial.totalReplications).toBeLessThan((await quietly()).totalReplications);
    if (name === 'select')
      expect(selectionVerdict(partial)).toMatch(
        /^Not decided: it was cancelled.*(no guarantee|none is known)/,
      );
    if (name === 'optimize')
      expect(partial.best).toMatchObject({ replications: 0, policy: partial.rounds.at(-1).leader });
    if (name !== 'sensitivity') return;
    const { derivatives, digest } = await quietly({ replications: partial.replications });
    expect(partial).toMatchObject({ derivatives, digest });
  });

  it('has a digest that follows the seed', async () => {
    expect((await quietly({ seed: 1 })).digest).not.toBe((await quietly({ seed: 2 })).digest);
  });
});

it.each([
  [selectMethod, { delta: 0.4 }, 'delta: was 0.5, is now 0.4'],
  [selectMethod, { confidence: 0.99 }, 'confidence: was 0.95'],
  [selectMethod, { minimize: 'profit' }, 'objective: was'],
  [selectMethod, { grid: 'stock=40:80:10' }, 'grid: was'],
  [optimizeMethod, { budget: 4000 }, 'budget: was 3000, is now 4000'],
  [optimizeMethod, { params: { price: 4 } }, 'param price: was 3, is now 4'],
  [sensitivityMethod, { vary: ['price'] }, 'vary: was not given'],
])('a checkpoint of another question is refused and left as it is (%#)', async (method, change, reason) => {
  const options = { ...QUESTIONS[method.name], checkpoint: newPath(), onNotice() {} };
  await execute(method, stall, options);
  const before = readFileSync(options.checkpoint);
  await expect(execute(method, stall, { ...options, ...change })).rejects.toThrow(reason);
  await expect(execute(runMethod, stall, { checkpoint: options.checkpoint })).rejects.toThrow(
    `it is of ${method.name}, not of run`,
  );
  expect(readFileSync(options.checkpoint)).toEqual(before);
});
