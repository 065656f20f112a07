// Every expected time is worked out by hand from docs/processes.md.
import { describe, expect, it } from 'vitest';
import { story } from '../../testing/story.ts';

/** `jobs` are [name, arrival, duration, request]. */
function queue(options, jobs, more = (_) => {}, settings = {}) {
  return story((tools) => {
    const resource = tools.env.resource(options);
    const handles = jobs.map(([name, time, duration, request]) =>
      tools.at(time, name, () => resource.use(duration, request)),
    );
    more({ ...tools, resource, handles });
    return resource;
  }, settings);
}

describe('the queue', () => {
  it('goes by priority, and then by arrival', () => {
    const jobs = [
      ['a', 0, 5],
      ['b', 1, 1, { priority: 2 }],
      ['c', 2, 1, { priority: 1 }],
      ['d', 3, 1, { priority: 2 }],
      ['e', 4, 1, { priority: 1 }],
    ];
    expect(queue({}, jobs).told).toEqual(['5: a', '6: c', '7: e', '8: b', '9: d']);
  });

  it('lets nobody overtake a request for several units, until that gives up', () => {
    const jobs = [
      ['a', 0, 9],
      ['b', 1, 1, { units: 2, patience: 3 }],
      ['c', 2, 1],
    ];
    expect(queue({ capacity: 2 }, jobs).told).toEqual(['4: b false', '5: c', '9: a']);
  });

  it('serves one whose patience ends just as service can start', () => {
    expect(
      queue({}, [
        ['a', 0, 0],
        ['b', 0, 4],
        ['c', 1, 1, { patience: 3 }],
      ]).told,
    ).toEqual(['0: a', '4: b', '5: c']);
  });

  it('has room for one who gives up and at once asks again, at its end', () => {
    const { told, made } = queue(
      { queueLimit: 2 },
      [
        ['a', 0, 5],
        ['c', 2, 1],
      ],
      ({ at, resource }) =>
        at(1, 'b', function* () {
          yield* resource.use(1, { patience: 2 });
          return yield* resource.use(1);
        }),
    );
    expect(told).toEqual(['5: a', '6: c', '7: b']);
    expect([made.gaveUp(), made.turnedAway(), made.served(), made.queueLength.max()]).toEqual([1, 0, 3, 2]);
  });

  it('loses nobody in D/D/1/1, although each arrival was scheduled before the departure', () => {
    const { made } = queue(
      { queueLimit: 0 },
      [0, 1, 2, 3].map((time) => ['x', time, 1]),
    );
    expect([made.served(), made.lost(), made.queueLength.max()]).toEqual([4, 0, 0]);
  });

  it('turns away the last of those who come together', () => {
    expect(
      queue({ queueLimit: 1 }, [
        ['a', 0, 1],
        ['b', 0, 1],
        ['c', 0, 1],
        ['d', 0, 1],
      ]).told,
    ).toEqual(['0: c false', '0: d false', '1: a', '2: b']);
  });

  it('holds 100,000 processes, of as many priorities', () => {
    const count = 100_000;
    const jobs = Array.from({ length: count }, (_, at) => [
      (at * 7919) % count,
      1,
      1,
      { priority: (at * 7919) % count },
    ]);
    const { told, made } = queue({}, [['first', 0, 2], ...jobs]);
    expect(made.queueLength.max()).toBe(count);
    expect(told.slice(1).every((text, at) => text === `${at + 3}: ${at}`)).toBe(true);
  });
});

describe('preemption', () => {
  const urgent = { priority: -1 };

  it.each([
    ['resume', '7: a'],
    ['restart', '9: a'],
  ])('with %s', (preempt, last) => {
    expect(
      queue({ preempt }, [
        ['a', 0, 5],
        ['b', 2, 2, urgent],
      ]).told,
    ).toEqual(['4: b', last]);
  });

  it('for several units takes only what the free ones lack, from the latest of the worst', () => {
    const jobs = [
      ['a', 0, 10],
      ['b', 1, 10],
      ['c', 2, 10, { priority: -2 }],
      ['d', 3, 2, { ...urgent, units: 2 }],
    ];
    const { told, made } = queue({ capacity: 4, preempt: 'resume' }, jobs);
    expect(told).toEqual(['5: d', '10: a', '12: c', '13: b']);
    expect(made.preemptions()).toBe(1);
  });

  it('takes nothing if it cannot get all', () => {
    const jobs = [
      ['a', 0, 10],
      ['b', 0, 4, { priority: -2 }],
      ['c', 1, 1, { ...urgent, units: 2 }],
    ];
    expect(queue({ capacity: 2, preempt: 'resume' }, jobs).told).toEqual(['4: b', '5: c', '11: a']);
  });

  it('spares work that ends at that very time', () => {
    expect(
      queue({ preempt: 'restart' }, [
        ['a', 0, 2],
        ['b', 2, 1, urgent],
      ]).told,
    ).toEqual(['2: a', '3: b']);
  });

  it('returns a customer to the head of a full queue', () => {
    const jobs = [
      ['a', 0, 4],
      ['b', 1, 1],
      ['c', 2, 2, urgent],
      ['d', 3, 1],
    ];
    const { told, made } = queue({ preempt: 'resume', queueLimit: 1 }, jobs);
    expect(told).toEqual(['3: d false', '4: c', '6: a', '7: b']);
    expect(made.queueLength.max()).toBe(2);
  });

  it('counts all of the waits against patience', () => {
    const jobs = [
      ['a', 0, 2],
      ['b', 0, 5, { patience: 3 }],
      ['c', 4, 9, urgent],
    ];
    expect(queue({ preempt: 'resume' }, jobs).told).toEqual(['2: a', '5: b false', '13: c']);
  });

  it.each([true, false])(
    'and an interrupt at one time leave the resource whole (interrupt first: %s)',
    (isFirst) => {
      const { told, made } = story(({ env, at, when }) => {
        const resource = env.resource({ preempt: 'resume' });
        const a = at(0, 'a', () => resource.use(5));
        if (isFirst) when(2, () => a.interrupt('called'));
        at(2, 'b', function* () {
          if (!isFirst) a.interrupt('called');
          return yield* resource.use(1, urgent);
        });
        at(2.5, 'c', () => resource.use(1));
        return resource;
      });
      expect(told).toEqual(['2: a called', '3: b', '4: c']);
      expect([made.inUse, made.queued, made.served()]).toEqual([0, 0, 2]);
    },
  );

  it('and an interrupt at one time both reach one who holds a claim', () => {
    const { told } = story(({ env, at, say }) => {
      const resource = env.resource({ preempt: 'resume' });
      const a = at(0, 'a', function* () {
        const claim = yield* resource.acquire();
        for (const _ of [1, 2]) {
          try {
            yield* env.wait(9);
          } catch (interrupt) {
            say(`${interrupt.cause} ${interrupt.claim === claim}`);
          }
        }
        claim.release();
      });
      at(2, 'b', () => a.interrupt('called') && resource.use(1, urgent));
    });
    expect(told).toEqual(['2: called false', '2: preempted true', '2: a', '3: b']);
  });

  it('from one resource withdraws a request for another', () => {
    const { told, made } = story(({ env, at }) => {
      const [bed, doctor] = [env.resource({ preempt: 'resume' }), env.resource()];
      at(0, 'a', () => doctor.use(5));
      at(1, 'b', function* () {
        yield* bed.acquire();
        yield* doctor.use(1);
      });
      at(2, 'c', () => doctor.use(1));
      at(3, 'd', () => bed.use(1, urgent));
      return [bed, doctor];
    });
    expect(told).toEqual(['3: b preempted', '4: d', '5: a', '6: c']);
    expect(made.map(({ inUse, queued }) => inUse + queued)).toEqual([0, 0]);
  });
});

describe('capacity', () => {
  const jobs = [
    ['a', 0, 6],
    ['b', 1, 6],
  ];

  it.each([
    ['finish', ['6: a', '7: b']],
    ['resume', ['6: a', '11: b']],
    ['restart', ['6: a', '12: b']],
  ])('that falls makes work %s', (whenReduced, told) => {
    expect(queue({ capacity: [2, 1], shift: 2, whenReduced }, jobs).told).toEqual(told);
  });

  it('follows a roster that repeats, and the run ends with the work', () => {
    const { told, made } = queue({ capacity: [1, 0], shift: [2, 3], repeat: true, whenReduced: 'resume' }, [
      ['a', 0, 5],
    ]);
    expect(told).toEqual(['11: a']);
    expect([made.utilization(), made.env.now]).toEqual([1, 11]);
  });

  it('that its holder lowers preempts that holder', () => {
    const { told } = story(({ env, at, when }) => {
      const resource = env.resource({ whenReduced: 'resume' });
      at(0, 'a', function* () {
        const claim = yield* resource.acquire();
        resource.setCapacity(0);
        try {
          yield* env.wait(5);
        } finally {
          claim.release();
        }
      });
      at(1, 'b', () => resource.use(1));
      when(3, () => resource.setCapacity(1));
    });
    expect(told).toEqual(['0: a preempted', '4: b']);
  });

  it.each([
    ['resume', 9],
    ['finish', 5],
  ])('breaks down, and work will %s', (work, end) => {
    const { told, made } = queue(
      { breakdowns: { uptime: () => 2, repair: () => 2, work } },
      [['a', 0, 5]],
      undefined,
      { until: 12 },
    );
    expect(told).toEqual([`${end}: a`]);
    expect(made.downtime()).toBe(0.5);
  });
});

it('statistics cover the time after the warm-up, in all and by period', () => {
  const jobs = [
    ['a', 0, 4],
    ['b', 1, 4],
    ['c', 3, 2],
    ['d', 5, 1, { patience: 2 }],
  ];
  const { made } = queue({}, jobs, undefined, { warmUp: 2, periods: { length: 5, count: 3 }, until: 12 });
  expect([
    made.waits.count(),
    made.waits.mean(),
    made.waits.quantile(0.25),
    made.waits.shareAbove(3),
  ]).toEqual([2, 4, 3.5, 0.5]);
  expect([made.queueLength.mean(), made.utilization(), made.served(), made.lost()]).toEqual([0.9, 0.8, 3, 1]);
  expect(made.byPeriod()).toEqual({
    wait: [3, 5, 0],
    queueLength: [1.6, 0.2, 0],
    utilization: [1, 0.6, 0],
    served: [1, 2, 0],
    lost: [0, 1, 0],
  });
});
