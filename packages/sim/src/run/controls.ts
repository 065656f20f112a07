import { describeFields, describeValue, InputError, messageOf, suggest } from '@samedice/base';
import { columnNames } from '../model/outputs.ts';
import type { ExperimentPlan } from '../plan/create-plan.ts';

const MAX_CONTROLS = 32;

/** Output columns whose means are known. */
export interface Controls {
  readonly columns: readonly number[];
  /** Indexed [policy][control]. */
  readonly means: readonly (readonly number[])[];
}

/** The columns that a name stands for: one, or all those of an array or a record. */
export function columnsNamed(name: string, names: readonly string[], role: string): number[] {
  const columns = [...names.keys()].filter((at) => names[at] === name || names[at].startsWith(`${name}[`));
  if (columns.length === 0)
    columns.push(...[...names.keys()].filter((at) => names[at].startsWith(`${name}.`)));
  if (columns.length > 0) return columns;
  throw new InputError(`Unknown output "${name}" ${role}. ${suggest(name, names)}`);
}

/** What the model's `knownMeans` gives for one policy, by the name of the column. */
function declaredMeans({ model, params }: ExperimentPlan, policy: object): Map<string, unknown> {
  try {
    const entries = Object.entries(model.knownMeans?.({ params, policy } as never) ?? {});
    return new Map(
      entries.flatMap(([name, mean]): [string, unknown][] =>
        typeof mean === 'object' && mean !== null
          ? Array.from(mean as ArrayLike<unknown>, (element, index) => [`${name}[${index}]`, element])
          : [[name, mean]],
      ),
    );
  } catch (cause) {
    throw new InputError(`The knownMeans of model "${model.name}" failed: ${messageOf(cause)}`, { cause });
  }
}

export function planControls(plan: ExperimentPlan): Controls {
  const { controls } = plan.options;
  if (!controls) return { columns: [], means: [] };
  const names = columnNames(plan.outputs);
  const wanted: [string, number | true][] =
    controls === true
      ? [...declaredMeans(plan, plan.modelPolicies[0]).keys()].map((name) => [name, true])
      : Object.entries(controls);
  if (controls === true && wanted.length === 0) {
    throw new InputError(
      `Model "${plan.modelName}" declares no known means to use as controls. Add knownMeans to it, or name ` +
        `an output and its mean, as in --control ${names[0]}=50.`,
    );
  }
  const given = new Map(
    wanted.flatMap(([name, mean]) =>
      columnsNamed(name, names, 'as a control').map((at) => [at, mean] as const),
    ),
  );
  if (given.size > MAX_CONTROLS) {
    throw new InputError(`${given.size} controls are too many. Choose at most ${MAX_CONTROLS}.`);
  }
  // In the order of the columns, so that the order of the flags changes no bit.
  const columns = [...given.keys()].sort((a, b) => a - b);
  const asksModel = [...given.values()].includes(true);
  if (asksModel && plan.uncertain.length > 0) {
    throw new InputError(
      "The model's knownMeans hold for fixed params, and some are uncertain. Give each control's mean over their " +
        `draws too, as in --control ${names[columns[0]]}=50.`,
    );
  }
  const means = plan.modelPolicies.map((policy) => {
    const declared = asksModel ? declaredMeans(plan, policy) : undefined;
    return columns.map((column) => {
      const name = names[column];
      const mean = given.get(column) === true ? declared?.get(name) : given.get(column);
      if (Number.isFinite(mean)) return mean as number;
      const fields = describeFields(policy);
      const found = mean === undefined ? 'no known mean' : `${describeValue(mean)} as the known mean`;
      throw new InputError(
        `Model "${plan.modelName}" gives ${found} of "${name}"${fields && ` for policy ${fields}`}. ` +
          `Give a finite number in its knownMeans, or as in --control ${name}=50.`,
      );
    });
  });
  return { columns, means };
}
