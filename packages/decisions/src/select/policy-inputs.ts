import { BrokenRule, type ExperimentPlan, gridAxes, gridPoints, type Model, tryFields } from '@samedice/sim';

/** What to give another plan to get each policy of this one. The policies would not do: a schema may transform. */
export function policyInputs(model: Model, { experiment, grid }: ExperimentPlan): object[] {
  const inputs = [...experiment.policies];
  if (experiment.grid === undefined || !grid) return inputs;
  gridPoints(gridAxes(experiment.grid, model.policy), model.policy, inputs[0])
    .filter((point) => !(tryFields(model, 'policy', point) instanceof BrokenRule))
    .forEach((point, at) => {
      inputs[grid.members[at]] ??= point;
    });
  return inputs;
}
