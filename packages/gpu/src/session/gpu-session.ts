import {
  type Batch,
  BatchJoiner,
  type BatchResult,
  type Session,
  type SessionOptions,
} from '@samedice/sim/backend';
import { MAX_ARRAY_WORDS } from '../device/device-array.ts';
import { WORKGROUP_SIZE } from '../device/shader.ts';
import type { Slice } from '../generators/seeder.ts';
import { STATUS } from '../kernel/status.ts';
import { largestSlice, MAX_LOOP_BUDGET, shiftWithin } from './limits.ts';
import { outputIndex, type Pipeline, runSlice, type SliceResult } from './run-slice.ts';
import { spotCheck, spotsIn } from './spot-check.ts';

/** Replications, of one policy each, that keep a large GPU busy. */
const HARDWARE_LANES = 2 ** 16;

function whyOnCpu(status: number): string {
  if (status === STATUS.truncated) return "their loops are longer than the adapter's driver allows";
  if (status !== STATUS.long) return 'they meet a case that only JavaScript can finish';
  const budget = MAX_LOOP_BUDGET.toLocaleString('en-US');
  return `an iteration of \`parallel\` loops for longer than is safe on a GPU (at most ${budget} times, and within the step limit)`;
}

/** Cuts each batch into slices of a power of two of replications. */
export class GpuSession implements Session {
  /** One batch runs on the device while the other is read back. */
  readonly concurrency: number = 2;
  readonly maxBatch: number;
  readonly device: string;
  readonly #lanes: number;
  readonly #pipeline: Pipeline;
  readonly #closing = new AbortController();
  readonly #running = new Set<Promise<unknown>>();
  #notify?: SessionOptions['notify'];
  /** The first replication asked for, from which the spot checks are counted. */
  #origin?: number;

  constructor(parts: Omit<Pipeline, 'signal'>, notify: SessionOptions['notify']) {
    const { name, software } = parts.gpu.adapter;
    this.#lanes = parts.plan.compiled?.isParallel ? 1 : software ? 2 * WORKGROUP_SIZE : HARDWARE_LANES;
    this.maxBatch = largestSlice(parts.plan);
    this.device = software ? `${name} (software adapter)` : name;
    this.#pipeline = { ...parts, signal: this.#closing.signal };
    this.#notify = notify;
  }

  get minBatch(): number {
    const { gpu, plan, strategy } = this.#pipeline;
    const isWide = !gpu.adapter.software && !plan.compiled?.isParallel;
    const items = Math.max(this.#lanes, isWide ? 2 * strategy.current.sizer.leastBatch : 0);
    return Math.min(this.maxBatch, 2 ** shiftWithin(items / plan.policyCount));
  }

  run(batch: Batch): Promise<BatchResult> {
    this.#origin ??= batch.first;
    const running = this.#runBatch(batch, this.#origin).finally(() => this.#running.delete(running));
    this.#running.add(running);
    return running;
  }

  async close(): Promise<void> {
    this.#closing.abort(new Error('The GPU session was closed.'));
    await this.#pipeline.cpu.close();
    await Promise.allSettled(this.#running);
    await this.#pipeline.strategy.close();
    this.#pipeline.seeder.close();
  }

  async #runBatch(batch: Batch, origin: number): Promise<BatchResult> {
    const { gpu, plan, strategy } = this.#pipeline;
    const joiner = new BatchJoiner(plan, batch);
    while (joiner.count < batch.count) {
      const attempt = strategy.current;
      const { capacity, rowWords } = await attempt.runner;
      // A slice ends with a dispatch that is partly empty, which costs nothing on a software adapter.
      const size = gpu.adapter.software ? Math.min(attempt.sizer.size, capacity) : Infinity;
      // A slice is a node of the batch's tree, so it is no larger than the node before it.
      const previous = joiner.result.nodes.at(-1)?.count ?? this.maxBatch;
      const room = Math.min(batch.count - joiner.count, previous, this.maxBatch);
      // One dispatch fills the slice's tape, with an invocation for each stream of each replication.
      const taped =
        rowWords > 0
          ? Math.min(
              (MAX_ARRAY_WORDS - 1) / rowWords / attempt.tapeRows,
              attempt.sizer.size / plan.streams.count,
            )
          : Infinity;
      const slice = {
        first: batch.first + joiner.count,
        shift: shiftWithin(Math.min(room, size / plan.policyCount, taped)),
        blockSize: batch.blockSize,
      };
      const wantOutputs = batch.keepOutputs || spotsIn(slice, origin, plan).length > 0;
      const result = await runSlice(this.#pipeline, attempt, slice, wantOutputs);
      if (!result) continue;

      const spotChecked = await this.#spotCheck(slice, origin, result);
      if (result.recomputed.length > 0) this.#notifyOnce(result.recomputed[0].status);
      const finishedOnJs = result.recomputed.filter(
        ({ status }) => !(status & (STATUS.long | STATUS.truncated)),
      ).length;
      joiner.add({ ...result, spotChecked, finishedOnJs, recomputedOnCpu: result.recomputed.length });
    }
    return joiner.result;
  }

  /** Returns how many replications it checked. */
  async #spotCheck(slice: Slice, origin: number, { outputs, recomputed }: SliceResult): Promise<number> {
    const { gpu, plan, cpu, signal } = this.#pipeline;
    if (!outputs) return 0;
    const spots = spotsIn(slice, origin, plan).filter(
      (spot) =>
        !recomputed.some(
          ({ policy, replication }) => policy === spot.policy && replication === spot.replication,
        ),
    );
    for (const spot of spots) {
      const onCpu = async (): Promise<Float64Array> =>
        plan.compiled?.isParallel
          ? (await cpu.replicate([spot], signal))[0]
          : plan.replicate(spot.policy, spot.replication);
      await spotCheck(gpu, spot, onCpu, (column) => outputs[outputIndex(plan, slice, spot, column)]);
    }
    return spots.length;
  }

  #notifyOnce(status: number): void {
    this.#notify?.(
      `Some replications are being run on the CPU, because ${whyOnCpu(status)}. ` +
        'The results are the same, but --backend wasm may be faster.',
    );
    this.#notify = undefined;
  }
}
