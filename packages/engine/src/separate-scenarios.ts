// A sweep whose scenarios differ in their streams or outputs cannot be one plan. They then run one after another.

import { InputError, ReplicationError } from '@samedice/base';
import {
  addWork,
  type ExperimentPlan,
  planParams,
  provenanceOfWork,
  type Result,
  type Run,
  type RunState,
  recordExperiment,
  SizesDiffer,
  sweepResult,
  type WorkDone,
  workOf,
} from '@samedice/sim';
import { checkOptions, type ExperimentOptions } from '@samedice/sim/options';
import { addPartToDigest, formatDigest } from '@samedice/stats';
import type { Execution, Task } from './execution.ts';

function fitsEveryScenario(plan: ExperimentPlan): boolean {
  const { scenarios = [], scenarioSize = 0, outputs, firstReplication } = plan;
  const hasArrays = outputs.some(({ length }) => length !== undefined);
  const replicate = (!hasArrays && plan.replicateBriefly) || plan.replicate;
  try {
    for (let at = 1; at < scenarios.length; at++) replicate(at * scenarioSize, firstReplication);
    return true;
  } catch (error) {
    // If the cause is another, the scenario's own plan will meet it.
    if (error instanceof ReplicationError) return false;
    throw error;
  }
}

/** The experiment's one plan, or undefined if it is a sweep that needs several. */
export async function wholePlan(
  execution: Execution,
  changes?: ExperimentOptions,
): Promise<ExperimentPlan | undefined> {
  const plan = await execution.plan(changes).catch((error) => {
    if (!(error instanceof SizesDiffer)) throw error;
  });
  if (!plan?.scenarios) return plan ?? undefined;
  return (await execution.unattended(() => fitsEveryScenario(plan))) ? plan : undefined;
}

export async function runSeparately(execution: Execution): Promise<Result> {
  const options = checkOptions(execution.given);
  if (options.samples) {
    throw new InputError(
      'These scenarios differ in their streams or outputs, so their samples fit no one table. Run each with --param for its samples.',
    );
  }
  const { scenarios = [], recorded } = planParams(execution.model, options);
  const plans: ExperimentPlan[] = [];
  for (const { swept } of scenarios) plans.push(await execution.plan({ sweep: [swept] }));
  const experiment = recordExperiment(options, recorded, plans[0].experiment.policies);
  const total = plans.length * options.replications;

  function start(states: RunState[] = []): Task<Result> {
    const runs: Run[] = [];
    const completed = (): number => states.reduce((sum, { count }) => sum + count, 0);
    return {
      liveState: states,
      get completed(): number {
        return completed();
      },
      get done(): boolean {
        return runs.length === plans.length && runs.every(({ done }) => done);
      },
      async finish(): Promise<void> {
        for (const [at, plan] of plans.entries()) {
          runs[at] = execution.newRun(
            plan,
            {
              keepsSpread: plan.options.spread === 'all',
              onProgress: () => execution.progress(completed(), total),
            },
            states[at],
          );
          states[at] = runs[at].liveState;
          await execution.drive(runs[at], (plans.length - 1 - at) * plan.replications * plan.policyCount);
        }
      },
      answer(): Result {
        const begun = runs.filter((run) => run.completed > 0);
        const parts = begun.map((run) => run.result());
        const digest = new Uint32Array(4);
        for (const [at, run] of begun.entries()) addPartToDigest(digest, at, run.liveState.digest);
        const work = begun.reduce<WorkDone | undefined>(
          (sum, run) => addWork(sum, workOf(run.plan, run.liveState)),
          undefined,
        );
        return sweepResult(parts, scenarios.slice(0, parts.length), {
          ...provenanceOfWork(work as WorkDone),
          digest: formatDigest(digest),
          experiment: { ...experiment, compare: parts[0].experiment.compare },
        });
      },
    };
  }
  return execution.complete(plans[0], start, { method: 'a sweep of unlike scenarios', experiment });
}
