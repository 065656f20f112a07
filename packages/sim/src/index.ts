export {
  categoriesIn,
  declaredOutputs,
  type OutputAxis,
  type OutputDescription,
  type OutputDescriptions,
} from './describe/declared.ts';
export type { DescribedOutput, Descriptions } from './describe/descriptions.ts';
export { elementText, positionOn, positionText, Wording } from './describe/wording.ts';
export { BrokenRule, defaultFields, describeRefusal, tryFields } from './experiment/fields.ts';
export { gridAxes, gridPoints, MAX_POLICIES } from './experiment/grid.ts';
export {
  defaultOfField,
  overlap,
  partsBuilder,
  pathIn,
  pathOf,
  schemaAt,
  valueAt,
  withPath,
} from './experiment/paths.ts';
export { fieldNames, type GridPolicies } from './experiment/policies.ts';
export { readFields } from './experiment/read-fields.ts';
export { readCount, readNumber, readValue } from './experiment/read-value.ts';
export { describeParams, type Experiment, recordExperiment } from './experiment/record.ts';
export { elementSchema, fieldSchemas, findUnknownKey, inputDefinition } from './experiment/schema.ts';
export type { UncertainParam } from './experiment/uncertain.ts';
export {
  type Constraint,
  type PlannedConstraint,
  recordedConstraints,
  violationOf,
} from './goals/constraint.ts';
export type { Objective } from './goals/goals.ts';
export { canSelect, holds, type Measure, readAmount } from './goals/measure.ts';
export type { LabGenerator } from './lab.ts';
export {
  defineModel,
  type FieldsSchema,
  isModel,
  type Model,
  type Outputs,
  provenanceOf,
  type RatioName,
  requireModel,
  type WithRatios,
  withSourceText,
} from './model/define-model.ts';
export { type DistInput, distribution, type Recorded } from './model/distribution-schema.ts';
export { columnNames, columnsOf, mapOutputs, shapeOf, writeColumns } from './model/outputs.ts';
export { family, mount, type Streams } from './model/streams.ts';
export { compile, describeUnsupported } from './plan/compile.ts';
export { createPlan, type ExperimentPlan, planAsWritten } from './plan/create-plan.ts';
export { planInputs, SizesDiffer } from './plan/plan-inputs.ts';
export { planParams } from './plan/plan-params.ts';
export { createSampler } from './plan/sampler.ts';
export { namedStreamIndex } from './plan/stream-index.ts';
export { stretchOf } from './plan/stretch-of.ts';
export { describeBounded } from './result/choice.ts';
export type { Estimates } from './result/estimates.ts';
export { modelFaults } from './result/model-faults.ts';
export { namePolicy } from './result/name-policy.ts';
export { addWork, type Provenance, provenanceOfWork, type WorkDone, workOf } from './result/provenance.ts';
export { giveRemarks } from './result/remarks.ts';
export type {
  Best,
  ByOutput,
  Choice,
  Comparison,
  ConstraintStanding,
  Convergence,
  Difference,
  DifferenceStatistics,
  Estimate,
  Feasibility,
  Frontier,
  OutputStatistics,
  PolicyResult,
  PolicySamples,
  Precision,
  Regret,
  Result,
  ScenarioResult,
  SweepSummary,
} from './result/result.ts';
export { judgedOutputs, shortfallOf, shortlist, standingOfPolicy } from './result/shortlist.ts';
export type { Spread } from './result/spread.ts';
export { describeMisses, sweepResult } from './result/sweep-result.ts';
export { planEstimation } from './run/estimation.ts';
export { type Pace, paceMeter } from './run/pace.ts';
export { inTurns, pauser, unlessAborted, yieldToEventLoop } from './run/pause.ts';
export { Run, type RunHooks, type Stage } from './run/run.ts';
export { runPlan } from './run/run-plan.ts';
export { scenarioPlans } from './run/scenarios.ts';
export { evenlyAmong } from './run/spread-state.ts';
export type { RunState } from './run/state.ts';
export { keepSamples } from './samples/keep-samples.ts';
export type { SampleSink } from './samples/sample-sink.ts';
