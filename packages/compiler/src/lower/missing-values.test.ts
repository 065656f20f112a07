// biome-ignore-all lint: these models use every form that a user or a minifier might write
import { describe, expect, it } from 'vitest';
import { agrees, expectAgreement } from '../testing/expect-agreement.ts';
import { harness } from '../testing/harness.ts';

describe('null and undefined', () => {
  agrees('a variable may start as null and come to hold a record', ({ streams }) => {
    const jobs = Array.from({ length: 4 }, () => ({
      due: streams.a.uniform(),
      parts: [1, 2],
      urgent: false,
    }));
    let first = null;
    let previous;
    let total = 0;
    for (const job of jobs) {
      if (previous)
        total += previous.parts[previous.parts.length - 1] * previous.due + Number(previous.urgent);
      if (first === null || job.due < first.due) first = job;
      job.urgent = job.due < 0.5;
      previous = job;
    }
    return { total, due: first.due, late: jobs.find((job) => job.due > 0.9)?.due ?? -1 };
  });

  agrees('reduce tells an undefined start from none', () => {
    const offers = [
      { ok: false, price: 1 },
      { ok: true, price: 5 },
      { ok: true, price: 3 },
    ];
    const best = offers.reduce(
      (least, offer) => (offer.ok && !(least?.price < offer.price) ? offer : least),
      undefined,
    );
    return { best: best.price, squares: [5, 6].reduce((sum, x) => (sum ?? 0) + x * x, undefined) };
  });

  agrees(
    'what may be missing can be spread, destructured, compared and sorted',
    ({ params, policy, streams }) => {
      const costs = {
        order: 1,
        hold: 2,
        ...params.absent,
        ...(params.absent && { order: 9 }),
        ...policy.costs,
      };
      const [first = -1] = [streams.a.uniform(), streams.a.uniform()].filter((u) => u > 0.6);
      const { cap = 5 } = params;
      const jobs = [{ due: 3 }, undefined, { due: 1 }].sort((a, b) => a.due - b.due);
      const late = streams.b.bernoulli(0.5) ? [1] : null;
      let extra = 0;
      if (policy.costs) for (const [, cost] of Object.entries(policy.costs)) extra += cost;
      return {
        ...costs,
        first,
        extra,
        tests: [cap === null, jobs[2]?.due > 0, jobs[0].due < 2, Array.isArray(late)],
      };
    },
    { params: { cap: null }, policies: [{}, { costs: { hold: 7 } }] },
  );

  agrees('a chain stops at the first ?. that finds nothing', ({ streams }) => {
    const part = () => (streams.a.bernoulli(0.6) ? { sizes: [1, streams.a.uniform()] } : null);
    const orders = Array.from({ length: 3 }, () =>
      streams.a.bernoulli(0.6) ? { box: { part: part() } } : null,
    );
    let total = 0;
    for (let i = 0; i < 4; i++) {
      total += orders[i]?.box.part?.sizes[streams.b.integer(0, 1)] ?? 10;
      total += orders[i]?.box.part?.sizes.reduce((a, b) => a + b) ?? 100;
    }
    return { total, next: streams.b.uniform() };
  });
});

describe('a read past the end of an array is undefined', () => {
  agrees('where its truth is asked, or its name is first used so', ({ streams }) => {
    const a = [1, 0, 3];
    const at = () => streams.a.integer(0, 4);
    const fallback = streams.b.uniform();
    const named = a[at()];
    let steps = 0;
    while (a[steps] || steps < 2) steps++;
    return {
      or: [a[at()] || -1, a[at()] || fallback],
      not: !a[at()],
      both: a[at()] && a[at()] ? 1 : 2,
      named: named ?? 9,
      steps,
    };
  });

  agrees('and a model that never reads there compiles, whatever it does with the value', ({ streams }) => {
    const jobs = [{ due: 1 }, { due: 2 }];
    const job = jobs[streams.a.integer(0, 1)];
    return { due: job ? { ...job }.due : 0 };
  });
});

agrees('portable math takes null and booleans for numbers', ({ streams }) => {
  const yes = streams.a.bernoulli(0.5);
  return {
    logs: [Math.log2(null), Math.log10(null), Math.log2(yes), Math.log(yes), Math.log2('8')],
    others: [Math.cbrt(yes), Math.pow(yes, null), yes ** true, Math.sinh(false), Math.hypot(null, yes)],
  };
});

it.each([
  [
    'an array that is made empty',
    () => {
      const list = [];
      return { n: list.filter((item) => item.v > 0).length };
    },
  ],
  [
    'two arrays that are read before they are filled',
    ({ streams }) => {
      const [records, numbers] = [new Array(4), new Array(4)];
      let x = 0;
      for (let i = 0; i < 4; i++) {
        if (i > 0) x += records[i - 1].p + numbers[i - 1];
        records[i] = { p: streams.a.uniform() };
        numbers[i] = i;
      }
      return { x };
    },
  ],
])('compiles %s', (_, run) => {
  expectAgreement(run);
});
