import type { Plan } from '@samedice/sim/backend';
import { DeviceArray, withArrays } from '../device/device-array.ts';
import type { Gpu } from '../device/gpu.ts';
import type { Seeder, Slice } from '../generators/seeder.ts';
import { STATUS } from '../kernel/status.ts';
import type { ReducedSlice, Reducer, SliceSummary } from '../reduce/reducer.ts';
import type { CpuHelper } from './cpu-helper.ts';
import { resume } from './resume.ts';
import type { Items } from './runner.ts';
import type { Spot } from './spot-check.ts';
import type { Attempt, Strategy } from './strategy.ts';

/** What all the slices of a session share. */
export interface Pipeline {
  readonly gpu: Gpu;
  readonly plan: Plan;
  readonly seeder: Seeder;
  readonly strategy: Strategy;
  readonly reducer: Reducer;
  readonly cpu: CpuHelper;
  /** Aborted when the session closes. */
  readonly signal: AbortSignal;
}

export interface Unfinished extends Spot {
  readonly status: number;
}

export interface SliceResult extends SliceSummary {
  /** Indexed [policy][column][replication]. Present at least if it was asked for. */
  readonly outputs?: Float64Array;
  /** The replications whose outputs came from the CPU. */
  readonly recomputed: readonly Unfinished[];
}

/** Lowest replication first, then first policy: the order in which the js back end meets errors. */
function inOrder(a: Spot, b: Spot): number {
  return a.replication - b.replication || a.policy - b.policy;
}

function unfinishedItems(gpu: Gpu, slice: Slice, items: Items, statuses: Uint32Array): Unfinished[] {
  const unfinished: Unfinished[] = [];
  statuses.forEach((status, lane) => {
    if (status === STATUS.done) return;
    if (status === 0) throw gpu.error('skipped part of a dispatch');
    const item = items.first + lane;
    unfinished.push({
      policy: item >>> slice.shift,
      replication: slice.first + (item % 2 ** slice.shift),
      status,
    });
  });
  return unfinished.sort(inOrder);
}

/** Where an output lies among those of a slice. */
export function outputIndex({ columnCount }: Plan, slice: Slice, spot: Spot, column: number): number {
  return (spot.policy * columnCount + column) * 2 ** slice.shift + (spot.replication - slice.first);
}

/** Runs and summarises a slice, in as many dispatches as it takes. Undefined means: try again, as the strategy has changed. */
export function runSlice(
  pipeline: Pipeline,
  attempt: Attempt,
  slice: ReducedSlice,
  wantOutputs: boolean,
): Promise<SliceResult | undefined> {
  const { gpu, plan, seeder, strategy, reducer, cpu, signal } = pipeline;
  return withArrays(async (keep) => {
    const runner = await attempt.runner;
    signal.throwIfAborted();
    const itemCount = plan.policyCount * 2 ** slice.shift;
    const seeding = seeder.seed(slice);
    const states = keep(seeding.states);
    const outputs = keep(new DeviceArray(itemCount * plan.columnCount * 2));
    const reduction = reducer.reduce(slice, outputs);
    for (const { array } of reduction.reads) keep(array);
    const opening = [seeding.dispatch];
    const recording = runner.record(slice, attempt, states);
    if (recording) {
      for (const array of [recording.tape, ...recording.unused]) keep(array);
      // Apart, since its time says nothing of how many items fit in a dispatch.
      await gpu.submit([...opening.splice(0), recording.dispatch], [{ array: recording.tape, words: 1 }]);
    }
    const recomputed: Unfinished[] = [];
    let hasError = false;
    let results: Uint32Array[] = [];

    for (let first = 0, count = 0; first < itemCount; first += count) {
      count = Math.min(itemCount - first, attempt.sizer.size, runner.capacity);
      const last = first + count === itemCount;
      const items = { replication: slice.first, shift: slice.shift, first, count };
      const { dispatch, statuses, report, scratch, resuming } = runner.simulate(
        items,
        attempt,
        recording?.tape ?? states,
        outputs,
      );
      for (const array of [statuses, report, scratch]) keep(array);
      if (resuming && first === 0) await gpu.submit(opening.splice(0), [{ array: report }]);
      const resumedMs = resuming && (await resume(gpu, resuming, signal));
      const { data, milliseconds: submittedMs } = await gpu.submit(
        [...opening.splice(0), dispatch, ...(last ? reduction.dispatches : [])],
        [
          { array: report },
          ...(last ? reduction.reads : []),
          ...(last && wantOutputs ? [{ array: outputs }] : []),
        ],
      );
      scratch.destroy();
      signal.throwIfAborted();
      const milliseconds = resumedMs ?? submittedMs;
      attempt.sizer.record(count, milliseconds);
      results = data.slice(1);
      if (data[0][0] === count) continue;

      const unfinished = unfinishedItems(
        gpu,
        slice,
        items,
        (await gpu.submit([], [{ array: statuses }])).data[0],
      );
      if (unfinished.length === 0) throw gpu.error('miscounted the replications that it finished');
      const reasons = unfinished.reduce((all, { status }) => all | status, 0);
      if (reasons & STATUS.short) {
        strategy.lengthenTape(attempt, runner.rowWords);
        return undefined;
      }
      // If the first is the model's own error, the device need not be given more room for it. It waits for its turn.
      hasError ||= await cpu.replicate(unfinished.slice(0, 1), signal).then(
        () => false,
        () => true,
      );
      signal.throwIfAborted();
      if (!hasError && strategy.strengthen(attempt, reasons, milliseconds, runner.mostRoom)) return undefined;
      for (const item of unfinished) recomputed.push(item);
    }

    if (recomputed.length === 0) {
      const kept = results[reduction.reads.length];
      return { ...reduction.decode(results), outputs: kept && new Float64Array(kept.buffer), recomputed };
    }
    const rows = await cpu.replicate(recomputed.sort(inOrder), signal);
    const [words] = (await gpu.submit([], [{ array: outputs }])).data;
    const mended = new Float64Array(words.buffer);
    recomputed.forEach((spot, at) => {
      rows[at].forEach((value, column) => {
        mended[outputIndex(plan, slice, spot, column)] = value;
      });
    });
    return { ...(await reducer.summarise(slice, mended)), outputs: mended, recomputed };
  });
}
