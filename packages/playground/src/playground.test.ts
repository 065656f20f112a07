import { simulate } from '@samedice/engine';
import { asianOption, callCentre, examples, inventory, queue, supplyChain } from '@samedice/examples';
import { defineModel, dist } from '@samedice/library';
import {
  hasBrowser,
  hasFirefox,
  inFirefox,
  launchBrowser,
  openPage,
  scrollsSideways,
} from '@samedice/testkit/browser';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { presets } from './presets.ts';
import { digests, ended, markedLines, modelWith, run, runInPage, servedAt, type } from './testing/page.ts';

const GRID = 's=54:55,S=160:161';

const UNCOMPILED = 'BigInt(streams.luck.integer(1, 2));';
const inNode = async (model, options) =>
  (await simulate(model, { backend: 'js', ...options, onNotice() {} })).digest;

it('offers every example', () => {
  expect(Object.keys(presets).sort()).toEqual(examples.map(({ name }) => name).sort());
});

describe.runIf(hasBrowser())('the playground', () => {
  let url: string;
  beforeAll(async () => {
    url = await servedAt();
  }, 100_000);

  it.runIf(hasFirefox())("gives Node's digests in Firefox", async () => {
    // Between them: whole numbers, logarithms and exponentials, processes, and a run that is worth threads.
    const runs = [
      [inventory, { replications: 8 }],
      [asianOption, { replications: 8 }],
      [supplyChain, { replications: 8 }],
      [inventory, { replications: 30_000, backend: 'wasm' }],
    ];
    const expected = [];
    for (const [model, options] of runs)
      expected.push(await inNode(model, { grid: presets[model.name].settings.grid, ...options }));

    const asked = runs.map(([{ name }, { replications }]) => ({ name, replications }));
    expect(await inFirefox(url, runInPage, asked)).toEqual(expected);
  });

  it("gives Node's digest on the CPU and on WebGPU, and asks only its own server", async ({
    onTestFinished,
  }) => {
    const browser = await launchBrowser({ webgpu: true });
    onTestFinished(() => browser.close());
    const { page, errors, requests } = await openPage(browser, url);
    await page.fill('#grid', GRID);
    await page.fill('#params', 'days=20');
    await page.fill('#replications', '300');
    await page.fill('#seed', '7');
    expect(await run(page)).toBe('');
    expect(await run(page, 'GPU')).toBe('');

    const digest = await inNode(inventory, { grid: GRID, params: { days: 20 }, replications: 300, seed: 7 });
    expect(await digests(page)).toEqual([digest, digest]);
    expect(await page.locator('#runs tbody th').allTextContents()).toEqual([
      'CPU, WebAssembly',
      'WebGPU (software)',
    ]);
    expect(await page.textContent('.verdict')).toMatch(
      /digests are equal.* software adapter was .* times \w+\.$/,
    );
    expect(await page.textContent('#adapter')).toContain('a software adapter');
    expect(errors).toEqual([]);
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
    expect(requests.filter((request) => !request.replace('blob:', '').startsWith(url))).toEqual([]);
  });

  describe('without WebGPU, on a phone', () => {
    let browser: Browser;
    let page: Page;

    beforeAll(async () => {
      browser = await launchBrowser();
      ({ page } = await openPage(browser, url, { viewport: { width: 375, height: 700 } }));
    }, 100_000);
    afterAll(() => browser?.close());

    it('says so, and draws both samplings from the CPU', async () => {
      await page.getByText('offers no WebGPU adapter').waitFor();
      expect(await page.isDisabled('#run-gpu')).toBe(true);
      await page.fill('#grid', GRID);
      await page.fill('#policies', 's=80,S=200\n\ns=1,S=2');
      await page.fill('#replications', '200');
      await run(page);
      await page.getByLabel('Independent streams').check();
      await ended(page);

      const policies = [
        { s: 80, S: 200 },
        { s: 1, S: 2 },
      ];
      const options = { policies, grid: GRID, replications: 200 };
      expect(await digests(page)).toEqual([
        await inNode(inventory, options),
        await inNode(inventory, { ...options, sampling: 'independent' }),
      ]);
      await expect.poll(() => page.locator('#charts [aria-label=cell] rect').count()).toBe(8);
      expect(await scrollsSideways(page)).toBe(false);
    });

    it('draws running results, and can be cancelled', async () => {
      await page.fill('#replications', '1e12');
      await page.click('#run-cpu');
      const drawn = () => page.locator('#charts .note').first().textContent();
      await page.locator('#charts .partial').waitFor();
      const first = await drawn();
      await expect.poll(drawn, { timeout: 30_000 }).not.toBe(first);
      await page.click('#cancel');
      expect(await page.textContent('#status')).toBe('Cancelled.');
    });

    it("keeps the bits of portable math through the page's minifier", async () => {
      await page.getByLabel('Common random numbers', { exact: true }).check();
      await page.click('#cancel');
      await page.selectOption('#model', 'queue');
      await page.fill('#replications', '10');
      expect(await run(page)).toBe('');
      const { grid } = presets.queue.settings;
      expect(await digests(page)).toEqual([await inNode(queue, { grid, replications: 10 })]);
    });

    it('compiles a distribution, to the same bits as Node', async () => {
      const draw = ({ luck }) => luck.draw(dist.gamma({ mean: 3, sd: 2 }).truncate(1, 9));
      const body = 'return { value: streams.luck.draw(dist.gamma({ mean: 3, sd: 2 }).truncate(1, 9)) };';
      await type(page, modelWith(body).replace('defineModel', 'defineModel, dist'));
      await page.fill('#grid', '');
      expect(await run(page)).toBe('');
      const model = defineModel({
        name: 'mine',
        streams: ['luck'],
        run: ({ streams }) => ({ value: draw(streams) }),
      });
      expect(await digests(page)).toEqual([await inNode(model, { replications: 10 })]);
      await page.click('#reset');
    });

    it.each([
      ['grid', 'serviceRate=40-80', 'serviceRate=40:80'],
      ['grid', 'servicerate=1:2', 'Did you mean "serviceRate"?'],
      ['grid', 'serviceRate=-1|2', 'serviceRate'],
      ['policies', 'serviceRate=fast', 'serviceRate'],
      ['params', 'costumers=5', 'Did you mean "customers"?'],
      ['replications', 'lots', 'whole number'],
      ['seed', '1.5', 'seed'],
      ['objective', 'cost', 'minimize cost'],
      ['objective', 'minimize wiat', 'Did you mean "wait"?'],
      ['constraints', 'wiat<=1', 'Did you mean "wait"?'],
      ['constraints', 'wait', '<='],
      ['data', 'visits.csv', 'There is no file'],
    ])('marks the field %s for %j, with the fix', async (field, text, fix) => {
      const before = await page.inputValue(`#${field}`);
      await page.fill(`#${field}`, text);
      await run(page);
      expect(await page.locator('[aria-invalid]').evaluateAll((all) => all.map(({ id }) => id))).toEqual([
        field,
      ]);
      const said = await page.textContent(`label:has(#${field}) + .field-problem`);
      expect(said).toContain(fix);
      expect(said).not.toMatch(/(^| )--?[a-z]/);
      await page.fill(`#${field}`, before);
      expect(await page.locator('[aria-invalid], .field-problem').count()).toBe(0);
    });

    it('takes a count with commas, a constraint and an objective', async () => {
      await page.selectOption('#model', 'call-centre');
      await page.fill('#replications', '1,000');
      await page.fill('#params', 'minutes=5,warmUp=20');
      await page.fill('#objective', 'minimise wait');
      expect(await run(page)).toBe('');
      const options = { grid: 'agents=11:18', params: { minutes: 5, warmUp: 20 }, replications: 1000 };
      expect(await digests(page)).toEqual([await inNode(callCentre, options)]);
      expect(await page.textContent('#charts figcaption')).toMatch(
        /^Wait against lost\. Dashed: lost<=0\.05/,
      );
      await page.selectOption('#model', 'queue');
      await page.fill('#grid', '');
    });

    it('shows a warning under the conclusion', async () => {
      await type(page, modelWith('return { value: Number(streams.luck.bernoulli(1e-9)) };'));
      await page.fill('#replications', '100');
      expect(await run(page)).toBe('');
      await expect
        .poll(() => page.locator('#charts .doubt').allTextContents())
        .toEqual([expect.stringMatching(/^Warning: The output value never varied in 100 replications/)]);
    });

    it.each([
      ['const value = ;', 9, 'error', 'Syntax error'],
      ['let value = 1;\nlet value = 2;', 10, 'error', 'already been declared'],
      ['const low: number = 1;\nreturn { value: low + Math.random() };', 10, 'error', 'Math.random'],
      [
        'const few: number = 1;\nconst many = BigInt(few);\nreturn { value: Number(many) };',
        10,
        'warning',
        'BigInt',
      ],
      ['const all = [1, 2];\n\nreturn { value: all[streams.luck.integer(5, 6)] };', 11, 'error', 'failed in'],
      ['\nreturn { value: streams.luk.uniform() };', 10, 'error', 'Did you mean "luck"?'],
      [
        'const cost = policy.sise;\nreturn { value: cost * streams.luck.uniform() };',
        9,
        'error',
        'Did you mean "size"?',
      ],
      [
        'const { sise } = policy;\nreturn { value: streams.luck.uniform() < sise };',
        9,
        'warning',
        'Did you mean "size"?',
      ],
      [
        'const mean = -1;\nconst count = streams.luck.poisson(mean);\nreturn { value: count };',
        10,
        'error',
        'got -1',
      ],
      [
        'const zero = 0 * streams.luck.uniform();\nconst share = zero / zero;\nreturn { value: share };',
        10,
        'error',
        'NaN',
      ],
      [
        `${UNCOMPILED}\nconst all = [1];\nconst one = all[3];\nconst seen = all[4] ?? 0;\nreturn { value: one + seen };`,
        11,
        'error',
        'no element 3 in this array of 1',
      ],
      [
        `${UNCOMPILED}\nconst rows = [[1]];\nreturn { value: rows[streams.luck.integer(0, 1)][0] };`,
        11,
        'error',
        'no element 1',
      ],
    ])('shows the problem in %j at line %i', async (body, line, severity, cause) => {
      await type(page, modelWith(body));
      const problems = await run(page);
      const last = await page.locator(`#problems .${severity}`).last().textContent();
      expect(last, problems).toMatch(new RegExp(`^Line ${line}: `));
      expect(last).toContain(cause);
      expect(await markedLines(page, severity)).toBe(modelWith(body).split('\n')[line - 1].trim());
    });

    it.each([
      ["\nimport { defineModle } from 'samedice';\ndefineModle();", /^Line 2: .*Did you mean "defineModel"/],
      ["import fs from 'node:fs';\nfs;", /^Line 1: Cannot import 'node:fs'/],
      ['\n\nnull.field;', /^Line 3: Cannot read/],
      [
        modelWith('return { value: 1 };').replace("'typed',", "'typed',\nmaximize: 'valeu',"),
        /^Line 7: .*Did you mean "value"/,
      ],
      [
        modelWith('return { value: 1 };').replace("'typed',", "'typed',\nmaximise: 'value',"),
        /^Line 7: .*Did you mean "maximize"/,
      ],
      ['export const answer = 42;', /exports no models/],
    ])('refuses the module %j', async (source, message) => {
      await type(page, source);
      expect(await run(page)).toMatch(message);
    });

    it('marks an endless loop that is not compiled, cancels it, and then runs again', async () => {
      const loops =
        'for (let day = 0; day < 9; day++) {\nwhile (day >= 0) {\nfor (const hour of [1, 2]) day += hour;\n}\n}';
      await type(page, modelWith(`${UNCOMPILED}\n${loops}`));
      await page.click('#run-cpu');
      await page.getByText(/^Line 11: This loop .* may never end/).waitFor({ timeout: 100_000 });
      expect(await markedLines(page, 'warning')).toBe('while (day >= 0) {');
      await page.click('#cancel');
      await type(page, modelWith('return { value: 3 };'));
      expect(await run(page)).toBe('');
      await page.getByText('The estimated mean of value is 3').waitFor();
    });
  });
});
