import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { simulate } from '@samedice/engine';
import { examples, inventory, queue } from '@samedice/examples';
import { defineModel, dist } from '@samedice/library';
import { hasBrowser, launchBrowser, openPage, scrollsSideways } from '@samedice/testkit/browser';
import type { Browser, Page } from 'playwright-core';
import type { PreviewServer } from 'vite';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { presets } from './presets.ts';
import { servePlayground } from './serve.ts';

const GRID = 's=54:55,S=160:161';

/** `body` starts on line 9. */
const modelWith = (body) => `import { defineModel } from 'samedice';
interface Unused {
  count: number;
}
export default defineModel({
  name: 'typed',
  streams: ['luck'],
  run({ streams }): { value: number } {
    ${body}
  },
});`;

async function type(page, source) {
  await page.locator('.cm-content').focus();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(source);
}

async function ended(page) {
  await page.locator('#cancel:disabled').waitFor({ timeout: 100_000 });
  return page.textContent('#problems');
}

async function run(page, device = 'CPU') {
  await page.getByRole('button', { name: `Run on ${device}` }).click();
  return ended(page);
}

const digests = (page) => page.locator('#runs code').allTextContents();
const inNode = async (model, options) => (await simulate(model, { ...options, backend: 'js' })).digest;

it('offers every example', () => {
  expect(Object.keys(presets).sort()).toEqual(examples.map(({ name }) => name).sort());
});

describe.runIf(hasBrowser())('the playground', () => {
  let folder: string;
  let server: PreviewServer;
  let url: string;

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'samedice-playground-'));
    server = await servePlayground(0, folder);
    [url] = server.resolvedUrls.local;
  }, 100_000);

  afterAll(async () => {
    await server?.close();
    rmSync(folder, { recursive: true });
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
      await page.getByText('of 1,000,000,000,000').waitFor();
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

    it('names a bad setting', async () => {
      await page.fill('#grid', 'servicerate=1:2');
      expect(await run(page)).toContain('Did you mean "serviceRate"?');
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
    ])('shows the problem in %j at line %i', async (body, line, severity, cause) => {
      await type(page, modelWith(body));
      const problems = await run(page);
      expect(problems).toMatch(new RegExp(`^Line ${line}: `));
      expect(problems).toContain(cause);
      const marked = await page.locator(`.cm-lintRange-${severity}`).allTextContents();
      expect(marked.join('')).toBe(modelWith(body).split('\n')[line - 1].trim());
    });

    it.each([
      ["\nimport { defineModle } from 'samedice';\ndefineModle();", /^Line 2: .*Did you mean "defineModel"/],
      ["import fs from 'node:fs';\nfs;", /^Line 1: Cannot import 'node:fs'/],
      ['\n\nnull.field;', /^Line 3: Cannot read/],
      ['export const answer = 42;', /exports no models/],
    ])('refuses the module %j', async (source, message) => {
      await type(page, source);
      expect(await run(page)).toMatch(message);
    });

    it('cancels an endless loop that is not compiled, and then runs again', async () => {
      await type(page, modelWith("const seen = new Map();\nconsole.log('looping');\nwhile (!seen.size);"));
      await Promise.all([
        page.waitForEvent('console', (message) => message.text() === 'looping'),
        page.click('#run-cpu'),
      ]);
      await page.click('#cancel');
      await type(page, modelWith('return { value: 3 };'));
      expect(await run(page)).toBe('');
      await page.getByText('The estimated mean of value is 3').waitFor();
    });

    it('keeps an edited model through a look at an example and a reload, until told otherwise', async () => {
      await type(page, modelWith('return { value: 1234 };'));
      await page.selectOption('#model', 'ising');
      expect(await page.textContent('.cm-content')).toContain('Spins');
      await page.selectOption('#model', 'queue');
      await page.reload();
      expect(await page.textContent('.cm-content')).toContain('1234');
      await page.click('#reset');
      expect(await page.textContent('.cm-content')).toContain('Lindley');
    });
  });
});
