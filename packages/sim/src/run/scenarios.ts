// A sweep runs as one plan, whose policies are those of each scenario in turn. Each scenario is then estimated by itself.

import { FIELD_COUNT } from '@samedice/stats';
import type { Batch, BatchResult } from '../backend/backend.ts';
import type { ExperimentPlan } from '../plan/create-plan.ts';

export type Summaries = Pick<BatchResult, 'nodes' | 'blocks' | 'outputs'>;

/** What the estimates of each scenario take for their plan. They cannot be run. A plan with no sweep is its own. */
export function scenarioPlans(plan: ExperimentPlan): ExperimentPlan[] {
  const { scenarios, scenarioSize: policyCount } = plan;
  if (!scenarios || !policyCount) return [plan];
  const policies = plan.policies.slice(0, policyCount);
  const modelPolicies = plan.modelPolicies.slice(0, policyCount);
  return scenarios.map(({ params }) => ({ ...plan, params, policies, modelPolicies, policyCount }));
}

/** One scenario's part of a batch's result. */
export function scenarioPart(
  plan: ExperimentPlan,
  scenario: number,
  batch: Batch,
  result: Summaries,
): Summaries {
  const { policyCount, columnCount, scenarioSize = policyCount } = plan;
  if (scenarioSize === policyCount) return result;
  const [cells, allCells] = [scenarioSize * columnCount, policyCount * columnCount];
  const span = (each: number): [number, number] => [scenario * cells * each, (scenario + 1) * cells * each];
  const all = result.blocks;
  const blocks = all && new Float64Array((all.length / allCells) * cells);
  for (let from = scenario * cells, to = 0; all && blocks && to < blocks.length; from += allCells) {
    for (let at = from; at < from + cells; at++) blocks[to++] = all[at];
  }
  return {
    nodes: result.nodes.map(({ count, cells: fields }) => ({
      count,
      cells: fields.slice(...span(FIELD_COUNT)),
    })),
    blocks,
    outputs: result.outputs?.subarray(...span(batch.count)),
  };
}
