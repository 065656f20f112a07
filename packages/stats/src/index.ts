export { correlation, median, quantiles } from './analyse.ts';
export {
  addBlocks,
  type BlockShape,
  type Blocks,
  blockShape,
  blockSizeAfter,
  emptyBlocks,
  growBlocks,
  MOST_BLOCKED,
} from './blocks.ts';
export {
  addToCoMoments,
  type CoMoments,
  emptyCoMoments,
  type MomentShape,
  pairAt,
  productOffsets,
  productsPerCell,
} from './co-moments.ts';
export {
  addPartToDigest,
  addToDigest,
  DIGEST_MULTIPLIERS,
  DIGEST_ROUNDS,
  DIGEST_SHIFT,
  digestKey,
  formatDigest,
  mergeDigests,
} from './digest.ts';
export { chanceBounds, finiteOrNull, studentBound } from './intervals.ts';
export { addHits, emptyHits, type Hits, linearChance } from './measures/chance.ts';
export { type Linearised, measuredOf } from './measures/linearised.ts';
export { linearRatio } from './measures/ratio.ts';
export { addToTail, emptyTail, linearCvar, linearQuantile, type Tail, tailSize } from './measures/tail.ts';
export { Moments } from './moments.ts';
export { type Measured, type Regressor, regress } from './regression.ts';
export type { Sampling } from './sampling.ts';
export {
  coarser,
  contributions,
  errorOfDifference,
  errorOfMean,
  minus,
  residuals,
  type Series,
  seriesOfValues,
} from './series.ts';
export { appendNode, FIELD, FIELD_COUNT, meansOf, type Summary, totalSummary } from './summary.ts';
