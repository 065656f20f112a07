import { distributions } from '@samedice/rng/distributions';
import type { ExperimentPlan } from '@samedice/sim';
import { Descent } from './descent.ts';
import { Evolution, type SearchSettings, tellIfStarved } from './evolution.ts';
import { calibrate, finalistsOf, isCoarse, race } from './finish.ts';
import { distinct, type Searching, Track } from './heat.ts';
import type { SearchSpace } from './search-space.ts';

/** Of the budget: the last estimate, the choice of the winner before it, and the evolution on a tight and on an ample budget. */
const SHARES = {
  free: { final: 0.1, finish: 0.04, tight: 0.25, ample: 0.45 },
  constrained: { final: 0.25, finish: 0.28, tight: 0.1, ample: 0.22 },
};
/** Groups for each field. */
const AMPLE = 20_000;
/** The first limit on a field's move lies between these shares of its range. */
const FIRST_LIMIT = { least: 0.04, most: 0.2 };
/** A policy is run for enough groups to expect so many values in a tail, and a ratio for at least so many. */
const IN_TAIL = 5;
const FOR_RATIO = 8;

/** The fewest groups from which the objective and the constraints mean something. */
function leastGroups({ goals, options }: Pick<ExperimentPlan, 'goals' | 'options'>): number {
  const judged = [...goals.objectives, ...goals.constraints].map(({ output }) =>
    goals.measures.find(({ name }) => name === output),
  );
  const needs = judged.map((measure) =>
    measure && 'level' in measure
      ? IN_TAIL / Math.min(measure.level, 1 - measure.level) / options.groupSize
      : measure
        ? FOR_RATIO
        : 1,
  );
  return Math.ceil(Math.max(1, ...needs));
}

/** The whole search `gradient`: an evolution to find the region, a descent within it, and a finish. Frozen. */
export function* searchByGradient(
  space: SearchSpace,
  plan: Pick<ExperimentPlan, 'goals' | 'options'>,
  settings: SearchSettings,
): Searching<void> {
  const { budget, groupSize, seed, notify } = settings;
  const { constraints } = plan.goals;
  const groups = Math.floor(budget / groupSize);
  const shares = SHARES[constraints.length > 0 ? 'constrained' : 'free'];
  const exploringShare =
    shares.tight + (shares.ample - shares.tight) * Math.min(1, groups / space.axes.length / AMPLE);
  const [confirming, finishingGroups, exploring] = [shares.final, shares.finish, exploringShare].map(
    (share) => Math.floor(share * groups),
  );
  const least = leastGroups(plan);
  const track = new Track(groupSize, confirming * groupSize);
  const scales = constraints.map(({ bound }) => Math.abs(bound) || 1);

  const unit = Math.max(1, Math.min(least, Math.floor(exploring / 32)));
  const evolution = new Evolution(space, track, scales, unit);
  const [leader] = yield* evolution.explore(seed, space.starts, Math.floor(exploring / unit));
  tellIfStarved(space, notify);
  const limits = evolution.distribution.spreads.map((spread) =>
    Math.min(FIRST_LIMIT.most, Math.max(FIRST_LIMIT.least, spread)),
  );
  const descent = new Descent(space, track, leader, limits, constraints.length > 0);
  const allowance = groups - confirming - finishingGroups - exploring;
  const reached = yield* descent.run(allowance, Math.max(2, least));

  const clearance = -distributions.normal.quantile(
    (1 - plan.options.confidence) / Math.max(1, constraints.length),
    0,
    1,
  );
  const finishing = { space, track, scales, confirming, clearance };
  const { model } = reached;
  const calibrates = model && constraints.length > 0 && !space.axes.every(isCoarse);
  const racing = calibrates
    ? space.axes.some(isCoarse)
      ? Math.floor(finishingGroups / 2)
      : 0
    : finishingGroups;
  const finalists = finalistsOf(finishing, reached, finishingGroups);
  let winner = yield* race(
    finishing,
    distinct([...finalists.slice(0, 2), leader, ...finalists]),
    racing,
    least,
  );
  if (calibrates)
    winner = yield* calibrate(finishing, { ...reached, model }, winner, finishingGroups - racing);
  yield { candidates: [winner], done: 0, replications: confirming * groupSize, isFinal: true };
}
