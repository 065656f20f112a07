import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { available } from '@samedice/testkit';
import { pythonWith } from '@samedice/testkit/python';
import { expect, it } from 'vitest';
import { defineModel, StreamCreator, simulate } from './index.ts';
import { EVERY, playScenario, SHARED, TIED, writeScenario } from './testing/scenarios.ts';

const python = pythonWith('from simpy import Environment');
const hasSimPy = available(
  python ? undefined : 'SimPy is missing: install the package python3-simpy3, or set PYTHON.',
);
const COUNT = Number(process.env.SAMEDICE_SCENARIOS ?? 400);

it.runIf(hasSimPy).each([
  ['that tie', TIED, true],
  ['that differ', SHARED, false],
])('scenarios with times %s have the same events as in SimPy', (_, kinds, ties) => {
  const random = new StreamCreator({ seed: 14 }).stream(0);
  const scenarios = Array.from({ length: COUNT }, () => writeScenario(random, kinds, ties));
  const script = fileURLToPath(new URL('testing/scenarios.py', import.meta.url));
  const printed = execFileSync(python, [script], { input: JSON.stringify(scenarios), maxBuffer: 2 ** 30 });
  const expected = JSON.parse(String(printed));
  expect(expected.flat(2).length).toBeGreaterThan(30 * COUNT);
  const differing = scenarios.filter(
    (scripts, at) => String(playScenario(scripts, false).logs) !== String(expected[at]),
  );
  const [shortest] = differing.toSorted((a, b) => JSON.stringify(a).length - JSON.stringify(b).length);
  const shown =
    shortest &&
    JSON.stringify([shortest, playScenario(shortest, false).logs, expected[scenarios.indexOf(shortest)]]);
  expect(differing.length, shown).toBe(0);
});

it('scenarios with every feature give on wasm what they give when run directly', async () => {
  const run = ({ streams }) => {
    const { logs, resources } = playScenario(
      writeScenario(streams.script, EVERY, streams.script.bernoulli(0.7)),
      true,
    );
    return {
      hash: logs.flat().reduce((hash, value) => (hash * 1.7 + value) % 1000, 0),
      held: resources.reduce((sum, { inUse, queued }) => sum + inUse + queued, 0),
      figures: resources.map(
        (one) =>
          one.utilization() + one.lost() + one.byPeriod().queueLength[1] + (one.waits.quantile(0.7) || 0),
      ),
    };
  };
  const ran = (fn, backend) =>
    simulate(defineModel({ name: 'scenarios', streams: ['script'], run: fn }), {
      backend,
      replications: 5 * COUNT,
      threads: 1,
      onNotice() {},
    });
  // A bound function has no source to read, so it runs untouched.
  const { digest, policies } = await ran(run.bind(), 'js');
  expect(policies[0].outputs.held.max).toBe(0);
  expect(await ran(run, 'wasm')).toMatchObject({ digest, finishedOnJs: 0 });
}, 240_000);
