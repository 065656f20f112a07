import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { THOROUGH } from '@samedice/testkit';
import { hasBrowser, launchBrowser, openPage, scrollsSideways } from '@samedice/testkit/browser';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { bin, folderWith, json, samedice, startNode } from './testing/command.ts';

const MARKUP = `</title></text></svg><b id="x">&lt;'$HOME`;

const AWKWARD_MODEL = `
import { defineModel, z } from 'samedice';
export default defineModel({
  name: ${JSON.stringify(MARKUP)},
  params: z.object({ note: z.string().default('it\\'s "$(so)", | \\\\ \\n!'), rates: z.array(z.number()).default([1e-7, -2]) }),
  policy: z.object({ '<i>': z.union([z.string(), z.number()]), size: z.number() }),
  streams: ['luck'],
  maximize: '<u a="b">',
  run: ({ params, policy, streams }) => ({
    '<u a="b">': policy.size * streams.luck.uniform() + params.rates[0] + (policy['<i>'] === '5' ? 1 : 0),
    '<s>': [streams.luck.uniform(), params.note === '' ? 1 : 2],
  }),
});`;

/** Runs a report's command in a real shell. */
function rerun(command, cwd) {
  const script = `samedice() { "$NODE" "$BIN" "$@"; }; ${command} --json`;
  const env = { ...process.env, NODE: process.execPath, BIN: bin };
  const { status, stdout, stderr } = spawnSync('sh', ['-c', script], {
    cwd,
    env,
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
  });
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

describe.runIf(hasBrowser())('a report in a browser', () => {
  let browser: Awaited<ReturnType<typeof launchBrowser>>;
  beforeAll(async () => {
    browser = await launchBrowser();
  }, 100_000);
  afterAll(() => browser?.close());

  async function open(cwd, file) {
    const url = pathToFileURL(join(cwd, file)).href;
    const options = { offline: true, viewport: { width: 360, height: 700 } };
    const { page, errors, requests } = await openPage(browser, url, options);
    expect({ errors, requests }).toEqual({ errors: [], requests: [url] });
    expect(await scrollsSideways(page)).toBe(false);
    return page;
  }

  it('is whole, offline and on a phone, and its command gives the same result', async () => {
    const cwd = folderWith({});
    const settings =
      '--seed -3 --layout ordered --stream-offset 2 --first-replication 8 --sampling antithetic';
    const estimates = '--quantiles 0.1,0.9 --confidence 0.9';
    const command = `run inventory --grid s=20:80:30,S=100:220:60 -n 512 ${settings} ${estimates}`;
    const result = await json(`${command} --report r.html --out r.json`, { cwd });
    const page = await open(cwd, 'r.html');
    expect(await page.textContent('.conclusion')).toMatch(/^At 90% confidence, s=50,S=160 is the best of 9/);
    expect(await page.locator('h2').allTextContents()).toEqual([
      'Assumptions',
      'The policies compared',
      'Spread and risk',
      'Differences from the baseline',
      'Convergence',
      'The gain from variance reduction',
      'To reproduce',
    ]);
    const widths = await page
      .locator('svg[role=img]')
      .evaluateAll((all) => all.map((svg) => svg.getBBox().width));
    expect(widths.filter((width) => width > 300)).toHaveLength(8);
    const cutOff = (all) => all.filter((table) => table.scrollWidth > table.clientWidth).length;
    expect(await page.locator('.scroll').evaluateAll(cutOff)).toBe(0);
    expect(await page.textContent('dl')).toContain(result.digest);
    expect(rerun(await page.textContent('.command'), cwd)).toEqual(result);

    const direct = readFileSync(join(cwd, 'r.html'), 'utf8');
    writeFileSync(join(cwd, 'r.html'), '');
    expect((await samedice('report r.json', { cwd })).status).toBe(0);
    expect(readFileSync(join(cwd, 'r.html'), 'utf8')).toBe(direct);
  });

  it('shows names as text, and quotes them for the shell', async () => {
    const cwd = folderWith({ "my shop's model.mjs": AWKWARD_MODEL });
    const flags = ['--policy', '<i>="5",size=1', '--grid', `<i>="5"|${JSON.stringify(MARKUP)},size=1:2`];
    const args = [bin, 'run', "my shop's model.mjs", ...flags, '-n', '64', '--report', 'r.html', '--json'];
    const { stdout, stderr, status } = await startNode(args, { cwd }).finished;
    expect(status, stderr).toBe(0);
    const page = await open(cwd, 'r.html');
    expect(await page.locator('b, i, u, s, script, [a]').count()).toBe(0);
    expect(await page.title()).toContain(MARKUP);
    expect(await page.textContent('h1')).toBe(MARKUP);
    expect(await page.locator('svg text').allTextContents()).toContain('mean <u a="b">');
    expect((await page.locator('svg title').allTextContents()).join()).toContain('</svg><b id=');
    const { digest, policies, experiment } = JSON.parse(stdout);
    expect(rerun(await page.textContent('.command'), cwd)).toMatchObject({ digest, policies, experiment });
  });

  if (THOROUGH)
    it('falls back on files for policies that do not fit on a command line', async () => {
      const rows = Array.from({ length: 2500 }, (_, row) => `${row},${2 * row}`);
      const cwd = folderWith({ 'many.csv': ['s,S', ...rows].join('\n') });
      const command = 'run inventory --policies many.csv --param days=2 -n 4 --report run.html --out r.json';
      const { digest } = await json(command, { cwd });
      expect(rerun(await (await open(cwd, 'run.html')).textContent('.command'), cwd).digest).toBe(digest);
      await samedice('report r.json', { cwd });
      expect(await (await open(cwd, 'r.html')).textContent('.command')).toBe('samedice verify r.json');
    });
});

it('refuses a bad result or a bad path, and loses nothing', async () => {
  const result = await json('run inventory --grid s=1:2,S=9 -n 4');
  const files = {
    'r.json': JSON.stringify(result),
    'cut.json': JSON.stringify({ ...result, differences: [] }),
  };
  const cwd = folderWith(files);
  for (const [command, message] of [
    ['report r.json --out ./r.json', 'would replace "r.json"'],
    ['report cut.json', '"cut.json"'],
    ['run inventory -n 1e12 --report nowhere/r.html', 'its folder does not exist'],
  ]) {
    const { status, stderr } = await samedice(command, { cwd });
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(/^error: [^\n]+\n$/) });
    expect(stderr).toContain(message);
  }
  expect(readFileSync(join(cwd, 'r.json'), 'utf8')).toBe(files['r.json']);
  expect(existsSync(join(cwd, 'cut.html'))).toBe(false);
});
