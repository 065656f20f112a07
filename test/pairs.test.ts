import { join } from 'node:path';
import { available } from '@samedice/testkit';
import { hasRedis, startRedis } from '@samedice/testkit/redis';
import { softwareAdapterEnv } from '@samedice/testkit/software-adapter';
import { expect, it, onTestFinished } from 'vitest';
import { startWorker, stop } from './testing/cluster.ts';
import { folderWith, json, root, startNode } from './testing/command.ts';

const cwd = join(root, 'test/testing/pairs');
const env = softwareAdapterEnv();
const { checks } = await json('doctor', { env });
const hasAdapter = available(checks.find(({ status }) => status === 'absent')?.detail);

const ESTIMATES = ['controls', 'precision', 'pairs', 'risk', 'samples'];
const QUESTIONS = ['constraint', 'sweep'];
const BACKENDS = { threads: 'js', wasm: 'wasm', gpu: 'gpu', cluster: 'cluster' };
/** As docs/decisions.md lists them. */
const REFUSED = {
  run: [],
  select: ['sobol', 'sweep', ...ESTIMATES],
  optimize: ['independent', 'sobol', 'precision', 'pairs', 'samples', 'sweep'],
  influence: ['independent', 'antithetic', 'sobol', ...ESTIMATES, ...QUESTIONS],
  sensitivity: ['independent', ...ESTIMATES, ...QUESTIONS],
  diagnose: ['independent', 'antithetic', 'sobol', ...ESTIMATES, ...QUESTIONS, 'checkpoint'],
  replay: [...ESTIMATES, ...QUESTIONS, 'checkpoint', ...Object.keys(BACKENDS)],
  warmup: ['antithetic', 'sobol', ...ESTIMATES, ...QUESTIONS, 'checkpoint'],
};
const CONFLICTS = [
  'controls pairs',
  'precision pairs',
  'pairs constraint',
  'independent uncertain',
  'samples checkpoint',
  'lab wasm',
  'lab gpu',
  'lab cluster',
];
/** These change no number. */
const CIRCUMSTANCES = ['samples', 'checkpoint', ...Object.keys(BACKENDS)];

it.skipIf(!hasRedis() || !hasAdapter)(
  'every pair of features works with every method, or is refused with a reason',
  async () => {
    const redis = await startRedis();
    const worker = await startWorker(`stall.mjs series.mjs --redis ${redis.url}`, { cwd });
    onTestFinished(() => stop(worker).then(() => redis.stop()));
    const { status, stdout, stderr } = await startNode(['try-pairs.mjs', folderWith({}), redis.url], {
      cwd,
      env,
      timeout: 400_000,
    }).finished;
    expect(status, stderr).toBe(0);

    const outcomes = JSON.parse(stdout);
    const digests = new Map(
      outcomes.map(({ method, features, digest }) => [[method, ...features].join(), digest]),
    );
    expect(outcomes.length).toBeGreaterThan(600);
    for (const { method, features, ...outcome } of outcomes) {
      const isRefused =
        features.some((one) => REFUSED[method].includes(one)) || CONFLICTS.includes(features.join(' '));
      const backend = features.map((one) => BACKENDS[one]).find(Boolean);
      const plain = [method, ...features.filter((one) => !CIRCUMSTANCES.includes(one))].join();
      expect.soft(outcome, `${method} with ${features}`).toMatchObject(
        isRefused
          ? {
              refused: expect.stringMatching(
                /^InputError: (.*[Cc]annot .*(: |, which ).{20}|.* runs on js alone)/,
              ),
            }
          : {
              ...((features.length < 2 || outcome.wasStored !== false) && { sound: true }),
              digest: digests.get(plain),
              ...(backend && { backend }),
            },
      );
    }
  },
  420_000,
);
