import { expect, it } from 'vitest';
import { UnsupportedError } from './api.ts';
import { harness } from './testing/harness.ts';
import { randomObjects, runOf } from './testing/random-objects.ts';
import { RANDOM_PARAMS, RANDOM_POLICIES } from './testing/random-program.ts';
import { shrink } from './testing/shrink.ts';

// SAMEDICE_SEEDS=1000:6000 runs another range.
const [first, end] = (process.env.SAMEDICE_SEEDS ?? '0:16').split(':').map(Number);

/** What goes wrong with a program that runs without error when it is called, if anything does. */
function faultOf(source, seed) {
  let [run, expected] = [];
  const options = { params: RANDOM_PARAMS, policies: RANDOM_POLICIES };
  const spots = [0, 1, 2, 3, 4, 5].map((replication) => [replication % RANDOM_POLICIES.length, replication]);
  try {
    run = runOf(source);
    const plain = harness(() => ({ x: 0 }), options);
    expected = spots.map((spot) => String(plain.direct(...spot, run)));
  } catch {
    return undefined;
  }
  try {
    const model = harness(run, options);
    for (const [at, spot] of spots.entries()) {
      if (String(model.checked(...spot)) !== expected[at]) return 'js differs';
      // With little room, the collector runs all the time.
      const result = model.kernel(...spot, { collectsOften: seed % 2 === 1 });
      if (String(result) !== expected[at])
        return Array.isArray(result) ? 'the kernel differs' : `the kernel gives up: ${result}`;
    }
  } catch (error) {
    return error instanceof UnsupportedError
      ? `refused: ${error.reason.replace(/^`.*` /, '')}`
      : error.message.split('\n')[0].replace(/`.*`|\d+/g, '');
  }
  return undefined;
}

it.each(Array.from({ length: end - first }, (_, at) => first + at))(
  'random program with objects %i means what it does when called',
  async (seed) => {
    const { source } = randomObjects(seed);
    const fault = faultOf(source, seed);
    const shrunk = fault && (await shrink(source, (smaller) => faultOf(smaller, seed) === fault));
    expect(fault, shrunk).toBeUndefined();
  },
  120_000,
);
