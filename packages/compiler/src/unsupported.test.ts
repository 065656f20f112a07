// biome-ignore-all lint: these models are wrong on purpose
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { UnsupportedError } from './api.ts';
import { expectAgreement } from './testing/expect-agreement.ts';
import { harness } from './testing/harness.ts';

const file = readFileSync(import.meta.filename, 'utf8');

function refusal(run, options) {
  try {
    harness(run, options);
  } catch (error) {
    expect(error).toBeInstanceOf(UnsupportedError);
    return error;
  }
  throw new Error('The model compiled.');
}

const modelOf = (body) => new Function('{ params, policy, streams }', body);

describe('a model outside the language', () => {
  it('is shown at its line, with the cause and the fix', () => {
    function clinic({ streams }: { streams: any }) {
      let total = 0; // not BigInt(this one)
      const now = streams.a.integer(0, 9);
      total += BigInt(now);
      return { total };
    }
    const line = file.split('\n').indexOf('      total += BigInt(now);') + 1;
    expect(refusal(clinic, { file }).message.split('\n')).toEqual([
      '`BigInt` is for numbers of any size, which compiled code does not have.',
      `  ${line} |       total += BigInt(now);`,
      '     |                ^',
      'Compute with ordinary numbers.',
    ]);
  });

  it('is shown at its line when `run` is not first on that line', () => {
    const { run } = new Function('return { run({streams}){const list=[];console.log(1)} }')();
    const file =
      "\nexport default { name: 'short', run({ streams }) {\n  const list: number[] = [];\n  console.log(1);\n} };";
    expect(refusal(run, { file }).excerpt).toMatch(/^ {3}4 \| {3}console.log\(1\);/);
  });

  it('is shown at all its places at once', () => {
    const { reason, others } = refusal(
      modelOf(`const big = BigInt(1);
        const twice = big + big;
        if (new RegExp('a').test('a')) new Proxy({}, {});
        else (async () => {})();
        const helper = () => JSON.stringify(1);
        return { x: helper() + twice };`),
    );
    expect([reason, ...others.map((other) => other.reason)].map((text) => text.split('`')[1])).toEqual([
      'BigInt',
      'RegExp',
      'Proxy',
      '(async () => {})()',
      'JSON.stringify(…)',
    ]);
  });

  it.each([
    ['return { x: RATE }', /`RATE` is defined outside the model/],
    ['throw new Problem("x")', /`Problem` is defined outside/],
    ['console.log(1)', /`console.log\(…\)` prints/],
    ['params.list[0] = 1', /changes data that all replications share/],
    ['params.list.fill(1)', /`params.list.fill\(…\)` changes data/],
    ['params.list.push(1)', /changes data/],
    ['total += 1', /changes a variable that all replications share/],
    ['for (const at in [1, 2]);', /positions of an array as text/],
    [
      'let path = ""; while (streams.a.bernoulli(0.5)) path += "x"; return { n: path.length }',
      /text that could be anything/,
    ],
    ['return { x: streams.a.uniform().toFixed(2).length }', /text that could be anything/],
    ['class Stack extends Array {} new Stack()', /extends a built-in class/],
    ['const a = Object.freeze([1]); a[0] = 2', /may be frozen/],
    ['streams.a.gaussian()', /not a method of a stream/],
    ['return { x: [1, 2][streams.a.bernoulli(0.5)] }', /index that is not a number/],
    ['[10, 9].sort()', /sorts numbers as text/],
    ['[10, 9].toSorted(params.absent)', /sorts numbers as text/],
    ['return 5', /does not return a record/],
  ])('%s', (body, message) => {
    const error = refusal(modelOf(body), { params: { list: [1, 2] } });
    expect(error.message).toMatch(message);
    expect(error.refused).toBe(false);
  });

  it('never gives a helper a listed value in place of its own variable of that name', () => {
    const taxAt = new Function('rate', 'return (x) => rate * x');
    const rate = 3;
    const taxed = taxAt(0.5);
    const run = ({ streams }) => ({ x: rate + taxed(streams.a.uniform()) });
    expectAgreement(run, { uses: () => ({ taxed, rate }) });
  });
});

it('a draw with too many arguments is refused', () => {
  expect(refusal(modelOf('streams.a.weibull(2, 1, 100)'))).toMatchObject({
    refused: true,
    fix: expect.stringContaining('at most 2'),
  });
});

describe('an unrepeatable model is refused', () => {
  const stamp = () => Date.now();
  it.each([
    ['Math.random', modelOf('const a = []; a.push(Math.random())')],
    ['Date', modelOf('return { x: new Date().getDay() }')],
    ['Date', () => ({ x: stamp() })],
    ['random()', modelOf('const { random } = Math; return { x: random() }')],
  ])('for %s', (name, run) => {
    const error = refusal(run, { uses: run.toString().includes('stamp') ? () => ({ stamp }) : undefined });
    expect(error.refused).toBe(true);
    expect(error.reason).toBe(`\`${name}\` would make the results unrepeatable`);
  });
});

describe('a replication that goes wrong bails out of the kernel, and its source says why', () => {
  it.each([
    [
      'const a = [1, 2]; return { x: a[streams.a.integer(0, 0) + 2] }',
      /index 2 is out of range in `a\[streams.a.integer\(0, 0\) \+ 2\]`[^]*from 0 to 1/,
    ],
    [
      'const a = new Float64Array(4); a[streams.a.uniform()] = 1; return { x: 1 }',
      /index 0\.\d+ is out of range/,
    ],
    ['return { x: params.list[params.list[0] - 2] }', /index -1 is out of range/],
    ['return { x: [[1], [2]][1][Math.sqrt(-streams.a.uniform())] }', /index NaN/],
    ['while (true) streams.a.uniform()', /passed the limit of 1,000 steps/],
    ['let x = 1; do x += streams.a.uniform(); while (x > 0); return { x }', /passed the limit/],
    ['for (const _ of new Float64Array(1001)); return { x: 1 }', /passed the limit/],
    ['return { x: streams.a.exponential(-1) }', /exponential\(rate\)/],
    ['return { x: streams.a.normal(0, streams.b.uniform() - 2) }', /normal\(mean, sd\)/],
    ['if (streams.a.uniform() < 2) throw new Error(`no ${params.list}`); return { x: 1 }', /no 1,2/],
  ])('%s', (body, message) => {
    const model = harness(modelOf(body), { params: { list: [1, 2] }, stepLimit: 1000 });
    expect(model.kernel(0, 0)).toBe(message.source.includes('limit') ? 'too many steps' : 'fault');
    expect(() => model.checked(0, 0)).toThrow(message);
  });

  it('and so does NaN', () => {
    expect(harness(modelOf('return { x: Math.sqrt(-streams.a.uniform()) }')).kernel(0, 0)).toBe('fault');
  });

  it('but a loop of exactly the limit runs', () => {
    const model = harness(modelOf('let x = 0; for (let i = 0; i < 1000; i++) x++; return { x }'), {
      stepLimit: 1000,
    });
    expect(model.checked(0, 0)).toEqual([1000]);
  });
});
