// biome-ignore-all lint: these models use every form that a user might write
import { describe, expect, it } from 'vitest';
import { agrees } from '../testing/expect-agreement.ts';
import { harness } from '../testing/harness.ts';

describe('toFixed, read back as a number', () => {
  agrees(
    'rounds values of every size',
    ({ streams }) => {
      const x = (streams.a.uniform() - 0.5) * 2 ** streams.a.integer(-12, 60);
      return {
        all: [+x.toFixed(), +x.toFixed(1), Number(x.toFixed(2)), parseFloat(x.toFixed(7)), +x.toFixed(22)],
      };
    },
    { replications: 500 },
  );

  agrees(
    'rounds the exact value, where that is a tie or nearly one',
    ({ streams }) => {
      const x = streams.a.integer(-3000, 3000);
      const near = [
        x / 1000,
        x / 8,
        1.005 + 0 * x,
        x / 1e7,
        0 * x,
        x / 0,
        2 ** 52 / 100 + x / 128,
        2 ** 53 / 100 + (x % 9) / 64,
      ];
      return { all: near.map((value) => +value.toFixed(2) || 1 / +value.toFixed(2) || 7) };
    },
    { replications: 500 },
  );
});

it('Math.hypot takes any number of arguments', () => {
  const model = harness(({ streams }) => {
    const sides = [2, -3, 6].map((side) => side * streams.a.integer(2, 2));
    return {
      all: [Math.hypot(), Math.hypot(sides[1]), Math.hypot(...sides), Math.hypot(...sides.slice(0, 1), 3)],
    };
  });
  expect(model.kernel(0, 0)).toEqual([0, 6, expect.closeTo(14, 13), 5]);
  expect(model.checked(0, 0)).toEqual(model.kernel(0, 0));
});

describe('structuredClone', () => {
  const START = {
    crew: [
      { hp: 9, skills: ['bow'] },
      { hp: 4, skills: [], pet: null },
    ],
    ration: new Int16Array([3, 4]),
  };

  agrees('copies outside data and the model’s own, deeply', ({ streams }) => {
    const first = structuredClone(START);
    first.crew[streams.a.integer(0, 1)].skills.push('axe');
    first.ration[0] += streams.a.integer(0, 5);
    const second = structuredClone(first);
    second.crew[0].hp -= streams.a.uniform();
    second.crew[1].skills.pop();
    const shown = ({ crew, ration }) => [
      ...crew.flatMap((one) => [one.hp, one.skills.length, +('pet' in one)]),
      ...ration,
    ];
    return { all: [START, first, second].flatMap(shown) };
  });

  const TARGETS = new Map([['vega', { tags: new Set(['near']), seen: 0 }]]);

  agrees('copies Maps and Sets', ({ streams }) => {
    const first = structuredClone(TARGETS);
    first.set('mira', { tags: new Set(), seen: streams.a.integer(0, 9) });
    const second = structuredClone(first);
    second.get('vega').tags.add('bright');
    second.get('mira').seen++;
    const shown = (targets) => [...targets.values()].flatMap(({ tags, seen }) => [tags.size, seen]);
    return { all: [TARGETS, first, second].flatMap(shown) };
  });

  it('leaves to js what holds one object twice', () => {
    const model = harness(({ streams }) => {
      const shared = { x: 0 };
      const [a, b] = structuredClone([shared, streams.a.uniform() < 2 ? shared : { x: 1 }]);
      a.x = 5;
      return { x: b.x };
    });
    expect([model.kernel(0, 0), model.checked(0, 0)]).toEqual(['fault', [5]]);
  });
});

describe('copying fields keeps their kinds of value apart', () => {
  const KINDS = [{ hp: 7, dice: 'd6' }, { hp: 9, dice: 'd8', armour: 2 }, null];

  agrees('from records of several kinds', ({ streams }) => {
    const foe = { hp: 1, name: 'foe', ...KINDS[streams.a.integer(0, 2)] };
    const twin = Object.assign({ armour: 0 }, foe, KINDS[streams.a.integer(0, 2)]);
    while (streams.a.bernoulli(0.6)) twin.hp += 2;
    return { left: twin.hp > 8 ? twin.hp - twin.armour : foe.hp, fields: Object.keys(twin).indexOf('dice') };
  });
});

agrees('records of several kinds are spread into one', ({ streams }) => {
  const moves = [{ kind: 'walk', steps: 3 }, { kind: 'rest' }, { kind: 'ride', fare: 2.5, steps: 9 }];
  const made = moves.map((move) => ({ ...move, at: streams.a.uniform() }));
  const copy = { ...made[streams.a.integer(0, 2)], done: true };
  return { steps: copy.steps ?? -1, fare: copy.fare ?? -1, at: copy.at, fields: Object.keys(copy).length };
});

describe('text', () => {
  agrees('is joined from names that a Map may lack', ({ streams }) => {
    const names = [...'ABCDEFG'];
    const next = new Map(names.slice(1).map((name, at) => [names[at], name]));
    const seen = {};
    for (let step = 0; step < 9; step++) {
      const key = `${next.get(names[streams.a.integer(0, 6)])}>${next.get(names[streams.a.integer(5, 6)])}`;
      seen[key] = (seen[key] ?? 0) + 1;
    }
    return { links: Object.keys(seen).length, lost: seen['B>undefined'] ?? 0 };
  });

  agrees('comes from arrays, and from the toString of a class', ({ streams }) => {
    class Spot {
      constructor(x, y) {
        Object.assign(this, { x, y });
      }
      toString() {
        return `${this.x},${this.y}`;
      }
    }
    const seen = new Set();
    for (let step = 0; step < 9; step++) {
      const pair = [streams.a.integer(-1, 1), streams.a.integer(0, 2)];
      seen.add(step % 2 ? `${new Spot(...pair)}` : String(pair));
    }
    return { spots: seen.size, home: seen.has('0,0') };
  });

  agrees('is split and searched, with or without numbers in it', ({ streams }) => {
    const LIFE = { pump: 9, valve: 30, grid: 15 };
    const unit = streams.a.integer(0, 12);
    const part = [`pump-${unit}`, `valve-${unit}-b`, 'grid'][streams.a.integer(0, 2)];
    const [x, y] = `${streams.a.integer(-3, 3)},${unit}`.split(',').map(Number);
    return {
      all: [LIFE[part.split('-')[0]], part.split('-').length, x, y],
      found: [part.startsWith('pump'), part.endsWith('-b'), part.includes('i'), part.endsWith('-')].map(
        Number,
      ),
    };
  });

  agrees('is matched against a pattern', ({ streams }) => {
    const dice = ['2d6+1', 'd20', 'flat'][streams.a.integer(0, 2)];
    const [, count, sides] = dice.match(/(\d*)d(\d+)/) ?? [];
    return { count: Number(count || 1), sides: Number(sides ?? 0), plus: /\+/.test(dice) };
  });

  agrees('is ordered by localeCompare where every language agrees', ({ streams }) => {
    const ballots = Array.from({ length: 5 }, () => streams.a.shuffle(['Cruz', 'ames', 'Bose']).slice(0, 2));
    const firsts = ballots.map(([first]) => first).sort((a, b) => a.localeCompare(b));
    return { at: firsts.indexOf('Bose'), last: firsts.lastIndexOf('ames') };
  });

  agrees('is parsed where it may be missing', ({ streams }) => ({
    bases: parseInt(['1B', '2B', 'out'][streams.a.integer(0, 3)], 10) || -1,
  }));

  agrees('may be anything if nothing looks at it', ({ streams }) => {
    const loans = Array.from({ length: 5 }, (_, at) => ({
      id: `L-${String(at).padStart(4, '0')}`,
      loss: streams.a.uniform(),
    }));
    return { loss: loans[3].loss };
  });
});
