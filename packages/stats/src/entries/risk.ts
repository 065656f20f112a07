export type { Exceedance } from '../risk/exceedance.ts';
export { figureTexts } from '../risk/figure-texts.ts';
export type { Histogram } from '../risk/histogram.ts';
export { addToSketch, emptySketch, sketchSize } from '../risk/quantile-sketch.ts';
export type { Cvar, Quantile } from '../risk/quantiles.ts';
export { addToRankCounts, quantileOfRankCounts, RANK_COUNTS_LENGTH } from '../risk/rank-counts.ts';
export type { RiskFigure } from '../risk/statistic.ts';
export {
  type RiskMeasures,
  type RiskOptions,
  type RiskState,
  Risks,
  riskFigures,
} from '../risk/statistics.ts';
