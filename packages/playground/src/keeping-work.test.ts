import { readFileSync } from 'node:fs';
import { simulate } from '@samedice/engine';
import { inventory } from '@samedice/examples';
import { hasBrowser, launchBrowser } from '@samedice/testkit/browser';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { digests, ended, modelWith, run, servedAt, type } from './testing/page.ts';

const mine = (value) => modelWith(`return { value: ${value} };`);
const source = (page) => page.textContent('.cm-content');
const texts = (page, selector) => page.locator(selector).allTextContents();

async function undo(page) {
  await page.locator('.cm-content').focus();
  await page.keyboard.press('ControlOrMeta+z');
}

async function downloaded(page, name) {
  const [file] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name }).click(),
  ]);
  return readFileSync(await file.path(), 'utf8');
}

async function drop(page, name, text) {
  const dataTransfer = await page.evaluateHandle(
    (file) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([file.text], file.name));
      return transfer;
    },
    { name, text },
  );
  await page.dispatchEvent('.cm-content', 'drop', { dataTransfer });
  await page.getByRole('button', { name: `Remove ${name}` }).waitFor();
}

describe.runIf(hasBrowser())('the playground on a laptop', () => {
  let [browser, context, page, url, errors] = [];

  async function tab(address = url) {
    const opened = await context.newPage();
    opened.on('pageerror', (error) => errors.push(error.message));
    await opened.goto(address);
    return opened;
  }

  beforeAll(async () => {
    [url, browser] = await Promise.all([servedAt(), launchBrowser()]);
  }, 100_000);
  afterAll(() => browser?.close());
  beforeEach(async () => {
    errors = [];
    context = await browser.newContext({ viewport: { width: 1280, height: 800 } });
    page = await tab();
  }, 100_000);
  afterEach(async () => {
    await context.close();
    expect(errors).toEqual([]);
  });

  it('keeps the model of each tab, whatever the other does', async () => {
    const other = await tab();
    await type(page, mine(1234));
    await other.selectOption('#model', 'queue');
    await page.reload();
    expect(await source(page)).toContain('1234');

    await other.selectOption('#model', 'inventory');
    await type(other, mine(5678));
    await page.getByText('is now kept as “inventory 2”').waitFor();
    await Promise.all([page.reload(), other.reload()]);
    expect(await source(page)).toContain('1234');
    expect(await source(other)).toContain('5678');
  });

  it('discards one model for a double click, and undoes any number of discards', async () => {
    await type(page, mine(1234));
    await page.getByRole('button', { name: 'New', exact: true }).click();
    await page.fill('#seed', '77');
    await page.getByRole('button', { name: 'Delete model' }).dblclick();
    await page.getByText('“my model” is discarded').waitFor();
    expect(await source(page)).toContain('1234');
    await page.getByRole('button', { name: 'Discard edits' }).click();
    await page.click('#restore');
    expect(await source(page)).toContain('1234');
    await page.click('#restore');
    expect([await page.inputValue('#model'), await page.inputValue('#seed')]).toEqual(['my model', '77']);
    await page.click('#run-cpu');
    await page.getByText('Done: 1,000 replications').waitFor();
  });

  it('undoes within each model, and undoes a discard', async () => {
    await type(page, mine(1234));
    await page.waitForTimeout(600);
    await page.keyboard.insertText('// later');
    await page.fill('#seed', '77');
    await page.selectOption('#model', 'queue');
    await undo(page);
    expect(await source(page)).toContain('Lindley');
    await page.selectOption('#model', 'inventory');
    await undo(page);
    expect(await source(page)).toMatch(/1234(?!.*later)/);

    await page.click('#reset');
    expect([await source(page), await page.inputValue('#seed')]).toEqual([
      expect.stringContaining('A shop sells'),
      '',
    ]);
    await page.reload();
    await page.getByRole('button', { name: 'Undo discard' }).click();
    expect([await source(page), await page.inputValue('#seed')]).toEqual([
      expect.stringContaining('1234'),
      '77',
    ]);
  });

  it('shows both maps and conclusions on one scale, the gain, and downloads; and then none for another model', async () => {
    await page.fill('#replications', '64');
    await run(page);
    await page.getByLabel('Independent streams').check();
    await ended(page);
    const boxes = await page
      .locator('#charts :is(figure, .finding)')
      .evaluateAll((all) => all.map((part) => part.getBoundingClientRect().toJSON()));
    expect(boxes.filter(({ top, bottom, right }) => top > 0 && bottom < 790 && right <= 1280)).toHaveLength(
      4,
    );
    const [common, independent] = await page
      .locator('#charts figure svg:nth-of-type(2)')
      .evaluateAll((all) => all.map(({ innerHTML }) => innerHTML));
    expect(independent).toBe(common);
    expect(await texts(page, '#gain thead th')).toEqual([
      'Policy',
      'Common random numbers',
      'Independent streams',
      'Variance ratio',
    ]);
    expect(await page.textContent('#gain p')).toMatch(/independent streams would need [\d,.]+ times/);

    const { digest } = await simulate(inventory, {
      grid: 's=50:61,S=156:167',
      replications: 64,
      sampling: 'independent',
      backend: 'js',
      onNotice() {},
    });
    expect(JSON.parse(await downloaded(page, 'Download result'))).toMatchObject({ format: 1, digest });
    expect(await downloaded(page, 'Download report')).toMatch(
      new RegExp(`^<!doctype html>.*Side by side.*${digest}`, 's'),
    );
    expect(await downloaded(page, 'Download model')).toMatch(/^import .* from 'samedice';.*A shop sells/s);

    await page.fill('#seed', '1');
    expect(await page.isVisible('#old')).toBe(true);
    await page.fill('#seed', '');
    expect(await page.isVisible('#old')).toBe(false);
    await page.fill('#seed', 'x y');
    await run(page);
    for (const leave of [() => page.click('#reset'), () => page.selectOption('#model', 'queue')]) {
      await leave();
      expect(
        (
          await texts(page, '#status, #problems, #charts, #earlier, #runs, #gain, #details, .field-problem')
        ).join(''),
      ).toBe('');
      expect(await page.isDisabled('#save-report')).toBe(true);
      await page.fill('#replications', '4');
      await run(page);
    }
  });

  it('draws no conclusion from a run that is cancelled, switched or failed, and keeps the finished one', async () => {
    await page.fill('#grid', 's=54:55,S=160');
    await page.fill('#replications', '64');
    await run(page);
    const finding = await page.textContent('.finding');
    async function expectPartial(count) {
      expect(await texts(page, '#charts .partial')).toEqual(
        Array(count).fill(expect.stringMatching(/^Partial: .* no conclusion/)),
      );
      expect([await texts(page, '#charts .finding'), await digests(page)]).toEqual([[], []]);
      expect(await texts(page, '#earlier .finding')).toEqual([finding]);
    }
    await page.fill('#replications', '1e12');
    await page.click('#run-cpu');
    await page.locator('#charts .partial').waitFor();
    await page.getByLabel('Independent streams').check();
    await page.locator('#charts .partial').nth(1).waitFor();
    await page.click('#cancel');
    await expectPartial(2);

    await page.fill('#grid', '');
    await type(
      page,
      modelWith('const luck = streams.luck.uniform();\nreturn { value: Math.sqrt(luck - 1e-6) };'),
    );
    expect(await run(page)).toMatch(/^Line 10: .*NaN/s);
    await page.locator('#charts .partial').waitFor();
    await expectPartial(1);
  });

  it('reads dropped files as data and as policies, and keeps them', async () => {
    const model = modelWith('return { value: policy.size * params.visits[1] };')
      .replace("'typed',", "'typed', params: z.object({ visits: z.array(z.number()) }),")
      .replace('{ streams, policy }', '{ params, policy }');
    await type(page, model);
    await page.fill('#grid', '');
    await page.fill('#replications', '2');
    await drop(page, 'timed.csv', '\ufeffminutes\r\n"1,5"\r\n"2,25"\r\n');
    await drop(page, 'plans.csv', 'name;size\nSmall;2\nLarge;100\n');
    await page.reload();
    expect(await run(page)).toContain('The param visits has the 2 values of "timed.csv".');
    expect((await texts(page, '#details tbody tr')).join()).toMatch(/^Small4\.5.*Large225/);

    await drop(page, 'timed.csv', 'minutes\n1\nsoon\n');
    await run(page);
    expect(await page.textContent('#data-problem')).toMatch(/timed\.csv.*row 3.*soon/);
  });

  it('shares a model by a link, which shows it, replaces nothing, and runs only when asked', async () => {
    await type(page, `console.log('evaluated');\n${mine(1234)}`);
    await page.fill('#grid', 'size=1:2');
    await page.click('#share');
    const link = await page.inputValue('#link');
    await type(page, mine(5678));
    await run(page);

    const logged = [];
    page.on('console', (message) => logged.push(message.text()));
    await page.goto(link);
    await page.getByText('runs only when you press Run').waitFor();
    await page.getByLabel('Independent streams').check();
    expect([await source(page), await page.inputValue('#grid')]).toEqual([
      expect.stringContaining('1234'),
      'size=1:2',
    ]);
    expect([await page.textContent('#status'), logged]).toEqual(['', []]);
    await run(page);
    expect(logged).toEqual(['evaluated']);
    await page.selectOption('#model', 'inventory');
    expect(await source(page)).toContain('5678');

    expect(await (await tab(link.slice(0, -40))).textContent('#notice')).toContain('cut short');
  });
});
