import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { THOROUGH } from '@samedice/testkit';
import { PUBLISHED_FLAGS, PUBLISHED_GRID, publishedCells } from '@samedice/testkit/inventory';
import { describe, expect, it, vi } from 'vitest';
import { bin, folderWith, json, samedice, startNode } from './testing/command.ts';

it('gives all 144 published means with common random numbers', async () => {
  const result = await json(`run inventory --grid ${PUBLISHED_GRID} -n 65536 ${PUBLISHED_FLAGS}`);
  expect(publishedCells).toHaveLength(144);
  expect(result.policies.map(({ policy }) => policy)).toEqual(publishedCells.map(({ s, S }) => ({ s, S })));
  const gaps = publishedCells.map(({ common }, index) =>
    Math.abs(result.policies[index].outputs.profit.mean - common),
  );
  expect(Math.max(...gaps)).toBeLessThan(1e-5);
  const published = publishedCells.map(({ common }) => common);
  expect(result.best.index).toBe(published.indexOf(Math.max(...published)));
});

it('passes every flag on, and prints the result in format 1', async () => {
  const result = await json(
    'run inventory --param days=7 --policy s=80,S=198 --policy S=200,s=80 --grid s=1:2 --grid S=9 -n 1e2 --seed -5 ' +
      '--sampling independent --generator lfsr113 --layout ordered:2 --stream-offset 4 --first-replication 5000000000 ' +
      '--step-limit 99 --confidence 0.9 --minimize profit --backend wasm --threads 2',
  );
  const number = expect.any(Number);
  const estimate = { mean: number, variance: number, halfWidth: number };
  const policies = [
    { s: 80, S: 198 },
    { s: 80, S: 200 },
    { s: 1, S: 9 },
    { s: 2, S: 9 },
  ];
  expect(result).toEqual({
    format: 1,
    model: 'inventory',
    descriptions: { model: expect.stringContaining('inventory') },
    replications: 100,
    warnings: expect.any(Array),
    backend: 'wasm',
    portable: true,
    recomputedOnCpu: 0,
    finishedOnJs: 0,
    spotChecked: 0,
    digest: expect.stringMatching(/^[0-9a-f]{32}$/),
    experiment: {
      params: { days: 7 },
      policies: policies.slice(0, 2),
      grid: 's=1:2,S=9',
      replications: 100,
      sampling: 'independent',
      generator: 'lfsr113',
      seed: -5,
      layout: 'ordered:2',
      streamOffset: 4,
      firstReplication: 5e9,
      stepLimit: 99,
      confidence: 0.9,
      minimize: 'profit',
    },
    best: { policy: { s: expect.any(Number), S: 9 }, index: number, output: 'profit', direction: 'minimize' },
    comparison: {
      method: 'bounds',
      contenders: expect.arrayContaining([result.best.index]),
      statement: expect.stringContaining('90% confidence'),
      intervals: policies.map(() => ({ low: number, high: number })),
    },
    convergence: { replications: [32, 64, 100], series: expect.objectContaining({ length: 4 }) },
    policies: policies.map((policy) => ({
      policy,
      outputs: { profit: { ...estimate, min: number, max: number, minAt: number, maxAt: number } },
    })),
    differences: policies.slice(1).map((policy) => ({
      policy,
      baseline: policies[0],
      outputs: { profit: { ...estimate, varianceRatio: number } },
    })),
  });
});

if (THOROUGH)
  it('runs 100,000 policies', async () => {
    const { policies, differences } = await json(
      'run inventory --grid s=1:250,S=251:650 -n 2 --param days=2',
    );
    expect([policies.length, differences.length, policies.at(-1).policy]).toEqual([
      100_000,
      99_999,
      { s: 250, S: 650 },
    ]);
  });

describe('for people', () => {
  const COMMAND = 'run inventory --grid s=50:52,S=156:158 -n 200';

  it('prints a heat map and a table, with no control codes in a pipe', async () => {
    const { stdout, stderr } = await samedice(COMMAND, { env: { CI: 'true' } });
    expect(stdout).toMatch(/s \\ S +156 +157 +158.*variance ratio.*\* best.*digest [0-9a-f]{32}/s);
    expect(stdout).not.toContain('\x1b');
    expect(stderr).toBe('');
  });

  it('colours with FORCE_COLOR, unless NO_COLOR is set', async () => {
    expect((await samedice(COMMAND, { env: { FORCE_COLOR: '1' } })).stdout).toContain('\x1b[48;5;');
    expect((await samedice(COMMAND, { env: { FORCE_COLOR: '1', NO_COLOR: '1' } })).stdout).not.toContain(
      '\x1b',
    );
  });

  it.each([
    ['list', /inventory .*days=100.*s=80,S=200.*profit/s],
    ['--help', /run .*list .*doctor/s],
    ['run --help', /--grid.*--backend.*Examples:/s],
    ['--version', /^\d+\.\d+\.\d+\n$/],
  ])('answers %s', async (command, text) => {
    expect(await samedice(command)).toEqual({ status: 0, stdout: expect.stringMatching(text), stderr: '' });
  });

  it('ends quietly when its reader goes away', async () => {
    const { child, finished } = startNode([
      bin,
      ...'run inventory --grid s=1:100,S=101:200 -n 2 --all'.split(' '),
    ]);
    child.stdout.once('data', () => child.stdout.destroy());
    expect(await finished).toMatchObject({ status: 0, stderr: '' });
  });
});

it.concurrent.each([
  ['run inventory --replication 5', /unknown option '--replication'.*Did you mean --replications/s],
  ['runn inventory', /unknown command.*Did you mean run/s],
  ['run inventry', /Unknown model "inventry". Did you mean "inventory"/],
  ['run ./missing.ts', /no file ".\/missing.ts"/],
  ['run package.json', /not a model/],
  ['run inventory --policy s=80', /"S" is missing/],
  ['run inventory --policy s=80,S=200,x=1', /Unknown policy field "x"/],
  ['run inventory --param day=5', /Unknown parameter "day".*Did you mean "days"/],
  ['run inventory --param days=many', /"days" cannot be "many"/],
  ['run inventory --samples --json', /name of a file/],
  ['run inventory --seed 1.5', /Invalid seed: "1.5"/],
  ['run inventory -n 10,000', /Invalid replications: "10,000"/],
  ['run inventory --grid s=61:50,S=200', /grid is empty/],
  ['run inventory --grid s=1:100000,S=1:100000', /10,000,000,000 policies; the limit is 250,000/],
  ['run inventory --step-limit 5', /replication 0 of policy s=80,S=200.*limit of 5 steps/],
])('refuses %s', async (command, message) => {
  const { status, stdout, stderr } = await samedice(command);
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

describe('--samples', () => {
  it('writes the replications that the result summarises', async () => {
    const cwd = folderWith({});
    const { policies } = await json('run inventory -n 50 --samples out.csv', { cwd });
    const [header, ...rows] = readFileSync(join(cwd, 'out.csv'), 'utf8').trimEnd().split('\n');
    const { max, maxAt } = policies[0].outputs.profit;
    expect([header, rows.length, rows[maxAt]]).toEqual([
      'replication,s,S,profit',
      50,
      `${maxAt},80,200,${max}`,
    ]);
  });

  it('leaves the old file, and nothing else, after Ctrl-C', async () => {
    const cwd = folderWith({ 'out.csv': 'precious' });
    const { child, finished } = startNode([bin, ...'run inventory -n 1e12 --samples out.csv'.split(' ')], {
      cwd,
    });
    // An empty draft may be that of the check which comes before the run.
    const hasRows = (name) => statSync(join(cwd, name), { throwIfNoEntry: false })?.size > 1000;
    await vi.waitUntil(() => readdirSync(cwd).some(hasRows), 60_000);
    child.kill('SIGINT');
    expect(await finished).toMatchObject({
      status: 130,
      stderr: expect.stringContaining('Cancelled'),
    });
    expect([readdirSync(cwd), readFileSync(join(cwd, 'out.csv'), 'utf8')]).toEqual([['out.csv'], 'precious']);
  });
});

it('takes the spaces that PowerShell puts in place of commas', async () => {
  const flags = ['--policy', 's=80,S=198', '--grid', 's=50:51,S=160', '--quantiles', '0.1,0.9'];
  const [commas, spaces] = await Promise.all(
    [flags, flags.map((flag) => flag.replace(',', ' '))].map(
      (given) => startNode([bin, 'run', 'inventory', ...given, '--json']).finished,
    ),
  );
  expect(spaces).toEqual({ ...commas, status: 0 });
});

it('shows an error in a built-in example with no line of the bundle', async () => {
  const { stderr } = await samedice('run inventory --step-limit 5');
  expect(stderr).toMatch(/\n +\| .*for \(let day/);
});
