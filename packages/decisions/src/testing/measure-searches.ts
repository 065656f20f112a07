// Prints how near each search ends to the best. Arguments: `testbed` or `tuning`, the number of seeds, and a search.

import { optimize } from '../methods.ts';
import type { ConstrainedOptimum, OptimizeOptions } from '../optimize/optimum.ts';
import { winnerOf } from '../optimize/verdict.ts';
import { type Problem, TUNING } from './search-problems.ts';
import { activityNetwork, facilitySizing, newsvendor } from './testbed.ts';

const TESTBED: Readonly<Record<string, () => Problem>> = {
  'newsvendor, 0 to 1': newsvendor,
  'newsvendor, 0 to 10': () => newsvendor(10),
  'activity network, 0.01 to 10': activityNetwork,
  'activity network, 0.01 to 100': () => activityNetwork(100),
  'facility sizing, 0 to 300': facilitySizing,
  'facility sizing, 100 to 500': () => facilitySizing(100, 500),
};

const [which = 'testbed', seeds = '20', search] = process.argv.slice(2);
for (const [name, make] of Object.entries(which === 'testbed' ? TESTBED : TUNING)) {
  const { model, options, loss } = make();
  if (search === 'evolution' && (model.subjectTo ?? options.total ?? model.minimize?.includes('('))) continue;
  const losses: number[] = [];
  let [unconfirmed, misled] = [0, 0];
  for (let seed = 1; seed <= Number(seeds); seed++) {
    const all = { ...options, seed, search: search as OptimizeOptions['search'], onNotice(): void {} };
    const { policy, feasibility = 'feasible' } = winnerOf((await optimize(model, all)) as ConstrainedOptimum);
    losses.push(loss((policy as { x: number[] }).x));
    unconfirmed += Number(feasibility !== 'feasible');
    misled += Number(feasibility === 'feasible' && losses.at(-1) === Infinity);
  }
  losses.sort((a, b) => a - b);
  const within = (share: number): number => losses.filter((each) => each <= share).length;
  const median = (100 * losses[losses.length >> 1]).toFixed(2);
  console.log(
    `${name}: median loss ${median}%, within 2% ${within(0.02)}, within 3% ${within(0.03)}, ` +
      `infeasible ${losses.length - within(Number.MAX_VALUE)}, unconfirmed ${unconfirmed}, wrongly confirmed ${misled}`,
  );
}
