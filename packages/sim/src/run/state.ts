import {
  addBlocks,
  addToCoMoments,
  type Blocks,
  type CoMoments,
  emptyBlocks,
  emptyCoMoments,
  growBlocks,
  type Summary,
} from '@samedice/stats';
import type { RiskState } from '@samedice/stats/risk';
import type { Batch, Blockage } from '../backend/backend.ts';
import { appendBatch } from '../backend/join-batches.ts';
import type { Estimation } from './estimation.ts';
import { addToMeasure, emptyMeasure, type MeasureState, needsValues } from './measure-states.ts';
import type { Summaries } from './scenarios.ts';
import { addToSpread, emptySpread } from './spread-state.ts';

/** The watched estimates after `count` replications. */
export interface Snapshot {
  readonly count: number;
  /**
   * Indexed [watched column][policy][value, difference][mean, standard error, degrees of freedom], which holds
   * at any confidence.
   */
  readonly values: Float64Array;
}

/**
 * All that a run has accumulated: plain objects, typed arrays and numbers (not all finite), which survive
 * `structuredClone`. Its size grows only with the logarithm of `count`. It fits any plan of the same experiment
 * with at least `count` replications.
 */
export interface RunState {
  count: number;
  readonly nodes: Summary[];
  readonly digest: Uint32Array;
  backend: string;
  /** Set once a session with a device has had a part in the run. */
  device?: string;
  /** Replications of one policy each. */
  producedOnGpu: number;
  recomputedOnCpu: number;
  spotChecked: number;
  /** Absent while there are none. */
  finishedOnJs?: number;
  blockage?: Blockage;
  readonly snapshots: Snapshot[];
  /** In a run to a precision, the first look by which every watched series had varied. */
  variedAt?: number;
  readonly moments?: CoMoments;
  /** Indexed [policy][position in the estimation's `risky`]. */
  readonly risks: readonly RiskState[];
  /** Absent in a run that has too many policies, or that was begun by a release which kept none. */
  readonly blocks?: Blocks;
  /** Absent if nothing is followed, or if the run was begun by a release which kept none. */
  readonly spread?: Float64Array;
  /** Indexed [policy][measure]. Absent if no measure needs the raw outputs. */
  readonly measures?: readonly (readonly MeasureState[])[];
  /** In a sweep, the rest of this state is of the first scenario, and these are of the others. They keep no digest or work. */
  readonly later?: readonly RunState[];
}

export function emptyState({ plan, moments, risky, risks, blocks, spread, kept }: Estimation): RunState {
  const { measures } = plan.goals;
  return {
    count: 0,
    nodes: [],
    digest: new Uint32Array(4),
    backend: '',
    producedOnGpu: 0,
    recomputedOnCpu: 0,
    spotChecked: 0,
    snapshots: [],
    ...(moments && { moments: emptyCoMoments(moments) }),
    risks: Array.from({ length: plan.policyCount * risky.length }, () => risks.empty()),
    ...(blocks && { blocks: emptyBlocks() }),
    ...(spread && { spread: emptySpread(spread) }),
    ...(needsValues(measures) && {
      measures: plan.policies.map(() => measures.map((measure) => emptyMeasure(measure, kept))),
    }),
  };
}

/** How many of the first replications must come with their raw outputs. */
export function outputsNeeded({ plan, moments, risky, spread }: Estimation, state: RunState): number {
  if (moments || risky.length > 0 || needsValues(plan.goals.measures)) return Number.POSITIVE_INFINITY;
  return spread && state.spread ? spread.replications : 0;
}

/** Adds the raw outputs of the next `count` replications, which `state.count` does not include yet. */
function addOutputs(state: RunState, estimation: Estimation, outputs: Float64Array, count: number): void {
  const { plan, moments, risky, risks, spread } = estimation;
  const before = { ...plan.options, count: state.count };
  const valuesOf = (policy: number, column: number): Float64Array =>
    outputs.subarray((policy * plan.columnCount + column) * count).subarray(0, count);
  if (state.moments && moments) {
    const used = outputs.subarray(0, plan.policyCount * plan.columnCount * count);
    addToCoMoments(state.moments, moments, used, state.count);
  }
  for (const [at, risk] of state.risks.entries())
    risks.add(risk, valuesOf(Math.floor(at / risky.length), risky[at % risky.length]), before);
  if (state.spread && spread) addToSpread(state.spread, spread, valuesOf, state.count);
  state.measures?.forEach((own, policy) => {
    for (const [at, measure] of plan.goals.measures.entries())
      addToMeasure(own[at], measure, (column) => valuesOf(policy, column), state.count);
  });
}

/** Adds the next batch's statistics. */
export function addBatch(state: RunState, estimation: Estimation, batch: Batch, result: Summaries): void {
  if (result.outputs) addOutputs(state, estimation, result.outputs, batch.count);
  const [blocks, shape] = [state.blocks, estimation.blocks];
  if (blocks && shape) growBlocks(blocks, shape, batch.blockSize ?? 1);
  appendBatch(
    state.nodes,
    result,
    batch.blockSize,
    (means) => blocks && shape && addBlocks(blocks, shape, means),
  );
  state.count += batch.count;
}
