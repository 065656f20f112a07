// The replications of a run, as the means of a bounded number of equal blocks. A block is one replication until
// the table is full; then neighbours merge, and blocks are twice as long. They are nodes of the tree of summaries,
// so every back end has their means at no cost, with the same bits. They show what a mean and a variance cannot:
// how any two policies move together, and whether a few replications decide an estimate.

/** Blocks of every column of every policy take up to 4 MiB, or 32 MiB where that would leave too few. */
const USUAL_NUMBERS = 2 ** 19;
const MOST_NUMBERS = 2 ** 22;
const MOST_BLOCKS = 4096;
const FEWEST_BLOCKS = 256;

/** Policies × columns of which blocks can be kept. */
export const MOST_BLOCKED: number = MOST_NUMBERS / FEWEST_BLOCKS;

export interface BlockShape {
  readonly policyCount: number;
  readonly columnCount: number;
  /** The columns that are kept. */
  readonly columns: readonly number[];
  /** A power of two. */
  readonly capacity: number;
}

export interface Blocks {
  /** Replications in each. */
  size: number;
  /** Numbers of `means` that are in use. */
  used: number;
  /** Indexed [block][policy][position in the shape's `columns`]. */
  means: Float64Array;
}

/** Keeps every column if there is room, or else those that are `needed`. Undefined if even that is too much. */
export function blockShape(
  policyCount: number,
  columnCount: number,
  needed: readonly number[],
): BlockShape | undefined {
  const fits = (cells: number): boolean => cells * FEWEST_BLOCKS <= MOST_NUMBERS;
  const columns = fits(policyCount * columnCount) ? [...Array(columnCount).keys()] : [...new Set(needed)];
  if (!fits(policyCount * columns.length)) return undefined;
  const room = 2 ** (31 - Math.clz32(USUAL_NUMBERS / (policyCount * columns.length)));
  const capacity = Math.min(MOST_BLOCKS, Math.max(FEWEST_BLOCKS, room));
  return { policyCount, columnCount, columns, capacity };
}

export function emptyBlocks(): Blocks {
  return { size: 1, used: 0, means: new Float64Array(0) };
}

/** The size of the block that holds the replication after the first `done`. */
export function blockSizeAfter(done: number, { capacity }: BlockShape): number {
  let size = 1;
  while (size * capacity <= done) size *= 2;
  return size;
}

/** Merges neighbours until the blocks have this size. */
export function growBlocks(blocks: Blocks, { policyCount, columns }: BlockShape, size: number): void {
  const width = policyCount * columns.length;
  const { means } = blocks;
  for (; blocks.size < size; blocks.size *= 2) {
    blocks.used /= 2;
    for (let start = 0; start < blocks.used; start += width) {
      for (let at = start, left = 2 * start; at < start + width; at++, left++) {
        means[at] = means[left] + (means[left + width] - means[left]) * 0.5;
      }
    }
    means.fill(0, blocks.used, 2 * blocks.used);
  }
}

/** Adds the means of whole blocks, indexed [block][policy][column]. */
export function addBlocks(blocks: Blocks, shape: BlockShape, added: Float64Array): void {
  const { policyCount, columnCount, columns, capacity } = shape;
  const room = capacity * policyCount * columns.length;
  if (blocks.means.length < room) {
    const earlier = blocks.means;
    blocks.means = new Float64Array(room);
    blocks.means.set(earlier);
  }
  if (columns.length === columnCount) {
    blocks.means.set(added, blocks.used);
    blocks.used += added.length;
    return;
  }
  for (let start = 0; start < added.length; start += columnCount) {
    for (const column of columns) blocks.means[blocks.used++] = added[start + column];
  }
}
