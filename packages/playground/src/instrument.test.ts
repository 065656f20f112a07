import { expect, it } from 'vitest';
import { instrumented, TRACER } from './instrument.ts';
import { presets } from './presets.ts';
import { readSource } from './read-source.ts';

const SILENT = { enter() {}, turn() {}, read: (_, owner, key) => owner[key], value: (_, value) => value };

it.each([
  'outer: for (let i = 0; i < 3; i++) for (const j of [1, 2]) { if (j > i) continue outer; out.push(i * j); }',
  'let n = 0; do n++; while (n < 3); if (n) while (n > 1) n--; else n = 9; out.push(n);',
  'const a = { b: [1, 2], c() { return this.b; } }; a.b[0] += a.c()[1]; a.b[1]++; out.push(a.b, a.x?.y.z, (a).b /* [ */ . length);',
  'const a = [1, 2]; [a[0], a[1]] = [a[1], a[0]]; ({ k: a[2] } = { k: a[(0, 1)] }); delete a[0]; out.push(a, typeof a.z);',
  'class A { #x = 2; get x() { return this.#x; } } class B extends A { get y() { return super.x ** 2; } } out.push(new B().y);',
  'const m = { A: Array }; out.push(new m.A(2).length, [1.5.toFixed(0), "é😀".length].join`-`); for (const k in m) out.push(k);',
  'let a = 1\nlet b = a\n++b\nout.push(a + b)\nout\n.push(b)',
  'function* g() { for (;;) yield* [1].map((x) => x + 1); } out.push(g().next().value);',
])('leaves the meaning of %j', (code) => {
  const outcome = (text) => {
    const out = [];
    new Function('out', TRACER, text)(out, SILENT);
    return out;
  };
  expect(outcome(instrumented(code))).toEqual(outcome(code));
});

it('leaves every example whole, and each line in its place', () => {
  for (const { source } of Object.values(presets))
    expect(readSource(instrumented(source)).code.split('\n')).toHaveLength(source.split('\n').length);
});
