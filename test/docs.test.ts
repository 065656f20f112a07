import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { freePort, hasRedis } from '@samedice/testkit/redis';
import { softwareAdapterEnv } from '@samedice/testkit/software-adapter';
import { describe, expect, it } from 'vitest';
import { inOneProcess, root, samedice } from './testing/command.ts';
import { PAGES, projectWith, readPage, samplesOf, shell } from './testing/samples.ts';

const { scripts } = JSON.parse(readPage('package.json'));

/** What stands in for the scripts of the checkout: a smaller run, or nothing where other tests run them. */
const SCRIPTS = {
  samedice: 'samedice',
  demo: `(cd "${root}" && ${scripts.demo} 256)`,
  bench: `(cd "${root}" && ${scripts.bench} --rounds 1 --scale 0.002 models start-up)`,
  // This is one of its tests.
  test: ':',
  // It serves until it is stopped. The browser tests of packages/playground start the same server.
  playground: ':',
};

/** A block of commands at a size that a test can afford. */
function reduced(code, port) {
  return code
    .replace(
      /^npx pnpm@\S+ ([\w:]+)/gm,
      (_, script) => SCRIPTS[script] ?? expect.fail(`No test runs "${script}".`),
    )
    .replace(/(?<= -n )\d+/g, (count) => String(Math.min(count, 2048)))
    .replace(/(?<= --points )\d{5,}(?!.*--cells)/g, '256')
    .replace(/(?<= --updates )\d+/g, '10000')
    .replace(/(?<= --delta )0\.00\d+/g, '0.1')
    .replace(/(?<= --budget )\d+/g, '5000')
    .replace(/(?<=samedice (?:run|influence) walk-in\.ts)/g, ' -n 128')
    .replace(/(?<=samedice run (?:ising(?!-)|call-centre|emergency))/g, ' -n 8')
    .replace(/(?<=samedice run ising-large)/g, ' --param side=8')
    .replace(/(?<=samedice run epidemic)/g, ' --param people=500')
    .replace(/(?<=samedice doctor --examples)$/gm, ' inventory')
    .replace(/(?<=samedice bench .*)$/gm, ' --seconds 0.1')
    .replaceAll('6390', port);
}

/** The arguments of each line, if all are calls of the command in which a shell would only remove quotes. */
function plainCommands(script) {
  const lines = script.replaceAll('\\\n', ' ').trim().split('\n');
  if (!lines.every((line) => /^samedice( +('[^']*'|[\w.,:=/%+-]+))+$/.test(line))) return undefined;
  return lines.map((line) =>
    line
      .match(/'[^']*'|\S+/g)
      .slice(1)
      .map((word) => word.replaceAll("'", '')),
  );
}

describe.each(PAGES)('%s', (page) => {
  const samples = samplesOf(page).map((sample, at) => ({
    ...sample,
    file:
      sample.file ?? `${/^export const (\w+)/m.exec(sample.code)?.[1] ?? `sample-${at}`}.${sample.language}`,
  }));
  const runnable = samples.filter(({ language }) => language === 'sh' || language === 'ts');
  const needsRedis = runnable.some(({ code }) => code.includes('redis-server'));

  it.runIf(runnable.length > 0 && (!needsRedis || hasRedis()))('has samples that all run', async () => {
    const cwd = projectWith(Object.fromEntries(samples.map(({ file, code }) => [file, code])));
    const commands = samples.map(({ language, code }) => (language === 'sh' ? code : '')).join('');
    const waiting = [];
    async function runWaiting() {
      const batch = waiting.splice(0);
      const outcomes = batch.length > 0 ? await inOneProcess(batch, { cwd, env: softwareAdapterEnv() }) : [];
      for (const [at, { status, stderr }] of outcomes.entries())
        expect(status, `${batch[at].join(' ')}\n${stderr}`).toBe(0);
    }
    for (const { language, code, file } of runnable) {
      const isModel = code.includes('export default') || /^export const \w+ = defineModel/m.test(code);
      if (language === 'ts' && isModel && commands.includes(file)) continue;
      const script =
        language === 'sh'
          ? reduced(code, await freePort())
          : isModel
            ? `samedice run ${file} -n 16 --backend wasm`
            : `node --import tsx ${file}`;
      const plain = plainCommands(script);
      waiting.push(...(plain ?? []));
      if (plain) continue;
      await runWaiting();
      const { status, stderr } = await shell(script, cwd);
      expect(status, `${script}\n${stderr}`).toBe(0);
    }
    await runWaiting();
  });

  it('has no comment among its commands, which an interactive zsh would pass on as arguments', () => {
    const commands = samples
      .filter(({ language }) => language === 'sh')
      .flatMap(({ code }) => code.split('\n'));
    expect(commands.filter((line) => /(^|\s)#/.test(line))).toEqual([]);
  });

  it('links only to files that exist', () => {
    const targets = [...readPage(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => target);
    expect(targets.filter((target) => !existsSync(join(root, dirname(page), target)))).toEqual([]);
  });
});

it("the README's model gives the README's table", async () => {
  const samples = samplesOf('README.md');
  const codeOf = (wanted) => samples.filter(({ language }) => language === wanted).map(({ code }) => code);
  const [, command] = /samedice (run .*)/.exec(codeOf('sh').join(''));
  const { stdout, stderr } = await samedice(command, { cwd: projectWith({ 'shop.ts': codeOf('ts')[0] }) });
  expect(stderr).toBe('');
  expect(stdout).toContain(codeOf('text')[0]);
});

it('the README lists every page', () => {
  expect(PAGES.slice(1).filter((page) => !readPage('README.md').includes(`(${page})`))).toEqual([]);
});

it('the page about the command lists every flag of run', async () => {
  const flags = (await samedice('run --help')).stdout.match(/(?<=^ +(-\w, )?)--[\w-]+/gm);
  const page = readPage('docs/cli.md');
  expect(flags.length).toBeGreaterThan(10);
  expect(flags.filter((flag) => !page.includes(`\`${flag}`))).toEqual([]);
});
