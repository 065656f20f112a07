// What only a program of its own can show: threads, files of models, and signals.
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { hasRedis, startRedis } from '@samedice/testkit/redis';
import { expect, it, onTestFinished, vi } from 'vitest';
import { startWorker, stop } from './testing/cluster.ts';
import { bin, folderWith, json, root, startNode } from './testing/command.ts';

const model = (body) => `import { appendFileSync } from 'node:fs';
import { threadId } from 'node:worker_threads';
import { defineModel, z } from 'samedice';
export default defineModel({
  name: 'stall',
  params: z.object({ spy: z.string().default('') }),
  policy: z.object({ stock: z.int().default(50) }),
  streams: ['demand'],
  maximize: 'profit',
  run({ params, policy, streams }) {
    const profit = 3 * Math.min(policy.stock, 100 * streams.demand.uniform()) - policy.stock;
    ${body}
  },
});`;
const FILES = {
  'stall.mjs': model('return { profit };'),
  'loose.mjs': model(`if (params.spy && threadId > 0) appendFileSync(params.spy, '');
    return { profit: profit + Number(BigInt(0)) };`),
};

function newProject(files = FILES) {
  const folder = folderWith(files);
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'node_modules/samedice'), 'junction');
  return folder;
}

/** Threads must not inherit the flags with which a script is given as text. */
const asText = (script) => ['--input-type=module', '-e', script];

async function printedBy(args, cwd) {
  const { status, stdout, stderr } = await startNode(args, { cwd }).finished;
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

it('the methods run a loaded model that is not compiled on threads, with the same answers', async () => {
  const script = `
    import { optimize, select, sensitivity } from 'samedice';
    import { loadModel } from 'samedice/node';
    const model = await loadModel('loose.mjs');
    const ask = (threads) => Promise.all([
      select(model, { grid: 'stock=40:90:10', delta: 1, threads, params: { spy: 'select' } }),
      optimize(model, { bounds: 'stock=0:100', budget: 2000, threads, params: { spy: 'optimize' } }),
      sensitivity(model, { replications: 500, threads, params: { spy: 'sensitivity' } }),
    ]);
    console.log(JSON.stringify([await ask(1), await ask(2)]));`;
  const cwd = newProject();
  const { status, stdout, stderr } = await startNode(asText(script), { cwd }).finished;
  expect([status, stderr]).toEqual([0, expect.not.stringContaining('one thread')]);
  const [alone, threaded] = JSON.parse(stdout).map((results) =>
    results.map(({ computedReplications, ...answer }) => answer),
  );
  expect(threaded).toEqual(alone);
  expect(readdirSync(cwd)).toEqual(expect.arrayContaining(['select', 'optimize', 'sensitivity']));
});

const PRICED = (uses, price) => `import { defineModel, z } from 'samedice';
export const market = { price: 5 };
const ASKED = Number(process.argv[2] ?? 5);
const buffer = [0];
export default defineModel({
  name: 'priced',
  params: z.object({ usual: z.number().default(ASKED) }),
  policy: z.object({ stock: z.int() }),
  streams: ['demand'],
  uses: () => ({ ${uses} }),
  run({ params, policy, streams }) {
    const u = streams.demand.uniform();
    return { price: ${price} };
  },
});`;

/** Prints the highest price that two threads find, and the notices, after the program has set it to 7. */
const SET_AFTER_LOADING = `
  import { simulate } from 'samedice';
  import { loadModel } from 'samedice/node';
  import { market } from './priced.mjs';
  const model = await loadModel('priced.mjs');
  market.price = 7;
  const notices = [];
  const where = process.argv[3] ? { backend: 'cluster', redis: process.argv[3] } : { backend: 'js', threads: 2 };
  const options = { grid: 'stock=0:4', replications: 20000, onNotice: (notice) => notices.push(notice), ...where };
  const highest = await simulate(model, options).then(
    ({ policies }) => Math.max(...policies.map(({ outputs }) => outputs.price.max)),
    (error) => error.message,
  );
  console.log(JSON.stringify({ highest, notices }));`;

it.each([
  ['a listed value of a compiled model', 'market', 'u < 0.001 ? market.price : 0', 'lists other values'],
  [
    'a listed value in a rare branch',
    'market',
    'Number(BigInt(0)) + (u < 0.001 ? market.price : 0)',
    'lists other values',
  ],
  [
    'an unlisted value of one policy',
    '',
    'policy.stock === 3 ? market.price : 0',
    'other helpers or constants',
  ],
  [
    'the same, in a model that is not compiled',
    '',
    'policy.stock === 3 ? market.price : Number(BigInt(0))',
    'gives other outputs',
  ],
  ['an argument of the program', 'ASKED', 'ASKED', 'lists other values'],
  ['a default from an argument', '', 'params.usual', undefined],
  ['nothing but a buffer', 'buffer', '(buffer[0] = u, 7)', undefined],
])("threads never run another model than the caller's: %s", async (_, uses, price, reason) => {
  const cwd = newProject({ 'priced.mjs': PRICED(uses, price), 'study.mjs': SET_AFTER_LOADING });
  const { highest, notices } = await printedBy(['study.mjs', '7'], cwd);
  expect(highest).toBe(7);
  expect(notices.filter((notice) => notice.includes('one thread'))).toEqual(
    reason ? [expect.stringContaining(reason)] : [],
  );
});

it.skipIf(!hasRedis())('nor do the workers of a cluster', async () => {
  const cwd = newProject({
    'priced.mjs': PRICED('', 'market.price').replace('default(ASKED)', 'default(1)'),
    'study.mjs': SET_AFTER_LOADING,
  });
  const redis = await startRedis();
  const worker = await startWorker(`priced.mjs --redis ${redis.url}`, { cwd });
  onTestFinished(() => stop(worker).then(() => redis.stop()));
  expect((await printedBy(['study.mjs', '7', redis.url], cwd)).highest).toContain(
    'other helpers or constants',
  );
});

it('concurrent calls share one pool of threads, and do not disturb each other', async () => {
  const script = `
    import { simulate } from 'samedice';
    import stall from './stall.mjs';
    let started = 0;
    process.on('worker', () => started++);
    const digest = async (seed, more) => (await simulate(stall, { seed, replications: 2e7, ...more })).digest;
    const seeds = Array.from({ length: 5 }, (_, seed) => seed);
    const together = await Promise.all(seeds.map((seed) => digest(seed, { threads: 2, backend: 'wasm' })));
    const alone = await digest(3, { threads: 1 });
    console.log(JSON.stringify({ started, together, alone }));`;
  const { started, together, alone } = await printedBy(asText(script), newProject());
  expect([new Set(together).size, together[3]]).toEqual([5, alone]);
  expect(started).toBeGreaterThan(0);
  expect(started).toBeLessThanOrEqual(Math.max(2, availableParallelism()));
});

it('the command verifies what a program saved, and finds the model that it imported', async () => {
  const script = `
    import { select } from 'samedice';
    import { saveResult, writeReport } from 'samedice/node';
    import stall from './stall.mjs';
    const selection = await select(stall, { grid: 'stock=40:90:10', delta: 1 });
    await saveResult('stock.json', selection);
    await writeReport('stock.html', selection);
    console.log(JSON.stringify(selection.digest));`;
  const cwd = newProject();
  writeFileSync(join(cwd, 'study.mjs'), script);
  const digest = await printedBy(['study.mjs'], cwd);
  expect(readFileSync(join(cwd, 'stock.html'), 'utf8').replace(/<.*?>/g, '')).toContain(
    'samedice select stall.mjs',
  );
  expect(await json('verify stock.json', { cwd })).toMatchObject({ verified: true, unchecked: [], digest });
});

it.runIf(process.platform !== 'win32').each([
  ['select stall.mjs --grid stock=66:67 --delta 1e-9 --max-replications 1e12', 1000],
  ['optimize stall.mjs --bounds stock=0:100 --budget 2e8', 3e7],
  ['sensitivity stall.mjs -n 1e12', 1000],
])('Ctrl-C leaves a partial result and a checkpoint: %s', async (command, least) => {
  const cwd = newProject();
  const words = `${command} --checkpoint saved --checkpoint-every 0.05`.split(' ');
  const { child, finished } = startNode([bin, ...words], { cwd });
  const completed = () => JSON.parse(readFileSync(join(cwd, 'saved'), 'utf8').split('\n')[1]).completed;
  await vi.waitFor(() => expect(completed()).toBeGreaterThan(least), { timeout: 60_000 });
  child.kill('SIGINT');
  const { status, stdout, stderr } = await finished;
  expect([status, stdout], stderr).toEqual([130, expect.stringContaining('Partial result')]);
  expect(stderr).toContain(`Saved ${completed().toLocaleString('en')} replications`);
});
