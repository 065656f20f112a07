import { InputError } from '@samedice/base';
import type { ExperimentPlan, Objective } from '@samedice/sim';

/** The plan's objective, its column, and the sign that makes higher better. */
export function requireObjective(plan: ExperimentPlan): Objective & { column: number; sign: number } {
  const { objective, modelName, goals } = plan;
  if (goals.objectives.length > 1) {
    throw new InputError('Only run takes two objectives. Keep one, and bound the other with --subject-to.');
  }
  if (!objective) {
    throw new InputError(
      `Model "${modelName}" does not say what makes a policy best. ` +
        `Add --maximize or --minimize with one of its outputs: ${goals.names.slice(0, 20).join(', ')}.`,
    );
  }
  const sign = objective.direction === 'maximize' ? 1 : -1;
  return { ...objective, column: goals.names.indexOf(objective.output), sign };
}
