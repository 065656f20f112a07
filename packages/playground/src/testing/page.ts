import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { servePlayground } from '../serve.ts';

let served: Promise<string> | undefined;

/** The address of the page, which is built once for all the tests of a process. */
export function servedAt() {
  served ??= (async () => {
    const folder = mkdtempSync(join(tmpdir(), 'samedice-playground-'));
    process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
    const server = await servePlayground(0, folder);
    server.httpServer.unref();
    return server.resolvedUrls.local[0];
  })();
  return served;
}

/** `body` starts on line 9. */
export const modelWith = (body) => `import { defineModel, z } from 'samedice';
interface Unused {
  count: number;
}
export default defineModel({
  name: 'typed',
  streams: ['luck'], policy: z.object({ size: z.number().default(2) }),
  run({ streams, policy }): { value: number } {
    ${body}
  },
});`;

export async function type(page, source) {
  await page.locator('.cm-content').focus();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(source);
}

export async function ended(page) {
  await page.locator('#cancel:disabled').waitFor({ timeout: 100_000 });
  return page.textContent('#problems');
}

export async function run(page, device = 'CPU') {
  await page.getByRole('button', { name: `Run on ${device}` }).click();
  return ended(page);
}

export const digests = (page) => page.locator('#runs code').allTextContents();

export async function markedLines(page, severity) {
  return (await page.locator(`.cm-lintRange-${severity}`).allTextContents()).join('');
}

/** Runs examples from within the page. Gives each one's digest, or else what the page says. */
export async function runInPage(examples) {
  const find = (selector) => document.querySelector(selector);
  const set = (selector, value, event) => {
    find(selector).value = value;
    find(selector).dispatchEvent(new Event(event));
  };
  const shown = [];
  const deadline = Date.now() + 100_000;
  for (const { name, replications } of examples) {
    set('#model', name, 'change');
    set('#replications', replications, 'input');
    find('#run-cpu').click();
    while (!find('#cancel').disabled && Date.now() < deadline)
      await new Promise((resolve) => setTimeout(resolve, 20));
    shown.push(
      find('#runs code')?.textContent ?? `${find('#status').textContent} ${find('#problems').textContent}`,
    );
  }
  return shown;
}
