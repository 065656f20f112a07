// Takes replications that pause to their ends. Their memory stays on the device, and only a few counts are read back.

import { DeviceArray } from '../device/device-array.ts';
import type { Dispatch, Gpu } from '../device/gpu.ts';
import { type Shader, WORKGROUP_SIZE } from '../device/shader.ts';
import { TARGET_MS } from './dispatch-sizer.ts';

export interface Resuming {
  /** Runs each item until it pauses. Its job ends where that of a region goes on. */
  readonly main: Dispatch;
  readonly report: DeviceArray;
  readonly regions?: { readonly iterate: Shader; readonly join: Shader; readonly markWords: number };
}

/** Of a job: where `launched`, `group_shift` and `first_group` are. */
export const LAUNCH_AT = 12;
/** The workgroups of one dispatch of a region. */
const PIECE = 4096;
const MOST_AT_ONCE = 256;

/** The dispatches of one round: `main`, and then whichever region each item waits for, if it has at most `count` iterations. */
function roundOf({ main, regions }: Resuming, count: number, own: DeviceArray[]): Dispatch[] {
  if (!regions) return [main];
  const items = main.invocations;
  const groups = Math.max(1, Math.ceil(count / WORKGROUP_SIZE));
  const shift = Math.ceil(Math.log2(groups));
  const total = (items - 1) * 2 ** shift + groups;
  for (const array of own.splice(0)) array.destroy();
  own.push(new DeviceArray(items * regions.markWords), new DeviceArray(2 * total));
  const launch = (shader: Shader, first: number, size: number): Dispatch => ({
    shader,
    invocations: size * WORKGROUP_SIZE,
    job: main.job.toSpliced(LAUNCH_AT, 3, count, shift, first),
    arrays: [...main.arrays, ...own],
  });
  const pieces = Array.from({ length: Math.ceil(total / PIECE) }, (_, at) =>
    launch(regions.iterate, at * PIECE, Math.min(PIECE, total - at * PIECE)),
  );
  return [{ ...pieces[0], cleared: own[0] }, ...pieces.slice(1), launch(regions.join, 0, items), main];
}

/** Submits about 100 ms of dispatches at a time. Gives the time of one dispatch, at its longest. */
export async function resume(gpu: Gpu, resuming: Resuming, signal: AbortSignal): Promise<number> {
  const { main, report } = resuming;
  const own: DeviceArray[] = [];
  let [round, withRegions, launched] = [[main], [main], -1];
  let [next, atOnce, waitsBefore, longest] = [0, 1, 0, 0];
  try {
    for (;;) {
      // Whole rounds if there is time for them, since a round can be changed only between two.
      const count =
        atOnce >= round.length
          ? atOnce - ((next + atOnce) % round.length)
          : Math.min(atOnce, round.length - next);
      const dispatches = Array.from({ length: count }, (_, at) => round[(next + at) % round.length]);
      const { data, milliseconds } = await gpu.submit(dispatches, [{ array: report, words: 4 }]);
      signal.throwIfAborted();
      const [, ended, waits, largest] = data[0];
      longest = Math.max(longest, milliseconds / count);
      if (ended === main.invocations) return longest;
      next = (next + count) % round.length;
      atOnce = Math.max(
        1,
        Math.min(2 * atOnce, Math.floor((count * TARGET_MS) / milliseconds), MOST_AT_ONCE),
      );
      if (next > 0) continue;
      const isWaiting = waits !== waitsBefore;
      waitsBefore = waits;
      if (isWaiting && largest > launched) {
        launched = largest;
        withRegions = roundOf(resuming, largest, own);
      }
      const wanted = isWaiting ? withRegions : [main];
      if (isWaiting && wanted !== round) atOnce = 1;
      round = wanted;
    }
  } finally {
    for (const array of own) array.destroy();
  }
}
