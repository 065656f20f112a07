import { available } from '@samedice/testkit';
import { softwareAdapterEnv } from '@samedice/testkit/software-adapter';
import { describe, expect, it } from 'vitest';
import { json, samedice } from './testing/command.ts';

const SLICE = 'run inventory --grid s=54:55,S=160 -n 300';
const env = softwareAdapterEnv();
const { checks } = await json('doctor', { env });
const absent = checks.find(({ status }) => status === 'absent');

describe.runIf(available(absent?.detail))('with an adapter', () => {
  it('doctor names it, and passes its self-test', () => {
    expect(checks.map(({ name, status }) => `${name} ${status}`).join(', ')).toBe(
      'node ok, js ok, wasm ok, adapter ok, self-test ok, gpu ok',
    );
  });

  it('doctor checks and times an example', async () => {
    const { status, stdout } = await samedice('doctor --examples inventory', { env });
    const [, digest, count] = /inventory +ok +(\w{8}) +([\d,]+) .*×\n\n1 of 1 ran wholly/.exec(stdout);
    const expected = await json(`run inventory --grid s=50:61,S=156:167 -n ${count.replaceAll(',', '')}`);
    expect([status, digest]).toEqual([0, expected.digest.slice(0, 8)]);
  });

  it('the GPU gives the result of the CPU, and the process ends', async () => {
    const { digest, policies, differences } = await json(SLICE, { env });
    const result = await json(`${SLICE} --backend gpu`, { env });
    expect(result).toMatchObject({ backend: 'gpu', recomputedOnCpu: 0, digest, policies, differences });
    expect(result.spotChecked).toBeGreaterThan(0);
  });
});

// Only on Linux does this variable hide every adapter.
describe.runIf(process.platform === 'linux')('with no adapter', () => {
  const none = { env: { VK_ICD_FILENAMES: '/dev/null' } };

  it('--backend gpu says how to get one', async () => {
    const { status, stdout, stderr } = await samedice(`${SLICE} --backend gpu`, none);
    expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
    expect(stderr).toMatch(/error: .*adapter.*driver/s);
  });

  it('doctor fails if it is to check the examples', async () => {
    expect(await samedice('doctor --examples', none)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('were not checked'),
    });
    expect((await samedice('doctor --examples qeue', none)).stderr).toContain('Did you mean "queue"');
  });

  it('doctor says so, without failing', async () => {
    expect(await samedice('doctor', none)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/gpu +absent/),
    });
  });
});
