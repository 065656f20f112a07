// Every expected time is worked out by hand from docs/processes.md.
import { StreamCreator } from '@samedice/rng';
import { describe, expect, it } from 'vitest';
import { story } from '../testing/story.ts';
import { takeBlocked } from './watch.ts';

describe('processes', () => {
  it('at one time go by priority, and a new one goes first', () => {
    const { told } = story(({ env, at, say }) => {
      const child = function* () {
        say('child');
        yield* env.wait(0);
      };
      at(0, 'late', () => env.wait(2, { priority: 1 }));
      at(0, 'parent', function* () {
        yield* env.wait(2);
        env.start(child());
      });
      at(1, 'usual', () => env.wait(1));
      at(1, 'early', () => env.wait(1, { priority: -1 }));
    });
    expect(told).toEqual(['2: early', '2: parent', '2: child', '2: usual', '2: late']);
  });

  it('run up to a time, and on from there', () => {
    const { told, made: env } = story(({ env, at }) => at(0, 'a', () => env.wait(5)) && env, { until: 5 });
    expect([told, env.now]).toEqual([[], 5]);
    env.run();
    expect(told).toEqual(['5: a']);
  });

  it('wait for each other, for signals and for conditions', () => {
    const { told } = story(({ env, at, when }) => {
      const bell = env.signal();
      let stock = 0;
      const worker = env.start(
        (function* () {
          yield* env.wait(3);
          return 42;
        })(),
      );
      at(0, 'joins', () => worker.join());
      at(4, 'joins late', () => worker);
      at(0, 'hears', () => bell.wait());
      at(0, 'impatient', () => bell.wait({ patience: 1 }));
      when(2, () => bell.fire());
      for (const name of ['buys', 'buys next'])
        at(0, name, function* () {
          yield* env.until(() => stock > 0);
          stock--;
        });
      for (const time of [5, 6]) when(time, () => stock++);
    });
    expect(told).toEqual([
      '1: impatient false',
      '2: hears',
      '3: joins 42',
      '4: joins late 42',
      '5: buys',
      '6: buys next',
    ]);
  });

  it('wait for the first or all of several, and the rest take nothing', () => {
    const { told, made } = story(({ env, at, when }) => {
      const [shelf, desk] = [env.store(), env.resource()];
      const values = function* (steps) {
        return (yield* steps).map((outcome) => (outcome ? (outcome.value ?? 'done') : null));
      };
      at(0, 'times out', () => values(env.first(shelf.get(), env.wait(1))));
      at(2, 'gets', () => values(env.first(shelf.get(), env.wait(9))));
      when(3, () => shelf.add('box'));
      at(4, 'all', () => env.all(desk.use(2), desk.use(3), env.wait(1)));
      const waiting = at(10, 'both', () => env.all(desk.acquire(), shelf.get()));
      when(11, () => waiting.interrupt('called'));
      when(12, () => shelf.add('spare'));
      return [desk, shelf];
    });
    expect(told).toEqual([
      '1: times out [null,"done"]',
      '3: gets ["box",null]',
      '9: all [true,true,null]',
      '11: both called',
    ]);
    expect([made[0].inUse, made[1].items]).toEqual([0, ['spare']]);
  });

  it('keep what they were given just before an interrupt, which ends their next wait', () => {
    const { told } = story(({ env, at, when, say }) => {
      const shelf = env.store();
      const taker = at(0, 'taker', function* () {
        say(yield* shelf.get());
        yield* env.wait(5);
      });
      when(1, () => shelf.add('box'));
      when(1, () => taker.interrupt('called'));
      when(2, () => say(taker.interrupt('again')));
    });
    expect(told).toEqual(['1: box', '1: taker called', '2: false']);
  });
});

it('a store blocks when full, and a filter holds up nobody', () => {
  const { told, made } = story(
    ({ env, at }) => {
      const store = env.store({ capacity: 2, items: [1, 3] });
      at(0, 'even', () => store.get({ filter: (item) => item % 2 === 0 }));
      at(1, 'puts', () => store.put(4));
      at(1, 'cannot put', () => store.put(6, { patience: 1 }));
      at(3, 'any', () => store.get());
      return store;
    },
    { until: 4 },
  );
  expect(told).toEqual(['2: cannot put false', '3: any 1', '3: puts', '3: even 4']);
  expect([made.items, made.contents.mean()]).toEqual([[3], 1.75]);
});

it('a level serves whole amounts in order', () => {
  const { told, made } = story(({ env, at, when, say }) => {
    const tank = env.level({ capacity: 10, initial: 4 });
    at(0, 'large', () => tank.get(9, { patience: 2 }));
    at(1, 'small', () => tank.get(3));
    at(3, 'fills', () => tank.put(10));
    when(4, () => say(tank.take(5)));
    when(5, () => say(tank.add(2)));
    return tank;
  });
  expect(told).toEqual(['2: large false', '2: small', '4: 1', '4: fills', '5: 0']);
  expect(made.amount).toBe(10);
});

describe('arrivals', () => {
  const stream = () => new StreamCreator({ seed: 5 }).stream(0);
  function timesOf(options) {
    const times = [];
    story(({ env }) =>
      env.arrivals({ stream: stream(), ...options }, function* (id) {
        times[id] = env.now;
        yield* env.wait(0);
      }),
    );
    return times;
  }
  const unit = timesOf({ rate: 1, count: 400 });
  const hourly = (time) => 30 * Math.min(time / 60, 1) + 90 * Math.max(time / 60 - 2, 0);

  it('at a constant rate add up the draws', () => {
    const draws = stream();
    for (const [at, time] of unit.entries()) expect(time).toBe((unit[at - 1] ?? 0) + draws.exponential(1));
  });

  it.each([
    ['a list', { rate: [30, 0, 90], period: 60, per: 60 }, hourly, 120],
    [
      'a list that repeats',
      { rate: [30, 0, 90], period: 60, per: 60, repeat: true, until: 360 },
      (time) => 120 * Math.floor(time / 180) + hourly(time % 180),
      240,
    ],
    ['a function', { rate: (time) => 3 * time * time, period: 0.001, until: 6 }, (time) => time ** 3, 216],
  ])('by %s invert its cumulative rate', (_, options, cumulative, total) => {
    const expected = unit.filter((time) => time < total).map((time) => expect.closeTo(time, 4));
    expect(timesOf(options).map(cumulative)).toEqual(expected);
  });
});

it.each([
  [{}, { processes: 1, time: 3 }],
  [{ mayBlock: true }, undefined],
])('a process that is left waiting is noted, with %j, although a roster goes on', (options, blocked) => {
  takeBlocked();
  story(({ env, when }) => {
    env.resource({ capacity: [1, 2], shift: 1, repeat: true });
    env.start(env.store().get(), options);
    when(3, () => {});
  });
  expect(takeBlocked()).toEqual(blocked);
});
