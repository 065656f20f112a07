import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { bin, folderWith, inOneProcess, json, root, samedice, startNode } from './testing/command.ts';

const STORED = join(root, 'test/testing/format-1');
const KIOSK = readFileSync(join(STORED, 'kiosk.ts'), 'utf8');
const read = (...path) => readFileSync(join(...path), 'utf8');

it('a result of format 1 still verifies', async () => {
  const { status, stdout, stderr } = await samedice('verify test/testing/format-1/result.json');
  expect(stdout).toMatch(/^Verified .* and every statistic agree/);
  expect(stderr).toContain(`Running "${join(STORED, 'kiosk.ts')}"`);
  expect(status).toBe(0);
});

it('init writes a model that compiles, and never replaces a file', async () => {
  const cwd = folderWith({ 'mine.ts': 'mine' });
  const [, command] = /samedice (run .*)/.exec((await samedice('init', { cwd })).stdout);
  expect(await json(command, { cwd })).toMatchObject({ backend: 'wasm', best: { output: 'profit' } });
  expect(await samedice('init mine', { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('already exists'),
  });
  expect(read(cwd, 'mine.ts')).toBe('mine');
});

it('files give the result of flags, which is stored, summarised and verified after a move', async () => {
  const cwd = folderWith({
    'a/kiosk.ts': KIOSK,
    'a/results/.keep': '',
    'plans.csv': 'Name;Stock\r\n=cheap;16\r\nCafé, large;20\r\n',
    'sales.csv': 'day,sold\n1,18\n2,25\n',
  });
  const files = '--policies plans.csv --data demand=sales.csv:sold --out a/results/r.json --csv s.csv';
  const result = await json(`run a/kiosk.ts ${files}`, { cwd });
  const fromFlags = await json('run a/kiosk.ts --policy stock=16 --policy stock=20 --param demand=[18,25]', {
    cwd,
  });
  expect(result.digest).toBe(fromFlags.digest);
  expect(JSON.parse(read(cwd, 'a/results/r.json'))).toMatchObject({
    ...result,
    origin: { file: '../kiosk.ts' },
  });
  const lines = read(cwd, 's.csv').split('\n');
  expect(lines[0]).toMatch(/^\uFEFFname,stock,output,replications,confidence,mean,/);
  expect(lines[2]).toBe("'=cheap,16,units[0],1000,0.95,16,0,0,16,16,,,");
  expect(lines[4]).toContain(`"Café, large",20,profit,1000,0.95,${result.policies[1].outputs.profit.mean},`);

  renameSync(join(cwd, 'a'), join(cwd, 'b'));
  expect(await json('verify b/results/r.json --backend js', { cwd })).toMatchObject({
    verified: true,
    backend: 'js',
  });
  writeFileSync(join(cwd, 'other.ts'), KIOSK.replace('0.1', '0.2'));
  expect(await samedice('verify b/results/r.json --model other.ts', { cwd })).toEqual({
    status: 1,
    stdout: expect.stringContaining('The digest differs'),
    stderr: '',
  });
});

it('verify notices an edited statistic, and lets a result neither write files nor pass one off as an example', async () => {
  const cwd = folderWith({ 'side-effect.js': 'console.log("ran")' });
  const result = await json('run inventory --policy s=1,S=9 -n 20');
  const verify = (changes) => {
    writeFileSync(join(cwd, 'r.json'), JSON.stringify({ ...result, ...changes }));
    return samedice('verify r.json', { cwd });
  };
  const policies = structuredClone(result.policies);
  policies[0].outputs.profit.halfWidth /= 2;
  expect(await verify({ policies })).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/digest agrees.*\n.*policies\[0\].outputs.profit.halfWidth: stored/),
  });
  expect((await verify({ experiment: { ...result.experiment, samples: 'x.csv' } })).stderr).toContain(
    '"samples"',
  );
  expect((await verify({ model: 'side-effect.js' })).stderr).toMatch(/^error: .*--model/);
  expect(readdirSync(cwd).sort()).toEqual(['r.json', 'side-effect.js']);
});

it('refuses a bad output path before an endless run', async () => {
  expect(await samedice('run inventory -n 1e14 --out missing/r.json', { cwd: folderWith({}) })).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('its folder does not exist'),
  });
});

it('replaces neither source code nor a checkpoint, and appends to a redirected standard output', async () => {
  const cwd = folderWith({ 'helper.ts': 'precious', log: 'earlier\n' });
  await json('run inventory -n 2 --checkpoint saved --out r.json', { cwd });
  for (const command of [
    'run inventory --csv helper.ts',
    'run inventory --out saved',
    'report r.json --out helper.ts',
  ]) {
    expect((await samedice(command, { cwd })).stderr).toMatch(
      /would replace .* which is (source code|a checkpoint)/,
    );
  }
  expect(read(cwd, 'helper.ts')).toBe('precious');
  if (process.platform === 'win32') return;
  execFileSync(
    'sh',
    ['-c', '"$@" run inventory -n 2 --csv /dev/stdout >> log', 'sh', process.execPath, bin],
    { cwd },
  );
  expect(read(cwd, 'log')).toMatch(/^earlier\ns,S,output,.*Ran on/s);
});

it('a write that fails after the run loses neither the printed result nor the other file', async () => {
  const model = `import { rmSync } from 'node:fs';
    import { defineModel } from 'samedice';
    export default defineModel({ name: 'tidy', run() { rmSync('out', { recursive: true, force: true }); return { profit: 1 }; } });`;
  const cwd = folderWith({ 'tidy.js': model, 'out/.keep': '' });
  const { status, stdout, stderr } = await samedice('run tidy.js -n 2 --json --out out/r.json --csv s.csv', {
    cwd,
    env: { TMPDIR: cwd },
  });
  const [, rescued] = /its folder does not exist. It was saved as "(.*)" instead/.exec(stderr);
  expect(JSON.parse(read(rescued))).toMatchObject(JSON.parse(stdout));
  expect(read(cwd, 's.csv')).toContain('profit');
  expect(status).toBe(1);
});

it('stores the result even if nothing reads what is printed', async () => {
  const cwd = folderWith({});
  const { child, finished } = startNode([bin, 'run', 'inventory', '-n', '20', '--out', 'r.json'], { cwd });
  child.stdout.destroy();
  await finished;
  expect(JSON.parse(read(cwd, 'r.json')).origin.example).toBe('inventory');
});

it('what fit advises and writes goes into a model with no edit', async () => {
  const calls = Array.from(
    { length: 48 },
    (_, at) => `2026-03-0${2 + (at % 2)} ${9 + (at % 3)}:${10 + at},0:0${1 + (at % 7)}:${59 - at}`,
  );
  const cwd = folderWith({
    'calls.csv': ['arrived,talk', ...calls].join('\n'),
    'desk.ts': `import { defineModel, distribution, z } from 'samedice';
      export default defineModel({
        name: 'desk',
        params: z.object({ rates: z.array(z.number()), talk: distribution() }),
        streams: ['talk'],
        run: ({ params, streams }) => ({ rate: params.rates[9], talk: streams.talk.draw(params.talk), mean: params.talk.mean }),
      });`,
  });
  const [{ text }] = (await json('fit calls.csv:talk --report fit.html', { cwd })).fits;
  const [rates, run, verified, clash] = await inOneProcess(
    [
      ['fit', 'calls.csv:arrived', '--csv', 'rates.csv'],
      [
        'run',
        'desk.ts',
        '--data',
        'rates=rates.csv:rate',
        '--param',
        `talk=${text}`,
        '--json',
        '--out',
        'desk.json',
      ],
      ['verify', 'desk.json', '--backend', 'js'],
      ['fit', 'calls.csv:talk', '--report', 'calls.csv'],
    ],
    { cwd },
  );
  expect([rates.status, run.status, verified.status], rates.stderr + run.stderr).toEqual([0, 0, 0]);
  const { rate, talk, mean } = JSON.parse(run.stdout).policies[0].outputs;
  expect(rate.mean).toBe(8);
  expect(Math.abs(talk.mean - mean.mean)).toBeLessThan(2 * talk.halfWidth);
  expect(readFileSync(join(cwd, 'fit.html'), 'utf8')).toContain('Q-Q plot');
  expect(clash.stderr).toContain('--report would replace "calls.csv"');
});

it('fit prints the draw to paste', async () => {
  const cwd = folderWith({ 'waits.csv': 'wait\n0,1\n0,2\n0,7\n1,5\n2,5\n' });
  expect((await samedice('fit waits.csv', { cwd })).stdout).toContain('streams.input.exponential(1)');
});

it.each([
  'select inventory --grid s=40:41,S=160 --delta 1',
  'optimize inventory --bounds s=30:60,S=150:170 --budget 5000',
  'sensitivity queue --vary serviceRate -n 100',
])('verify finds just the edit in the answer of %s', async (command) => {
  const cwd = folderWith({});
  await json(`${command} --out r.json`, { cwd });
  writeFileSync(join(cwd, 'r.json'), read(cwd, 'r.json').replace(/"mean":[-\d.e]+/, '"mean":12345'));
  const { status, stdout } = await samedice('verify r.json --backend js --json', { cwd });
  expect(JSON.parse(stdout)).toMatchObject({
    verified: false,
    backend: 'js',
    mismatches: [{ stored: 12345 }],
  });
  expect(status).toBe(1);
});
