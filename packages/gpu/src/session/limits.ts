import { InputError } from '@samedice/base';
import { LEAST_ROOM, MOST_ROOM } from '@samedice/compiler';
import type { Plan } from '@samedice/sim/backend';
import { MAX_ARRAY_WORDS } from '../device/device-array.ts';
import { MAX_INVOCATIONS } from '../device/shader.ts';
import type { TranslatedKernel } from '../kernel/translate-kernel.ts';

/** Loop turns of one invocation. More might outlast the watchdog of a display's GPU. */
export const MAX_LOOP_BUDGET: number = 2 ** 21;

/** Outputs on the device at once. Their tree of summaries takes 80 MiB. */
const SLICE_OUTPUTS = 2 ** 21;
const SLICE_STATES = 2 ** 21;

/** The exponent of the largest power of two that is at most `limit`, or 0. */
export function shiftWithin(limit: number): number {
  return 31 - Math.clz32(Math.min(Math.max(limit, 1), 2 ** 30));
}

function tooLarge(plan: Plan, what: string, words: number, fix: string): InputError {
  const mebibytes = (count: number): string => `${Math.ceil(count / 2 ** 18)} MiB`;
  return new InputError(
    `Model "${plan.modelName}" cannot run on the GPU: ${what} take ${mebibytes(words)}, ` +
      `more than one buffer or dispatch can hold.\n${fix}, or run with --backend wasm.`,
  );
}

/** The most replications whose outputs and stream states fit on the device at once: a power of two. */
export function largestSlice(plan: Plan): number {
  const { origins, generator } = plan.streams;
  const stateCount = origins.length / generator.customaryState.length;
  if (origins.length > MAX_ARRAY_WORDS || stateCount > MAX_INVOCATIONS) {
    throw tooLarge(plan, 'the streams of all its policies', origins.length, 'Use fewer policies or CRN');
  }
  const cells = plan.policyCount * Math.max(plan.columnCount, 1);
  return 2 ** shiftWithin(Math.min(SLICE_OUTPUTS / cells, SLICE_STATES / stateCount));
}

/** The most room with which one replication fits on the device. */
export function largestRoom(
  plan: Plan,
  { tables, scratchWords: fixed, wordsPerRoom }: TranslatedKernel,
): number {
  const scratchWords = fixed + LEAST_ROOM * wordsPerRoom;
  if (tables.length > MAX_ARRAY_WORDS) {
    throw tooLarge(plan, 'its params and policies', tables.length, 'Use less data');
  }
  if (scratchWords > MAX_ARRAY_WORDS) {
    throw tooLarge(plan, 'the arrays of one replication', scratchWords, 'Use smaller arrays');
  }
  return wordsPerRoom ? Math.floor((MAX_ARRAY_WORDS - fixed) / wordsPerRoom) : MOST_ROOM;
}

/** The most replications, of one policy each, whose memory fits on the device at once. */
export function largestDispatch(scratchWords: number): number {
  return Math.min(MAX_INVOCATIONS, Math.floor(MAX_ARRAY_WORDS / scratchWords));
}
