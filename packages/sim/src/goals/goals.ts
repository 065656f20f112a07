import { InputError } from '@samedice/base';
import { fieldSchemas } from '../experiment/schema.ts';
import type { Model } from '../model/define-model.ts';
import type { CheckedOptions } from '../options/check-options.ts';
import { type PlannedConstraint, planConstraints } from './constraint.ts';
import { Columns, type Measure } from './measure.ts';

/** What makes one policy better than another. */
export interface Objective {
  readonly direction: 'maximize' | 'minimize';
  /** The name of a column, such as `profit`, `wait[2]` or `cvar(loss,0.95)`. */
  readonly output: string;
}

/** What an experiment asks of the outputs. */
export interface Goals {
  /** Of the outputs' columns, and then of the measures. */
  readonly names: readonly string[];
  readonly measures: readonly Measure[];
  /** None, one or two. */
  readonly objectives: readonly Objective[];
  readonly constraints: readonly PlannedConstraint[];
  /** The names in `target`, as `names` spells them. An array keeps its own. */
  readonly targets?: readonly string[];
}

type Directions = Partial<Record<Objective['direction'], string | readonly string[]>>;

function listOf(texts: string | readonly string[] | undefined): string[] {
  return [texts ?? []].flat();
}

function objectivesOf(given: Directions, columns: Columns): Objective[] {
  const objectives = (['minimize', 'maximize'] as const).flatMap((direction) =>
    listOf(given[direction]).map((text) => ({
      direction,
      output: columns.names[columns.find(text, `to ${direction}`)],
    })),
  );
  if (objectives.length > 2)
    throw new InputError(
      `${objectives.length} objectives are too many. Keep one or two, and bound the others with --subject-to.`,
    );
  if (objectives.length === 2 && objectives[0].output === objectives[1].output)
    throw new InputError(`Both objectives are "${objectives[0].output}". Keep one.`);
  return objectives;
}

/** The experiment's objectives and ratios take the place of the model's. Throws an InputError for any that does not fit. */
export function planGoals(model: Model, options: CheckedOptions, outputs: readonly string[]): Goals {
  const columns = new Columns(outputs, [...fieldSchemas(model.policy).keys()]);
  const nameOf = (ratio: string): string => ratio.split('=')[0].trim();
  const ratios = options.ratio ?? [];
  const own = listOf(model.ratio).filter((ratio) => !ratios.some((other) => nameOf(other) === nameOf(ratio)));
  for (const ratio of [...own, ...ratios]) columns.nameRatio(ratio);
  const objectives = objectivesOf(
    (options.maximize ?? options.minimize) === undefined ? model : options,
    columns,
  );
  const constraints = planConstraints(listOf(model.subjectTo), options.subjectTo ?? [], columns);
  const targets = options.target?.map((text) =>
    /[(/]/.test(text) ? columns.names[columns.find(text, 'as the target')] : text,
  );
  return { names: columns.names, measures: columns.measures, objectives, constraints, targets };
}
