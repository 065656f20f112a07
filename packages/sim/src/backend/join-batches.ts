import { appendNode, meansOf, mergeDigests, type Summary } from '@samedice/stats';
import type { Batch, BatchResult, Plan } from './backend.ts';
import { firstBlockage } from './blockage.ts';

/**
 * Appends the nodes of the next batch, and passes on the means of every block that it completes: its own whole
 * blocks or, if it is smaller than a block, the one that it ends.
 */
export function appendBatch(
  nodes: Summary[],
  result: Pick<BatchResult, 'nodes' | 'blocks'>,
  blockSize: number | undefined,
  onBlocks: (means: Float64Array) => void,
): void {
  if (result.blocks?.length) onBlocks(result.blocks);
  for (const node of result.nodes) {
    appendNode(nodes, node, (merged) => merged.count === blockSize && onBlocks(meansOf(merged)));
  }
}

/** Puts the result of a batch together from those of its pieces, which come in order and fit its tree. */
export class BatchJoiner {
  readonly result: { -readonly [Key in keyof BatchResult]: BatchResult[Key] };
  /** Replications joined so far. */
  count = 0;
  readonly #batch: Batch;
  readonly #cellCount: number;
  #blockNumbers = 0;

  constructor({ policyCount, columnCount }: Pick<Plan, 'policyCount' | 'columnCount'>, batch: Batch) {
    const { count, keepOutputs, blockSize } = batch;
    this.#batch = batch;
    this.#cellCount = policyCount * columnCount;
    this.result = {
      nodes: [],
      digest: new Uint32Array(4),
      outputs: keepOutputs ? new Float64Array(this.#cellCount * count) : undefined,
      ...(blockSize && { blocks: new Float64Array(this.#cellCount * Math.floor(count / blockSize)) }),
      recomputedOnCpu: 0,
      spotChecked: 0,
    };
  }

  add(piece: BatchResult): void {
    const { result } = this;
    const count = piece.nodes.reduce((sum, node) => sum + node.count, 0);
    appendBatch(result.nodes, piece, this.#batch.blockSize, (means) => {
      result.blocks?.set(means, this.#blockNumbers);
      this.#blockNumbers += means.length;
    });
    mergeDigests(result.digest, piece.digest);
    result.recomputedOnCpu += piece.recomputedOnCpu;
    if (piece.finishedOnJs) result.finishedOnJs = (result.finishedOnJs ?? 0) + piece.finishedOnJs;
    if (piece.blockage) result.blockage = firstBlockage(result.blockage, piece.blockage);
    result.spotChecked += piece.spotChecked;
    for (let cell = 0; result.outputs && piece.outputs && cell < this.#cellCount; cell++) {
      const column = piece.outputs.subarray(cell * count, (cell + 1) * count);
      result.outputs.set(column, cell * this.#batch.count + this.count);
    }
    this.count += count;
  }
}
