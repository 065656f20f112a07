import type { Execution } from '@samedice/engine';
import type { ExperimentPlan, Run } from '@samedice/sim';

/**
 * Runs a plan as one part of a larger job, and gives every output, indexed [policy][column][replication]. `done` and
 * `total` count the job's replications of one policy each.
 */
export async function sampleOutputs(
  execution: Execution,
  plan: ExperimentPlan,
  { done, total }: { done: number; total: number },
): Promise<{ outputs: Float64Array[][]; run: Run }> {
  const { policyCount, columnCount, replications } = plan;
  const outputs = plan.policies.map(() =>
    Array.from({ length: columnCount }, () => new Float64Array(replications)),
  );
  const cells = outputs.flat();
  const run = execution.newRun(plan, {
    unexamined: true,
    unmeasured: true,
    onOutputs({ first, count }, values) {
      for (const [cell, kept] of cells.entries())
        kept.set(values.subarray(cell * count, (cell + 1) * count), first - plan.firstReplication);
    },
    onProgress: ({ completed }) => execution.progress(done + completed * policyCount, total),
  });
  await execution.drive(run, total - done - replications * policyCount);
  return { outputs, run };
}
