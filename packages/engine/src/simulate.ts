import type { Experiment, FieldsSchema, Model, Outputs, Recorded, Result, WithRatios } from '@samedice/sim';
import type { ExperimentOptions, Named } from '@samedice/sim/options';
import type { z } from 'zod';
import { execute } from './execute.ts';
import { runMethod } from './run-method.ts';
import type { RunOptions } from './run-options.ts';

export type Input<Schema extends FieldsSchema> = NonNullable<z.input<Schema>>;

/** Such as `profit` or `wait[2]`. */
export type ColumnName<Returned> = {
  [Name in keyof Returned & string]: Returned[Name] extends number | boolean
    ? Name
    : Returned[Name] extends ArrayLike<unknown>
      ? `${Name}[${number}]`
      : string;
}[keyof Returned & string];

export type SimulateOptions<
  Params extends FieldsSchema = FieldsSchema,
  Policy extends FieldsSchema = FieldsSchema,
  Returned = Outputs,
> = ExperimentOptions<Input<Params>, Input<Policy>, ColumnName<Returned>> &
  RunOptions<SimulateResult<Params, Policy, Returned>>;

export type SimulateResult<Params extends FieldsSchema, Policy extends FieldsSchema, Returned> = Result<
  Recorded<z.output<Policy>>,
  Returned,
  Experiment<Input<Params>, Input<Policy>, ColumnName<Returned>>
>;

/**
 * Runs an experiment. Rejects with an InputError if it cannot be run as given, and with a ReplicationError
 * if a replication fails.
 */
export function simulate<
  Params extends FieldsSchema,
  Policy extends FieldsSchema,
  Returned,
  const Ratio extends Named = never,
>(
  model: Model<Params, Policy, Returned>,
  options?: NoInfer<SimulateOptions<Params, Policy, WithRatios<Returned, Ratio>>> & {
    readonly ratio?: Ratio;
  },
): Promise<SimulateResult<Params, Policy, WithRatios<Returned, Ratio>>> {
  return execute(runMethod, model, options) as Promise<never>;
}
