// biome-ignore-all lint: these models use every form that a user might write
import { describe, expect, it } from 'vitest';
import { agrees, expectAgreement } from '../testing/expect-agreement.ts';
import { harness } from '../testing/harness.ts';

/** Written as text, which no transpiler has renamed or folded. */
const model = (around, body, listed = '') =>
  new Function(
    `'use strict'; ${around}; return [({ streams }) => { ${body} }, { uses: () => ({ ${listed} }) }]`,
  )();

describe('a name that hides a global one', () => {
  const cases = [
    ['isFinite', '(x) => x < 0.5', 'isFinite(streams.a.uniform())'],
    ['isNaN', '(x) => x < 0.5', 'isNaN(streams.a.uniform())'],
    ['Number', '() => 7', 'Number(1)'],
    ['Infinity', '4', 'Math.min(Infinity, 9)'],
    ['Math', '{ max: () => 4 }', 'Math.max(...[1, 2])'],
    ['Array', '() => ({ fill: () => [8] })', 'Array(3).fill(0)[0]'],
    ['w', '(fn, text) => fn() + text.length', 'w(() => 1, "abc")'],
  ];

  it.each(cases)('%s is not taken for it', (name, value, use) => {
    expectAgreement(...model(`const ${name} = ${value}`, `return { x: ${use} }`));
  });

  it.each(cases.slice(0, 5))('%s means what `uses` lists', (name, value, use) => {
    expectAgreement(...model(`const ${name} = ${value}`, `return { x: ${use} }`, name));
  });
});

describe('a variable with several copies', () => {
  agrees('a function made beside a loop variable keeps the first copy', () => {
    let [seen, counted, shared] = [0, 0, 0];
    for (let i = 0, get = () => i; i < 3; i++) seen += get();
    for (let i = 0, next = () => i++; i < 3; i++) counted += 10 * next() + i;
    for (var j = 0, read = () => j; j < 3; j++) shared += read();
    return { seen, counted, shared };
  });

  it.each(['var y = 5', 'var y; y += 2', 'if (z) var y = 7', 'set(4); var y', 'function y() {}; y = 3'])(
    'a function among the defaults keeps the parameter, beside %s',
    (declaration) => {
      const g = `function g(y, z, get = () => y, set = (to) => (y = to)) { ${declaration}; return 10 * get() + y; }`;
      expectAgreement(...model('', `${g} return { x: g(streams.a.uniform(), streams.a.bernoulli(0.5)) }`));
    },
  );

  it.each([
    ['switch (streams.a.integer(0, 1)) { case 0: let x = 1; case 1: x = 2; return { x } }', 'another case'],
  ])('is refused in %s', (body, reason) => {
    expect(() => harness(...model('', body))).toThrow(reason);
  });
});
