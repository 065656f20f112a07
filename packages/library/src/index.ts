export { InputError, ReplicationError } from '@samedice/base';
export type {
  ConstrainedOptimum,
  ConstrainedSelection,
  DiagnoseOptions,
  Diagnosis,
  Influence,
  InfluenceOptions,
  OptimizeOptions,
  Optimum,
  Replay,
  ReplayOptions,
  Selection,
  SelectOptions,
  Sensitivity,
  SensitivityOptions,
  Warmup,
  WarmupOptions,
} from '@samedice/decisions';
export { diagnose, influence, optimize, replay, select, sensitivity, warmup } from '@samedice/decisions';
export { type SimulateOptions, simulate, simulate$ } from '@samedice/engine';
export {
  type ArrivalOptions,
  type Claim,
  type Environment,
  type EnvironmentOptions,
  type EnvironmentTally,
  type EventCalendar,
  environment,
  eventCalendar,
  type FifoQueue,
  fifoQueue,
  type Gauge,
  Interrupt,
  type Level,
  type Process,
  type RequestOptions,
  type Resource,
  type ResourceOptions,
  type Signal,
  type Steps,
  type Store,
  type Tally,
  type TimeAverage,
  type TimeStatistics,
  tally,
  timeAverage,
} from '@samedice/events';
export type {
  Draws,
  GeneratorName,
  ModelStream,
  SavedStream,
  Stream,
  StreamCreatorOptions,
} from '@samedice/rng';
export {
  haltonPoint,
  math,
  restoreStream,
  StreamCreator,
  sobolPoint,
  vanDerCorput,
  withUses,
} from '@samedice/rng';
export {
  type Best,
  type Choice,
  type Comparison,
  type Constraint,
  type ConstraintStanding,
  type Convergence,
  type Difference,
  type DifferenceStatistics,
  defineModel,
  type Experiment,
  type Feasibility,
  type Frontier,
  family,
  type Model,
  mount,
  type OutputStatistics,
  type PolicyResult,
  type PolicySamples,
  type Precision,
  type Regret,
  type Result,
  type ScenarioResult,
  type Streams,
  type SweepSummary,
} from '@samedice/sim';
export { correlation, median, quantiles } from '@samedice/stats';
export type { Warning } from '@samedice/stats/doubts';
export { type Fit, type FitOptions, type Fits, fit } from '@samedice/stats/fit';
export type { Cvar, Exceedance, Histogram, Quantile } from '@samedice/stats/risk';
export { z } from 'zod';
export { type ReportOptions, renderReport } from './render-report.ts';
