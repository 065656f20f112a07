import { addToDigest, digestKey, FIELD, FIELD_COUNT, type Summary } from '@samedice/stats';
import type { Batch, BatchResult, PlanShape } from './backend.ts';

/** `mergeSummaries` for a whole tree of `size` leaves, a level at a time. It overwrites both arrays. */
function reduceMoments(
  means: Float64Array,
  squares: Float64Array,
  size: number,
  into: Float64Array,
  at: number,
): void {
  squares.fill(0, 0, size);
  for (let nodes = size >> 1, weight = 0.5; nodes > 0; nodes >>= 1, weight *= 2) {
    for (let node = 0; node < nodes; node++) {
      const gap = means[2 * node + 1] - means[2 * node];
      means[node] = means[2 * node] + gap * 0.5;
      squares[node] = squares[2 * node] + squares[2 * node + 1] + gap * gap * weight;
    }
  }
  into[at] = means[0];
  into[at + 1] = squares[0];
}

/** The node for `size` replications, a power of two, from `offset` in the batch. */
function summariseNode(
  outputs: Float64Array,
  { policyCount, columnCount, scenarioSize = policyCount }: PlanShape,
  batch: Batch,
  offset: number,
  size: number,
): Summary {
  const cellCount = outputs.length / batch.count;
  const cells = new Float64Array(cellCount * FIELD_COUNT);
  const means = new Float64Array(size);
  const squares = new Float64Array(size);
  for (let cell = 0; cell < cellCount; cell++) {
    const start = cell * batch.count + offset;
    const baseline = cell - (cell % (scenarioSize * columnCount)) + (cell % columnCount);
    const baselineStart = baseline * batch.count + offset;
    const at = cell * FIELD_COUNT;
    let lowest = 0;
    let highest = 0;
    for (let leaf = 0; leaf < size; leaf++) {
      means[leaf] = outputs[start + leaf];
      if (means[leaf] < means[lowest]) lowest = leaf;
      if (means[leaf] > means[highest]) highest = leaf;
    }
    cells[at + FIELD.min] = means[lowest];
    cells[at + FIELD.max] = means[highest];
    cells[at + FIELD.minAt] = batch.first + offset + lowest;
    cells[at + FIELD.maxAt] = batch.first + offset + highest;
    reduceMoments(means, squares, size, cells, at + FIELD.mean);
    for (let leaf = 0; leaf < size; leaf++)
      means[leaf] = outputs[start + leaf] - outputs[baselineStart + leaf];
    reduceMoments(means, squares, size, cells, at + FIELD.differenceMean);
  }
  return { count: size, cells };
}

/** The means that `mergeSummaries` gives the nodes of `size` replications, indexed [block][cell]. */
function blockMeans(outputs: Float64Array, count: number, size: number): Float64Array {
  const cellCount = outputs.length / count;
  const blockCount = Math.floor(count / size);
  const blocks = new Float64Array(blockCount * cellCount);
  const means = new Float64Array(blockCount * size);
  for (let cell = 0; cell < cellCount && blockCount > 0; cell++) {
    means.set(outputs.subarray(cell * count, cell * count + means.length));
    for (let nodes = means.length / 2; nodes >= blockCount; nodes /= 2) {
      for (let node = 0; node < nodes; node++)
        means[node] = means[2 * node] + (means[2 * node + 1] - means[2 * node]) * 0.5;
    }
    for (let block = 0; block < blockCount; block++) blocks[block * cellCount + cell] = means[block];
  }
  return blocks;
}

/** A batch's result from its raw outputs, indexed [policy][column][replication]. Every back end must match it. */
export function summariseOutputs(shape: PlanShape, batch: Batch, outputs: Float64Array): BatchResult {
  const { policyCount, columnCount } = shape;
  const cellCount = policyCount * columnCount;
  const digest = new Uint32Array(4);
  for (let cell = 0; cell < cellCount; cell++) {
    const key = digestKey(Math.floor(cell / columnCount), cell % columnCount);
    for (let offset = 0; offset < batch.count; offset++) {
      addToDigest(digest, key, batch.first + offset, outputs[cell * batch.count + offset]);
    }
  }
  const used = outputs.subarray(0, cellCount * batch.count);
  const nodes: Summary[] = [];
  for (let offset = 0; offset < batch.count; ) {
    const size = 2 ** (31 - Math.clz32(batch.count - offset));
    nodes.push(summariseNode(used, shape, batch, offset, size));
    offset += size;
  }
  return {
    nodes,
    digest,
    outputs: batch.keepOutputs ? outputs : undefined,
    ...(batch.blockSize && { blocks: blockMeans(used, batch.count, batch.blockSize) }),
    recomputedOnCpu: 0,
    spotChecked: 0,
  };
}
