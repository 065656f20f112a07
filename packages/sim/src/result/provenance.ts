import type { Warning } from '@samedice/stats/doubts';
import type { ExperimentPlan } from '../plan/create-plan.ts';
import type { RunState } from '../run/state.ts';
import { modelFaults } from './model-faults.ts';
import type { Result } from './result.ts';

/** Where the replications ran. These alone depend on the back end. */
export type Provenance = Pick<
  Result,
  'backend' | 'device' | 'portable' | 'recomputedOnCpu' | 'finishedOnJs' | 'spotChecked'
>;

/** The work of one run or of several. It counts replications of one policy each. */
export interface WorkDone
  extends Pick<RunState, 'backend' | 'device' | 'producedOnGpu' | 'recomputedOnCpu' | 'spotChecked'> {
  readonly computed: number;
  /** Absent in work that an earlier release saved. */
  readonly finishedOnJs?: number;
  readonly portable: boolean;
  /** Of the model itself: the first warning of each kind. */
  readonly faults?: readonly Warning[];
}

export function workOf(plan: ExperimentPlan, state: RunState): WorkDone {
  const { policyCount, portable } = plan;
  const { backend, device, producedOnGpu, recomputedOnCpu, spotChecked, finishedOnJs } = state;
  const faults = modelFaults(plan, state.blockage);
  return {
    backend,
    device,
    producedOnGpu,
    recomputedOnCpu,
    spotChecked,
    ...(finishedOnJs && { finishedOnJs }),
    ...(faults.length > 0 && { faults }),
    portable,
    computed: state.count * policyCount,
  };
}

export function addWork(earlier: WorkDone | undefined, later: WorkDone): WorkDone {
  if (!earlier) return later;
  const { backend, device } = earlier.device !== undefined || later.computed === 0 ? earlier : later;
  const faults = [...(earlier.faults ?? []), ...(later.faults ?? [])].filter(
    ({ kind }, at, all) => all.findIndex((other) => other.kind === kind) === at,
  );
  return {
    backend,
    device,
    producedOnGpu: earlier.producedOnGpu + later.producedOnGpu,
    recomputedOnCpu: earlier.recomputedOnCpu + later.recomputedOnCpu,
    spotChecked: earlier.spotChecked + later.spotChecked,
    finishedOnJs: (earlier.finishedOnJs ?? 0) + (later.finishedOnJs ?? 0),
    faults: faults.length > 0 ? faults : undefined,
    portable: earlier.portable && later.portable,
    computed: earlier.computed + later.computed,
  };
}

/** Work that used a device at all says so, and then counts every replication that the device did not produce. */
export function provenanceOfWork(work: WorkDone): Provenance {
  const { backend, device, portable, spotChecked, finishedOnJs = 0 } = work;
  if (device === undefined)
    return { backend, portable, recomputedOnCpu: work.recomputedOnCpu, finishedOnJs, spotChecked };
  return {
    backend,
    device,
    portable,
    recomputedOnCpu: work.computed - work.producedOnGpu,
    finishedOnJs,
    spotChecked,
  };
}
