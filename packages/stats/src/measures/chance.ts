import type { Linearised } from './linearised.ts';

const BLOCKS = 512;

/** How often an event came, in each of a bounded number of equal blocks of replications. */
export interface Hits {
  size: number;
  readonly counts: Float64Array;
}

export function emptyHits(): Hits {
  return { size: 1, counts: new Float64Array(BLOCKS) };
}

/** Adds values that follow `done` replications. */
export function addHits(
  hits: Hits,
  values: Float64Array,
  done: number,
  isHit: (value: number) => boolean,
): void {
  const { counts } = hits;
  for (; hits.size * BLOCKS < done + values.length; hits.size *= 2) {
    for (let block = 0; block < BLOCKS / 2; block++)
      counts[block] = counts[2 * block] + counts[2 * block + 1];
    counts.fill(0, BLOCKS / 2);
  }
  for (let at = 0; at < values.length; at++)
    if (isHit(values[at])) counts[Math.floor((done + at) / hits.size)]++;
}

export function linearChance({ size, counts }: Hits, count: number): Linearised {
  const used = counts.subarray(0, Math.ceil(count / size));
  const inBlock = (block: number): number => Math.min(size, count - block * size);
  const total = used.reduce((sum, hits) => sum + hits, 0);
  return {
    mean: total / count,
    series: {
      means: used.map((hits, block) => hits / inBlock(block)),
      size,
      last: inBlock(used.length - 1) / size,
    },
    min: Number(total === count),
    max: Number(total > 0),
  };
}
