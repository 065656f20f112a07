import { beforeAll, describe, expect, test } from 'vitest';
import { hasDenoGpu, runInDeno } from './testing/deno.ts';

describe.runIf(hasDenoGpu())('on Deno and lavapipe', () => {
  const ON_DEVICE = { same: true, recomputedOnCpu: 0, notices: [] };
  let found: Record<string, never>;
  beforeAll(async () => {
    found = await runInDeno(new URL('./testing/second-implementation.ts', import.meta.url));
  }, 240_000);

  test('the self-test passes', () => {
    const adapter = { name: expect.stringContaining('llvmpipe'), software: true };
    expect(found.probe).toMatchObject({ adapter, selfTest: { passed: true } });
  });

  test('operators, jumps and models give the same bits as JavaScript', () => {
    expect(found).toMatchObject({
      wrongOperators: [],
      wrongJumpSeeds: [],
      ordinary: ON_DEVICE,
      taped: ON_DEVICE,
    });
  });

  test("a replication past the driver's loop limit pauses, and goes on on the device", () => {
    expect(Object.values(found.laps)).toEqual(Array(7).fill(ON_DEVICE));
  });
});
