export type { DiagnoseOptions, Diagnosis, Finding, PairDiagnosis } from './diagnose/diagnosis.ts';
export {
  ABOUT_SHARES,
  describePair,
  diagnosisVerdict,
  formatDraws,
  formatShare,
  formatStep,
} from './diagnose/verdict.ts';
export type { Influence, InfluenceOptions } from './influence/influences.ts';
export {
  ABOUT_INDICES,
  ABOUT_TORNADO,
  influenceByOutput,
  influenceVerdict,
  type OutputInfluence,
} from './influence/verdict.ts';
export {
  type Answer,
  diagnose,
  influence,
  METHODS,
  methodOf,
  optimize,
  replay,
  select,
  sensitivity,
  warmup,
} from './methods.ts';
export { optimizeMethod } from './optimize/optimize.ts';
export type { ConstrainedOptimum, OptimizeOptions, Optimum } from './optimize/optimum.ts';
export {
  describeBounds,
  guaranteeAdvice,
  optimumVerdict,
  shownRounds,
  winnerOf,
} from './optimize/verdict.ts';
export { type Draw, type Replay, type ReplayOptions, replayMethod } from './replay/replay.ts';
export { describeEvent, type Span, spansOf } from './replay/spans.ts';
export { describeCall } from './replay/watch-stream.ts';
export type { ConstrainedSelection, Selection, SelectOptions } from './select/selection.ts';
export {
  behindRemark,
  describeGoal,
  leaderOf,
  rankedContestants,
  selectionVerdict,
} from './select/verdict.ts';
export type { Sensitivity, SensitivityOptions } from './sensitivity/derivatives.ts';
export { sensitivityMethod } from './sensitivity/sensitivity.ts';
export { derivativeName, sensitivityVerdict } from './sensitivity/verdict.ts';
export type { Decision, ModelOptions } from './shared-options.ts';
export { ABOUT_WARMUP, positionOf, warmupVerdict } from './warmup/verdict.ts';
export type { Warmup, WarmupOptions } from './warmup/warmup.ts';
