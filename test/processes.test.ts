import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { THOROUGH } from '@samedice/testkit';
import { describe, expect, it } from 'vitest';
import { folderWith, json, root, samedice } from './testing/command.ts';

/** A folder whose model.ts has `body` from its line 4 on. */
function modelWith(body, { options = '', outputs = '{ time: env.now }' } = {}) {
  return folderWith({
    'model.ts': `import { defineModel, environment, z } from 'samedice';
export default defineModel({ name: 'm', policy: z.object({ desks: z.int().default(1) }), streams: ['a', 'b'], run({ policy, streams }) {
const env = environment(${options}), desk = env.resource({ name: 'desk', capacity: policy.desks });
${body}
return ${outputs}; } });`,
  });
}

if (THOROUGH)
  it('the emergency department agrees with the one that has its own scheduler', async () => {
    const [ours, theirs] = await Promise.all(
      ['processes', 'natural'].map((folder) =>
        json('run emergency.ts --param load=1.4 -n 3000 --backend wasm --threads 1 --confidence 0.999', {
          cwd: join(root, 'test', folder),
        }),
      ),
    );
    expect(ours.finishedOnJs).toBe(0);
    const figuresOf = ({ policies: [{ outputs }] }) =>
      ['p90', 'late', 'patients', 'left', 'utilisation'].flatMap((name) => outputs[name]);
    for (const [at, { mean, halfWidth }] of figuresOf(ours).entries()) {
      const other = figuresOf(theirs)[at];
      expect(Math.abs(mean - other.mean)).toBeLessThan(Math.hypot(halfWidth, other.halfWidth));
      expect(halfWidth / mean).toBeLessThan(0.08);
    }
  });

describe('a mistake is shown at its line', () => {
  it.each([
    ['env.wait(1);', 'does nothing without `yield*`'],
    ['const claim = desk.acquire();', 'does nothing without `yield*`'],
    ['yield env.wait(1);', 'with its star'],
    ['helper();', 'does nothing without `yield*`'],
    ['yield 3;', 'used `yield` with no star', false],
    ['const claim = yield* desk.acquire(); claim.release(); claim.release();', 'released twice'],
    ['yield* env.first(env.wait(1), env.wait(2)); yield* env.wait(-1);', 'needs a delay ≥ 0, but got -1'],
    ['yield* desk.use(1, { prority: 1 });', 'has no option "prority"'],
    ['for (;;) yield* env.wait(0);', 'time never advances'],
    ['env.start(nag()); yield* env.wait(5);', 'was interrupted, and did not catch that'],
  ])('%s', async (line, message, hasLine = true) => {
    const cwd = modelWith(`function* customer() {
${line}
}
function* helper() { yield* env.wait(1); }
function* nag() { handle.interrupt(); yield* helper(); }
const handle = env.start(customer()); env.run();`);
    const { status, stderr } = await samedice('run model.ts -n 2 --backend js --threads 1', { cwd });
    expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
    if (hasLine) expect(stderr).toMatch(/^ +5 \| /m);
  });
});

it('processes that are left waiting earn one warning on every back end, and after a checkpoint', async () => {
  const cwd = modelWith(`function* customer() { yield* desk.acquire(); yield* env.wait(1); }
for (let left = streams.a.uniform() < 0.02 ? 3 : 1; left > 0; left--) env.start(customer());
env.run();`);
  const saved = '--backend js --checkpoint saved.checkpoint';
  const results = [];
  for (const flags of ['--backend js --threads 2', '--backend wasm', saved, saved])
    results.push(await json(`run model.ts -n 600 ${flags}`, { cwd }));
  const warnings = results.map((result) => result.warnings.filter(({ kind }) => kind === 'blocked'));
  expect(warnings[0]).toEqual([expect.objectContaining({ message: expect.stringContaining('2 processes') })]);
  for (const found of warnings) expect(found).toEqual(warnings[0]);
  const [, replication] = /replication (\d+)/.exec(warnings[0][0].message);
  const replayed = await json(`replay model.ts --replication ${replication}`, { cwd });
  expect(replayed.streams[0].draws[0].value).toBeLessThan(0.02);
});

it('replay lists the events, and draws them', async () => {
  const cwd =
    modelWith(`function* customer(delay) { yield* env.wait(delay); yield* desk.use(5, { patience: 4 }); }
for (const delay of [1, 1.5, 3]) env.start(customer(delay));
env.run();`);
  const { events } = await json('replay model.ts --from 1 --report day.html', { cwd });
  const atDesk = events.list.filter(({ at }) => at === 'desk');
  expect(atDesk.map(({ time, process, event }) => `${time} ${process} ${event}`)).toEqual([
    '1 customer 0 asks for',
    '1 customer 0 gets',
    '1.5 customer 1 asks for',
    '3 customer 2 asks for',
    '5.5 customer 1 gives up',
    '6 customer 0 releases',
    '6 customer 2 gets',
    '11 customer 2 releases',
  ]);
  expect(readFileSync(join(cwd, 'day.html'), 'utf8')).toMatch(/<svg.*customer 2/s);
});

describe('warmup, on a queue that starts empty', () => {
  const queue = (rate) =>
    modelWith(
      `env.arrivals({ stream: streams.a, rate: ${rate} }, (id) => desk.use(streams.b.at(id).exponential(1))); env.run(400);`,
      {
        options: '{ periods: { length: 10, count: 40 } }',
        outputs: '{ queue: desk.queueLength.byPeriod() }',
      },
    );

  it('advises a time, after which the length is the exact one', async () => {
    const cwd = queue(0.7);
    const { verdict, warmUp, level } = await json('warmup model.ts -n 30000 --confidence 0.999', { cwd });
    expect(verdict).toBe('settles');
    // The relaxation time is 1 / (1 − √0.7)² = 37.
    expect(warmUp).toSatisfy((time) => time >= 30 && time <= 150);
    expect(Math.abs(level.mean - 0.49 / 0.3)).toBeLessThan(level.halfWidth);
  });

  it.each([
    [0.98, 300, 'too short to tell'],
    [0.7, 20, 'too few replications'],
  ])('gives no advice at a load of %d with %d replications', async (rate, count, message) => {
    const { stdout } = await samedice(`warmup model.ts -n ${count} --backend js`, { cwd: queue(rate) });
    expect(stdout.replace(/\s+/g, ' ')).toContain(message);
  });
});

it('diagnose tells processes that share a stream to draw by their numbers', async () => {
  const cwd = modelWith(
    `function* customer() { if (!(yield* desk.use(streams.b.exponential(1), { patience: 1 }))) return; yield* env.wait(streams.b.uniform()); }
env.arrivals({ stream: streams.a, rate: 2 }, customer); env.run(30);`,
    { outputs: '{ busy: desk.busy.mean() }' },
  );
  const { stdout } = await samedice('diagnose model.ts --grid desks=2:3 -n 100 --backend js', { cwd });
  expect(stdout).toContain('streams.b.at(id)');
});
