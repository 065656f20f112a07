import type { Batch, BatchResult, PlanShape } from '@samedice/sim/backend';
import { FIELD_COUNT } from '@samedice/stats';
import type { Callee } from '../assembler/function-builder.ts';
import { f64, i32 } from '../assembler/instructions.ts';
import { LANE_COUNT, range } from '../assembler/lanes.ts';
import type { ModuleBuilder } from '../assembler/module-builder.ts';
import type { Read } from '../threads/serve.ts';
import { defineDigest } from './define-digest.ts';
import { defineSummary } from './define-summary.ts';

const CELL_BYTES = 8 * FIELD_COUNT;
const DIGEST_BYTES = 16;
const CACHE_LINE = 64;

/** Outputs that one batch usually holds: 2 MiB. */
const USUAL_OUTPUTS = 2 ** 18;
/** A batch shorter than this spends much of its time on its summary, so it may hold up to 64 MiB. */
const SHORT_BATCH = 64;
const MOST_OUTPUTS = 2 ** 23;

export function largestBatch({ policyCount, columnCount }: PlanShape): number {
  const fitting = (outputs: number): number => outputs / Math.max(1, policyCount * columnCount);
  const size = Math.max(fitting(USUAL_OUTPUTS), Math.min(SHORT_BATCH, fitting(MOST_OUTPUTS)), LANE_COUNT);
  return 2 ** (31 - Math.clz32(size));
}

/** The exponent of the batch's block size. With none, or a larger one than any batch, it is one that no node has. */
export function blockShift({ blockSize = Number.POSITIVE_INFINITY }: Batch): number {
  return Math.min(Math.log2(blockSize), 30);
}

/** The sizes of a batch's nodes. */
function nodeCounts(count: number): number[] {
  return range(31)
    .map((bit) => count & (1 << (30 - bit)))
    .filter(Boolean);
}

/** Where one batch's outputs go, and how they become its result. */
export interface BatchMemory {
  /** The address of the outputs, indexed [policy][column][replication]. */
  readonly outputs: number;
  /** From one column to the next. */
  readonly columnBytes: number;
  /** (first, count, keepOutputs, blockShift): reduces the outputs. `first` is a double. */
  readonly summarise: Callee;
  /** What to read once a batch is summarised. */
  reads(batch: Batch, policyCount: number): Read[];
  result(batch: Batch, policyCount: number, buffers: readonly ArrayBuffer[]): BatchResult;
}

/** The first `width` numbers of each row. */
function narrowed(rows: Float64Array, stride: number, width: number): Float64Array {
  if (width === stride) return rows;
  const kept = new Float64Array((rows.length / stride) * width);
  for (let from = 0, to = 0; from < rows.length; from += stride) {
    for (let at = from; at < from + width; at++) kept[to++] = rows[at];
  }
  return kept;
}

/** `shape` has the most policies that there is room for. The i32 at `policyCountAt` says how many there are. */
export function defineBatchMemory(
  module: ModuleBuilder,
  shape: PlanShape,
  policyCountAt: number,
): BatchMemory {
  const { columnCount, scenarioSize = shape.policyCount } = shape;
  const cellCount = shape.policyCount * columnCount;
  const maxBatch = largestBatch(shape);
  // Columns a power of two apart would all compete for one set of the cache.
  const columnBytes = 8 * maxBatch + (maxBatch >= SHORT_BATCH ? CACHE_LINE : 0);
  const nodeBytes = cellCount * CELL_BYTES;
  const outputs = module.reserve(cellCount * columnBytes);
  const nodes = module.reserve(Math.log2(maxBatch) * nodeBytes);
  const sums = module.reserve(DIGEST_BYTES);
  const blockBytes = 8 * cellCount;
  const blocks = module.reserve(maxBatch * blockBytes);
  const summary = defineSummary(module, blockBytes);
  const digest = defineDigest(module);

  const params = ['f64', 'i32', 'i32', 'i32'] as const;
  const summarise = module.define('summarise', params, [], (f, first, count, keepOutputs, shift) => {
    f.store(sums, 0, f.ints(0));
    const usedCells = f.let(i32.mul(i32.load(policyCountAt), columnCount));
    f.for(0, usedCells, 1, (cell) => {
      const column = f.let(i32.rem_u(cell, columnCount));
      const scenario = i32.sub(cell, i32.rem_u(cell, scenarioSize * columnCount));
      const [values, baseline] = [cell, i32.add(scenario, column)].map((at) =>
        f.let(i32.add(outputs, i32.mul(at, columnBytes))),
      );
      f.call(digest, sums, values, count, first, i32.div_u(cell, columnCount), column);
      const fields = f.let(i32.add(nodes, i32.mul(cell, CELL_BYTES)));
      const done = f.let(0);
      f.while(i32.lt_u(done, count), () => {
        const size = f.let(i32.shr_u(1 << 31, i32.clz(i32.sub(count, done))));
        const starts = [values, baseline].map((address) => i32.add(address, i32.mul(done, 8)));
        const block = i32.add(i32.add(blocks, i32.mul(cell, 8)), i32.mul(i32.shr_u(done, shift), blockBytes));
        f.call(summary, fields, ...starts, size, f64.add(first, f64.convert_i32_s(done)), block, shift);
        f.setAll([fields, done], [i32.add(fields, nodeBytes), i32.add(done, size)]);
      });
    });
    f.if(keepOutputs, () => {
      const bytes = f.let(i32.mul(count, 8));
      f.for(1, usedCells, 1, (cell) =>
        f.copy(i32.add(outputs, i32.mul(cell, bytes)), i32.add(outputs, i32.mul(cell, columnBytes)), bytes),
      );
    });
  });

  return {
    outputs,
    columnBytes,
    summarise,
    reads: ({ count, keepOutputs, blockSize }, policyCount) => [
      { address: sums, length: DIGEST_BYTES },
      { address: outputs, length: keepOutputs ? 8 * policyCount * columnCount * count : 0 },
      { address: blocks, length: blockSize ? Math.floor(count / blockSize) * blockBytes : 0 },
      ...nodeCounts(count).map((_, at) => ({
        address: nodes + at * nodeBytes,
        length: policyCount * columnCount * CELL_BYTES,
      })),
    ],
    result: ({ count, keepOutputs, blockSize }, policyCount, [words, values, means, ...cells]) => ({
      nodes: nodeCounts(count).map((size, at) => ({ count: size, cells: new Float64Array(cells[at]) })),
      digest: new Uint32Array(words),
      outputs: keepOutputs ? new Float64Array(values) : undefined,
      ...(blockSize && { blocks: narrowed(new Float64Array(means), cellCount, policyCount * columnCount) }),
      recomputedOnCpu: 0,
      spotChecked: 0,
    }),
  };
}
