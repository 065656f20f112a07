// What users have stored with a release, and the programs that they have written against it, keep working.
// Each folder of test/released was filled by scripts/release/pin.ts with that release, and never changes.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { surfaceOf } from '../scripts/release/surface.ts';
import { folderWith, inOneProcess, root, samedice, startNode } from './testing/command.ts';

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

  /** Runs the command for each name, and has `check` judge its output. */
  async function forEach(names, argumentsOf, check) {
    const outcomes = await inOneProcess(names.map(argumentsOf), { cwd });
    for (const [at, name] of names.entries()) {
      expect(outcomes[at].status, `${name}: ${outcomes[at].stderr}`).toBe(0);
      check(name, outcomes[at]);
    }
  }
  const verifying = (name) => ['verify', `results/${name}.json`];

  test('every result verifies in every figure', () =>
    forEach(
      Object.keys(stored),
      (name) => [...verifying(name), '--json'],
      (name, { stdout }) => {
        const { verified, unchecked, corrections = [] } = JSON.parse(stdout);
        expect({ verified, corrections }, name).toEqual({ verified: true, corrections: [] });
        expect(
          unchecked.filter((field) => !field.endsWith('.statement')),
          name,
        ).toEqual([]);
      },
    ));

  test('the faulty results verify, and are said to be corrected', async () => {
    await forEach(
      Object.keys(faulty),
      (name) => [...verifying(name), '--json'],
      (name, { stdout }) => {
        const verdict = JSON.parse(stdout);
        expect(verdict, name).toMatchObject({ verified: true, digest: read(`results/${name}.json`).digest });
        expect([verdict.corrections.length, verdict.warnings.length], name).not.toContain(0);
      },
    );
    await forEach(Object.keys(faulty), verifying, (name, { stdout }) =>
      expect(stdout, name).toMatch(/the file is as it was written\.\nBut this release corrects .*Warning: /s),
    );
  });

  test('results have reports', () => {
    const folder = folderWith({});
    return forEach(
      ['bakery-risk', 'ward-sobol', 'ruin'],
      (name) => ['report', `results/${name}.json`, '--out', join(folder, `${name}.html`)],
      (name) =>
        expect(readFileSync(join(folder, `${name}.html`), 'utf8')).toContain(
          read(`results/${name}.json`).digest,
        ),
    );
  });

  test('the commands that stored nothing print the same figures', () =>
    forEach(
      Object.keys(printed),
      (name) => [...printed[name].split(' '), '--json'],
      (name, { stdout }) => {
        const figures = read(`results/${name}.json`);
        expect(JSON.parse(stdout), name).toMatchObject(
          name.endsWith('-uncompiled') ? upToLastBits(figures) : figures,
        );
      },
    ));

  test('every checkpoint resumes to the stored result', () => {
    const folder = copyOfCheckpoints();
    return forEach(
      Object.keys(checkpoints),
      (name) => [...stored[name].split(' '), '--checkpoint', join(folder, `${name}.checkpoint`), '--json'],
      (name, { stdout, stderr }) => {
        expect(stderr, name).toContain('Resuming from');
        expect(JSON.parse(stdout), name).toMatchObject(read(`results/${name}.json`));
      },
    );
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
