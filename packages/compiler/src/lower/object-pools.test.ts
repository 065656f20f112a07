import { describe, it } from 'vitest';
import { agrees, expectAgreement } from '../testing/expect-agreement.ts';
import { randomReferences } from '../testing/random-references.ts';

describe('a loop may keep replacing', () => {
  agrees('a record, while others still refer to earlier ones', ({ streams }) => {
    let state = { level: 0, steps: 0 };
    let best = state;
    let previous = null;
    while (state.steps < 5 || streams.a.bernoulli(0.9)) {
      previous = state;
      state = { level: state.level + streams.b.uniform(-1, 1), steps: state.steps + 1 };
      if (state.level > best.level) best = state;
    }
    return { ...state, best: best.level, before: previous.level, same: best === previous };
  });

  agrees('nested arrays', ({ streams }) => {
    let grid = Array.from({ length: 9 }, () => Array.from({ length: 3 }, () => streams.a.uniform()));
    do {
      const old = grid;
      grid = old.map((row, y) =>
        streams.b.bernoulli(0.2) ? row : row.map((v, x) => v / 2 + old[(y + 1) % 9][x]),
      );
    } while (streams.a.bernoulli(0.9));
    return { sums: grid.map((row) => row.reduce((a, b) => a + b)) };
  });

  agrees('the records in a ring buffer', ({ streams }) => {
    const waiting = new Array(10);
    let [head, tail, clock, waited] = [0, 0, 0, 0];
    while (clock < 100) {
      clock += streams.a.uniform();
      if (tail - head < 10 && streams.b.bernoulli(0.55)) waiting[tail++ % 10] = { since: clock };
      else if (head < tail) waited += clock - waiting[head++ % 10].since;
    }
    return { waited };
  });

  agrees('an object that only a constant of an outer loop still holds', ({ streams }) => {
    let state = { sum: 0 };
    let total = 0;
    while (streams.a.bernoulli(0.9)) {
      const opening = state;
      while (streams.b.bernoulli(0.8)) state = { sum: state.sum + streams.c.uniform() };
      total += opening.sum * state.sum;
    }
    return { total };
  });

  agrees('the draws of a key', ({ streams }) => {
    let draws = streams.a.at(0);
    let total = 0;
    for (let key = 1; total < 5; key++) {
      total += draws.uniform();
      if (streams.b.bernoulli(0.5)) draws = streams.a.at(key);
    }
    return { total };
  });

  it('an array, in memory that does not grow with the number of iterations', () => {
    const run = ({ params, streams }) => {
      let heat = new Float64Array(100).fill(streams.a.uniform());
      for (let step = 0; step < params.steps; step++) heat = heat.map((value, at) => value / 2 + at);
      return { last: heat[99] };
    };
    expectAgreement(run, { params: { steps: 300 }, replications: 2, room: 64, mostRoom: 64 });
  });
});

// SAMEDICE_SEEDS=100:1000 runs another range.
const [first, end] = (process.env.SAMEDICE_SEEDS ?? '0:8').split(':').map(Number);

it.each(Array.from({ length: end - first }, (_, at) => first + at))(
  'no object of random program %i is reused while it can be reached',
  (seed) => expectAgreement(randomReferences(seed).run, { replications: 4 }),
);
