import { describe, expect, it } from 'vitest';
import { agrees } from '../testing/expect-agreement.ts';
import { harness } from '../testing/harness.ts';

const modelOf = (body) => new Function('{ params, policy, streams }', body);

describe('at', () => {
  agrees('can be held, shared, stored, replaced and passed on', ({ streams }) => {
    const roll = (draws) => draws.integer(1, 6);
    const customers = Array.from({ length: 3 }, (_, id) => ({ draws: streams.family[id].at(id, 7) }));
    let today = streams.a.at(0);
    const alias = today;
    let total = 0;
    for (let day = 1; day < 5; day++) {
      total += roll(today) + customers[streams.b.integer(0, 2)].draws.uniform();
      if (streams.b.bernoulli(0.5)) today = streams.c.at(day);
    }
    return { total, alias: alias.choice([1, 2]), order: streams.a.at(2 ** 32 - 1).permutation(4) };
  });

  agrees(
    "takes each policy's own stream when they are independent",
    ({ policy, streams }) => ({
      u: streams.family[policy.member].at(1, policy.subkey).uniform() + streams.a.at(0).uniform(),
    }),
    { policies: [{ member: 2 }, { member: 0, subkey: 4 }], independent: true },
  );

  it.each(['', '-1', '"a"', 'true', '[1]', '1, 0.5', '1, 2, 3', 'streams.a.uniform()'])(
    'gives up at(%s), for js to report',
    (keys) => {
      const model = harness(modelOf(`return { u: streams.a.at(${keys}).uniform() }`));
      expect(model.kernel(0, 0)).toBe('fault');
      expect(() => model.checked(0, 0)).toThrow(/^at\(key/);
    },
  );

  it.each([
    ['const { uniform } = streams.a.at(1); uniform()', /takes a method off its stream/],
    ['streams.a.at(1).at(2)', /is not a method of what at/],
    ['streams.a.at(1).key = 2', /gives a field to/],
    ['Object.keys(streams.a.at(1))', /is not a record/],
  ])('does not compile %s', (body, message) => {
    expect(() => harness(modelOf(body))).toThrow(message);
  });
});

agrees(
  'Sobol draws are counted for each stream, in and past the table',
  ({ streams }) => {
    let total = 0;
    for (let turn = 0; turn < 175; turn++) total += streams.family[streams.a.integer(0, 1)].uniform();
    return { total };
  },
  { points: 2, replications: 2 },
);
