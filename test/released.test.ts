// What users have stored with a release, and the programs that they have written against it, keep working.
// Each folder of test/released was filled by scripts/release/pin.ts with that release, and never changes.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { surfaceOf } from '../scripts/release/surface.ts';
import { folderWith, json, root, samedice, startNode } from './testing/command.ts';

/** Wording, and where and how fast a result was computed, are not promised. */
const UNPROMISED = ['statement', 'message', 'fix', 'origin', 'backend', 'portable', 'computedReplications'];

/** A model that ran as plain JavaScript, and is now compiled, takes its logarithms from the portable `math`. */
function upToLastBits(value) {
  if (typeof value === 'number' && !Number.isInteger(value))
    return expect.toSatisfy((now) => Math.abs(now / value - 1) < 1e-13, `${value}, up to its last bits`);
  if (value === null || typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.map(upToLastBits);
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, upToLastBits(inner)]));
}

describe.each(readdirSync(join(root, 'test/released')))('release %s', (release) => {
  const cwd = join(root, 'test/released', release);
  const read = (path) =>
    JSON.parse(readFileSync(join(cwd, path), 'utf8'), (key, value) =>
      UNPROMISED.includes(key) ? undefined : value,
    );
  const { stored, faulty, printed, checkpoints } = read('commands.json');
  function copyOfCheckpoints() {
    const folder = folderWith({});
    cpSync(join(cwd, 'checkpoints'), folder, { recursive: true });
    return folder;
  }

  test('every export, member, command and flag is still there', async () => {
    const now = await surfaceOf(root);
    const missing = Object.entries(read('surface.json')).flatMap(([where, names]) =>
      names.filter((name) => !now[where]?.includes(name)).map((name) => `${where}: ${name}`),
    );
    expect(missing).toEqual([]);
  });

  function expectVerified({ verified, unchecked, corrections = [] }, name) {
    expect({ verified, corrections }, name).toEqual({ verified: true, corrections: [] });
    expect(
      unchecked.filter((field) => !field.endsWith('.statement')),
      name,
    ).toEqual([]);
  }
  const modelOf = (name) => stored[name].split(' ')[1];
  // The command is slow to load a model's file, and the faulty results show that it finds one.
  const ofFiles = Object.keys(stored).filter((name) => modelOf(name).endsWith('.ts'));
  const ofExamples = Object.keys(stored).filter((name) => !ofFiles.includes(name));

  test.each(ofExamples)('the result %s verifies in every figure', async (name) =>
    expectVerified(await json(`verify results/${name}.json`, { cwd }), name),
  );

  test("the results of models' files verify in every figure", async () => {
    const files = ofFiles.flatMap((name) => [`results/${name}.json`, modelOf(name)]);
    const { status, stdout, stderr } = await startNode(
      [join(root, 'test/testing/verify-stored.mjs'), ...files],
      { cwd },
    ).finished;
    expect(status, stderr).toBe(0);
    const verdicts = JSON.parse(stdout);
    for (const [at, name] of ofFiles.entries()) expectVerified(verdicts[at], name);
  });

  test.each(Object.keys(faulty))('the result %s verifies, and is said to be corrected', async (name) => {
    const verdict = await json(`verify results/${name}.json`, { cwd });
    expect(verdict).toMatchObject({ verified: true, digest: read(`results/${name}.json`).digest });
    expect([verdict.corrections.length, verdict.warnings.length]).not.toContain(0);
    const { stdout } = await samedice(`verify results/${name}.json`, { cwd });
    expect(stdout).toMatch(/the file is as it was written\.\nBut this release corrects .*Warning: /s);
  });

  test.each(['bakery-risk', 'ward-sobol', 'ruin'])('the result %s has a report', async (name) => {
    const page = join(folderWith({}), 'report.html');
    const args = [join(root, 'dist/bin.js'), 'report', `results/${name}.json`, '--out', page];
    const { status, stderr } = await startNode(args, { cwd }).finished;
    expect(status, stderr).toBe(0);
    expect(readFileSync(page, 'utf8')).toContain(read(`results/${name}.json`).digest);
  });

  test.each(Object.keys(printed))('%s prints the same figures', async (name) => {
    const figures = read(`results/${name}.json`);
    const expected = name.endsWith('-uncompiled') ? upToLastBits(figures) : figures;
    expect(await json(printed[name], { cwd })).toMatchObject(expected);
  });

  test.each(Object.keys(checkpoints))('the checkpoint %s resumes to the stored result', async (name) => {
    const checkpoint = join(copyOfCheckpoints(), `${name}.checkpoint`);
    const args = [
      join(root, 'dist/bin.js'),
      ...stored[name].split(' '),
      '--checkpoint',
      checkpoint,
      '--json',
    ];
    const { status, stdout, stderr } = await startNode(args, { cwd }).finished;
    expect(status, stderr).toBe(0);
    expect(stderr).toContain('Resuming from');
    expect(JSON.parse(stdout)).toMatchObject(read(`results/${name}.json`));
  });

  test('a program gives the same figures, and resumes its checkpoints', async () => {
    const { status, stdout, stderr } = await startNode(['program.mjs', copyOfCheckpoints(), '700'], { cwd })
      .finished;
    expect(status, stderr).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject(read('results/program.json'));
  });

  test('an edited result does not verify', async () => {
    const text = readFileSync(join(cwd, 'results/inventory.json'), 'utf8');
    const folder = folderWith({ 'edited.json': text.replace(/"contenders":\[\d/, '"contenders":[9') });
    const { status, stdout } = await samedice('verify edited.json', { cwd: folder });
    expect([status, stdout]).toEqual([1, expect.stringContaining('comparison.contenders[0]')]);
  });
});
