// biome-ignore-all lint: these models use every form that a user might write
import { describe, expect, it } from 'vitest';
import { agrees, expectAgreement } from '../testing/expect-agreement.ts';
import { harness } from '../testing/harness.ts';

const refusal = (run, uses) => () => harness(run, { uses });

describe('an outside array with holes', () => {
  const JUMPS = [];
  JUMPS[4] = 14;
  JUMPS[9] = 31;
  const uses = () => ({ JUMPS });

  agrees(
    'can be indexed, searched and looped over',
    ({ streams }) => {
      let total = 0;
      for (const jump of JUMPS) total += jump ?? 1;
      return { total, to: JUMPS[streams.a.integer(0, 9)] ?? -1, at: JUMPS.findIndex((jump) => !jump) };
    },
    { uses },
  );

  it.each([
    'forEach(() => calls++)',
    'filter(() => ++calls)',
    'every(() => ++calls)',
    'some(() => !++calls)',
    'map(() => ++calls).forEach(() => calls++)',
    'reduce((sum, jump) => (calls += jump), 0)',
    'slice(2).forEach(() => calls++)',
    'concat([1]).forEach(() => calls++)',
  ])('has its holes skipped by %s, as a constant and as a param', (use) => {
    const body = (list) =>
      `{ let calls = 0; ${list}.${use}; return { calls, at: ${list}.indexOf(undefined) } }`;
    expectAgreement(new Function('list', `return () => ${body('list')}`)(JUMPS));
    expectAgreement(new Function(`return ({ params }) => ${body('params.jumps')}`)(), {
      params: { jumps: JUMPS },
    });
  });
});

describe('outside data that is not plain', () => {
  const HIDDEN = Object.defineProperty({ a: 1 }, 'hidden', { value: 7 });
  const RATES = {
    base: 2,
    get doubled() {
      return 2 * this.base;
    },
  };
  const BARE = Object.create(null);
  const SCALE = Object.defineProperty((x) => 2 * x, 'most', { value: 9 });

  agrees(
    'keeps its hidden fields hidden, and its steady getters',
    () => ({
      counts: [Object.keys(HIDDEN).length, Object.keys({ ...HIDDEN }).length, Object.entries(HIDDEN).length],
      values: [HIDDEN.hidden, RATES.doubled, SCALE(SCALE.most), SCALE.name.length],
      bare: BARE.toString === undefined,
    }),
    { uses: () => ({ HIDDEN, RATES, BARE, SCALE }) },
  );

  let count = 0;
  const next = () => ++count;
  it.each([
    [
      'a getter that counts',
      {
        get x() {
          return ++count >> 8;
        },
      },
      'getter whose value can change',
    ],
    [
      'a getter that counts through a helper',
      {
        get x() {
          return next();
        },
      },
      'getter whose value can change',
    ],
    [
      'a getter of chance',
      {
        get x() {
          return Number(Math.random() < 1e-9);
        },
      },
      'getter whose value can change',
    ],
    [
      'a getter of the time',
      {
        get x() {
          return Date.now();
        },
      },
      'getter whose value can change',
    ],
    ['a proxy', new Proxy({}, { get: () => 9 }), 'Proxy'],
    ['a field of a typed array', Object.assign(new Float64Array(1), { x: 1 }), 'added to a typed array'],
  ])('is refused: %s', (_, DATA, reason) => {
    expect(
      refusal(
        () => ({ x: DATA.x }),
        () => ({ DATA }),
      ),
    ).toThrow(reason);
  });

  it('is refused if an array has its own methods, or a record inherits fields', () => {
    const LIST = Object.assign([1, 2], { at: () => 7, *[Symbol.iterator]() {} });
    const HEIR = Object.create(Object.assign(Object.create(null), { a: 1 }));
    const uses = () => ({ LIST, HEIR });
    expect(refusal(() => ({ x: LIST.at(0) }), uses)).toThrow('has replaced');
    expect(refusal(() => ({ x: Math.max(...LIST) }), uses)).toThrow('has replaced');
    expect(refusal(() => ({ x: Array.from(LIST).length }), uses)).toThrow('has replaced');
    expect(
      refusal(() => {
        for (const name in HEIR) return { x: 1 };
        return { x: 0 };
      }, uses),
    ).toThrow('inherits');
  });
});
