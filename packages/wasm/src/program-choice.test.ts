import { firstCaution } from '@samedice/compiler';
import { expect, test } from 'vitest';
import { ProgramChoice } from './program-choice.ts';

/** Plays 40 batches of a long run, and returns the emitter that each one used. */
async function play(batchMs, { rival = 'scalar', remainingMs = 60_000 } = {}) {
  const choice = new ProgramChoice(async ({ emitter = 'vector' }) => {
    if (!batchMs[emitter]) throw new Error('too large');
    return { emitter, rival } as never;
  }, firstCaution(16));
  const used: string[] = [];
  for (let batch = 0; batch < 40; batch++) {
    const program = choice.current;
    const { emitter } = (await program) as never;
    used.push(emitter);
    await choice.record(program, 1000, batchMs[emitter], remainingMs);
  }
  return used;
}

test('a faster rival takes over', async () => {
  expect((await play({ vector: 100, scalar: 60 })).lastIndexOf('vector')).toBe(2);
});

test('a slower rival gets one short trial', async () => {
  const used = await play({ vector: 100, scalar: 200 });
  expect(used.filter((emitter) => emitter === 'scalar')).toHaveLength(3);
  expect(used.at(-1)).toBe('vector');
});

test('there is no trial in a short run, after a sure guess, or of a rival that cannot be built', async () => {
  expect(await play({ vector: 100, scalar: 60 }, { remainingMs: 500 })).not.toContain('scalar');
  expect(await play({ vector: 100, scalar: 60 }, { rival: null })).not.toContain('scalar');
  expect(await play({ vector: 100 })).not.toContain('scalar');
});

test('speculation is given up once, however many batches overflow', async () => {
  const builds: boolean[] = [];
  const choice = new ProgramChoice(
    async ({ caution }) => builds.push(caution.optimisations.speculate) as never,
    firstCaution(16),
  );
  const first = choice.current;
  expect([choice.bailed(first, 'overflow', 16), choice.bailed(first, 'overflow', 16)]).toEqual([true, true]);
  expect(choice.bailed(choice.current, 'overflow', 16)).toBe(false);
  expect(builds).toEqual([true, false]);
});
