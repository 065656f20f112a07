import { portable } from '@samedice/rng/portable';
import { newGauge, newTally } from '../collectors.ts';
import { badArgument, checkCount, checkNames } from '../mistakes.ts';
import { follow, type Periodic, perPeriod } from '../periods.ts';
import { newChore } from '../tasks.ts';
import { newPlace } from '../watch.ts';
import { breakDown, checkFate, followRoster, setCapacity } from './capacity.ts';
import { acquire, type ResourceState, use } from './claims.ts';
import { shareOut } from './share-out.ts';
import type { Resource, ResourceOptions } from './types.ts';

export const newResource = /* @__PURE__ */ portable(
  (env: Periodic, options: ResourceOptions): Resource => {
    const call = 'resource(options)';
    const {
      capacity: roster = 1,
      shift,
      repeat = false,
      whenReduced = 'finish',
      preempt,
      queueLimit = Infinity,
      breakdowns,
      name,
      ...others
    } = options;
    checkNames(
      env,
      call,
      options,
      others,
      'capacity, shift, repeat, whenReduced, preempt, queueLimit, breakdowns and name',
    );
    const capacity = typeof roster === 'object' ? roster[0] : roster;
    checkCount(env, call, 'a capacity', capacity, 0);
    checkCount(env, call, 'a queueLimit', queueLimit, 0);
    checkFate(env, 'whenReduced', whenReduced);
    if (preempt !== undefined && preempt !== 'resume' && preempt !== 'restart')
      throw badArgument(env, call, "'resume' or 'restart' as preempt", preempt);
    if (shift !== undefined && typeof roster !== 'object')
      throw badArgument(
        env,
        call,
        'a capacity for each shift',
        roster,
        'Give a list, as in { capacity: [2, 4, 3], shift: 480 }.',
      );

    const counts = { served: 0, gaveUp: 0, turnedAway: 0, preemptions: 0 };
    const waits = newTally(env);
    const queueLength = newGauge(env, 0);
    const busy = newGauge(env, 0);
    const onDuty = newGauge(env, capacity);
    const down = breakdowns === undefined ? undefined : newGauge(env, 0);
    const servedSeries = follow(env, () => counts.served);
    const lostSeries = follow(env, () => counts.gaveUp + counts.turnedAway);
    const share = (): void => shareOut(made);
    const made: ResourceState & Resource = {
      env,
      place: newPlace(env, 'resource', name),
      preempt,
      whenReduced,
      queueLimit,
      capacity,
      broken: 0,
      inUse: 0,
      queued: 0,
      extras: 0,
      line: { first: null, last: null },
      heap: null,
      leavers: null,
      holders: { first: null, last: null },
      surplus: 'finish',
      chores: { atOnce: newChore(env, share), soon: newChore(env, share) },
      waits,
      queueLength,
      busy,
      onDuty,
      counts,
      acquire,
      use,
      setCapacity,
      utilization: () => busy.integral() / onDuty.integral(),
      downtime: () => (down === undefined ? 0 : down.mean()),
      served: () => counts.served,
      lost: () => counts.gaveUp + counts.turnedAway,
      gaveUp: () => counts.gaveUp,
      turnedAway: () => counts.turnedAway,
      preemptions: () => counts.preemptions,
      byPeriod: () => ({
        wait: waits.byPeriod(),
        queueLength: queueLength.byPeriod(),
        utilization: perPeriod(env, busy.areas, onDuty.areas),
        served: perPeriod(env, servedSeries),
        lost: perPeriod(env, lostSeries),
      }),
    };
    if (typeof roster === 'object') followRoster(made, roster, shift, repeat);
    if (breakdowns !== undefined && down !== undefined) breakDown(made, breakdowns, down);
    return made;
  },
  () => ({
    newPlace,
    newGauge,
    newTally,
    checkCount,
    checkNames,
    follow,
    perPeriod,
    newChore,
    breakDown,
    checkFate,
    followRoster,
    setCapacity,
    acquire,
    use,
    shareOut,
  }),
);
