import { simulate } from '@samedice/library';
import { expect, it } from 'vitest';
import { productionLine } from './production-line.ts';

/** The line with no breakdowns, by the recursion for blocking after service: `left[machine][part]` is when the part leaves it. */
function byRecursion({ params: { warmUp, minutes }, policy, streams }) {
  const [begun, left] = [0, 1].map(() => [[], [], []]);
  for (let part = 0; (left[2].at(-1) ?? 0) < warmUp + minutes; part++) {
    for (const at of [0, 1, 2]) {
      begun[at][part] = Math.max(left[at][part - 1] ?? 0, left[at - 1]?.[part] ?? 0);
      const done = begun[at][part] + streams.work[at].at(part).uniform(0.5, 1.5);
      left[at][part] = Math.max(done, begun[at + 1]?.[part - policy.buffers[at]] ?? 0);
    }
  }
  const count = left[2].filter((time) => time >= warmUp && time < warmUp + minutes).length;
  return { profit: 0, perHour: (60 * count) / minutes };
}

it('without breakdowns makes as many parts as the recursion does, in every replication', async () => {
  const options = {
    params: { meanUptime: 1e12 },
    grid: 'buffers=[1,1]|[4,2]',
    replications: 20,
    backend: 'js',
    onNotice() {},
  };
  const figuresOf = async (model) =>
    (await simulate(model, options)).policies.map(({ outputs }) => outputs.perHour);
  expect(await figuresOf(productionLine)).toEqual(
    await figuresOf({ ...productionLine, run: byRecursion.bind() }),
  );
});
