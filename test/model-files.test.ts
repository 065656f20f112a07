import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { defineModel, simulate } from 'samedice';
import { describe, expect, it } from 'vitest';
import { folderWith, json, samedice, startNode } from './testing/command.ts';

const IMPORT = "import { defineModel, math, z } from 'samedice';";
const COIN = `defineModel({
  name: 'coin',
  streams: ['toss'],
  uses: () => ({ math }),
  run: ({ streams }) => ({ wait: -math.log(streams.toss.uniform()) }),
})`;
const coin = await simulate(
  defineModel({
    name: 'coin',
    streams: ['toss'],
    run: ({ streams }) => ({ wait: -Math.log(streams.toss.uniform()) }),
  }),
);

describe('a model file outside the checkout runs as WebAssembly', () => {
  it.each([
    ['model.ts', {}, `${IMPORT} const typed: number = await 1; export default ${COIN};`],
    [
      'model.ts',
      { type: 'commonjs' },
      `${IMPORT} import { one } from './one'; one(); export const coin = ${COIN};`,
    ],
    ['model.js', { type: 'commonjs' }, `${IMPORT} console.log('noise'); export default ${COIN};`],
    ['model.mjs', { type: 'module' }, `${IMPORT} export default ${COIN};`],
    ['model.cjs', {}, `const { defineModel, math } = require('samedice'); module.exports = ${COIN};`],
  ])('as %s beside the manifest %j', async (name, manifest, text) => {
    const cwd = folderWith({
      [name]: text,
      'package.json': JSON.stringify(manifest),
      'one.ts': 'export const one = (): number => 1;',
    });
    expect(await json(`run ${name}`, { cwd })).toMatchObject({
      backend: 'wasm',
      portable: true,
      digest: coin.digest,
    });
  });
});

it("any file in the checkout can import 'samedice'", async () => {
  const script = "import { simulate } from 'samedice'; console.log(typeof simulate)";
  const { finished } = startNode(['--input-type=module', '-e', script], {
    cwd: dirname(createRequire(import.meta.url).resolve('@samedice/rng')),
  });
  expect(await finished).toMatchObject({ stdout: 'function\n' });
});

it('enums, booleans and arrays can be given as flags', async () => {
  const cwd = folderWith({
    'model.ts': `${IMPORT} export default defineModel({
      name: 'kinds',
      params: z.object({ prices: z.array(z.number()), double: z.boolean() }),
      policy: z.object({ rule: z.enum(['first', '2']), stock: z.array(z.int()) }),
      run({ params, policy }) {
        const item = policy.rule === 'first' ? 0 : 1;
        return { value: [params.prices[item] * policy.stock[item] * (params.double ? 2 : 1), item] };
      },
    });`,
  });
  const flags =
    '--param prices=[1.5,10],double=true --policy rule=2,stock=[1,3] --grid rule=first|2,stock=[4,5] -n 2';
  const { policies } = await json(`run model.ts ${flags}`, { cwd });
  expect(policies.map(({ outputs }) => outputs.value[0].mean)).toEqual([60, 12, 100]);
});

it("shows an error in an imported helper at its line in the helper's file", async () => {
  const cwd = folderWith({
    'prices.ts':
      '// Prices.\nexport function priceOf(prices: number[], at: number): number {\n  return prices[at];\n}',
    'model.ts': `${IMPORT} import { priceOf } from './prices.js';
      export default defineModel({ name: 'shop', uses: () => ({ priceOf }), run: () => ({ price: priceOf([1], 2) }) });`,
  });
  const { stderr } = await samedice('run model.ts', { cwd });
  expect(stderr).toContain('\n  prices.ts:3 |   return prices[at];\n              |          ^\n');
});

describe('a model outside the compiled language', () => {
  const files = {
    'clinic.ts': `${IMPORT}
import { threadId } from 'node:worker_threads'; import { writeFileSync } from 'node:fs';
export default defineModel({
  name: 'clinic',
  params: z.object({ most: z.int().default(1000), spy: z.boolean().default(false) }),
  streams: ['arrival'],
  run({ params, streams }) {
    const waiting: bigint[] = [];
    while (streams.arrival.uniform() < 0.5) waiting.push(1n);
    if (waiting.length > params.most) throw new Error('overrun');
    if (params.spy) writeFileSync('thread-' + threadId, '');
    return { queue: waiting.length };
  },
});`,
  };

  it('runs on js with one note, and gives the same result on threads', async () => {
    const cwd = folderWith(files);
    const { stdout, stderr } = await samedice('run clinic.ts -n 4097 --json', { cwd });
    expect(stderr).toMatch(
      /^note: Model "clinic" cannot be compiled[^\n]*\n +9 \| .*waiting\.push\(1n\);\n.*\^\n[^\n]*\n$/,
    );
    expect(JSON.parse(stdout)).toMatchObject({ backend: 'js', portable: false });
    expect(await json('run clinic.ts -n 4097 --threads 3', { cwd })).toEqual(JSON.parse(stdout));
  });

  it('really uses its threads', async () => {
    const cwd = folderWith(files);
    await json('run clinic.ts --threads 2 --param spy=true', { cwd });
    expect(readdirSync(cwd).filter((name) => /^thread-[1-9]/.test(name))).toHaveLength(2);
  });

  it('fails on threads as it does on one', async () => {
    const cwd = folderWith(files);
    const failure = (threads) =>
      samedice(`run clinic.ts --backend js --param most=6 --threads ${threads}`, { cwd });
    const one = await failure(1);
    expect(one).toMatchObject({ status: 1, stderr: expect.stringMatching(/replication \d+: overrun\n$/) });
    expect(await failure(2)).toEqual(one);
  });
});

it.each([
  ['export const nothing = 1;', /exports no model/],
  [`${IMPORT} export const a = ${COIN}, b = ${COIN};`, /several models/],
  ['export default {;', /Cannot load "model.ts".*model\.ts:1:/s],
])('a file that gives no one model is refused (%#)', async (text, message) => {
  const { status, stderr } = await samedice('run model.ts', { cwd: folderWith({ 'model.ts': text }) });
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(message) });
});
