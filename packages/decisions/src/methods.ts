import { type ColumnName, execute, type Input, type Method, runMethod } from '@samedice/engine';
import type { FieldsSchema, Model, Recorded, WithRatios } from '@samedice/sim';
import type { Named } from '@samedice/sim/options';
import type { z } from 'zod';
import { diagnoseMethod } from './diagnose/diagnose.ts';
import type { DiagnoseOptions, Diagnosis } from './diagnose/diagnosis.ts';
import { influenceMethod } from './influence/influence.ts';
import type { Influence, InfluenceOptions } from './influence/influences.ts';
import { optimizeMethod } from './optimize/optimize.ts';
import type { ConstrainedOptimum, OptimizeOptions, Optimum } from './optimize/optimum.ts';
import { type Replay, type ReplayOptions, replayMethod } from './replay/replay.ts';
import { selectMethod } from './select/select.ts';
import type { ConstrainedSelection, Selection, SelectOptions } from './select/selection.ts';
import type { Sensitivity, SensitivityOptions } from './sensitivity/derivatives.ts';
import { sensitivityMethod } from './sensitivity/sensitivity.ts';
import { type Warmup, type WarmupOptions, warmupMethod } from './warmup/warmup.ts';

// Each rejects with an InputError if it cannot be run as given, with a ReplicationError if a replication that it
// needs fails, and with the signal's reason if it is cancelled.

/** `s`, `levels[2]` or `depot.capacity`. */
type FieldName<Fields> = (keyof Fields & string) | `${keyof Fields & string}${'[' | '.'}${string}`;
type VariedName<Params, Policy> =
  FieldName<Params> | FieldName<Policy> | `params.${FieldName<Params>}` | `policy.${FieldName<Policy>}`;

/** Where the methods are listed. */
export const METHODS: readonly Method[] = [
  runMethod,
  selectMethod,
  optimizeMethod,
  sensitivityMethod,
  influenceMethod,
  diagnoseMethod,
  replayMethod,
  warmupMethod,
];

/** The result of any method but `run`. */
export type Answer =
  ConstrainedSelection | ConstrainedOptimum | Sensitivity | Influence | Diagnosis | Replay | Warmup;

/** The method that gave a result. */
export function methodOf(result: object): Method {
  const { method = 'run' } = result as { method?: string };
  return METHODS.find(({ name }) => name === method) as Method;
}

function start<Found>(method: Method, model: unknown, options: unknown): Promise<Found> {
  return execute(method, model, options) as Promise<Found>;
}

type Texts = string | readonly string[] | undefined;
type Asked<Bounds, Ratio> = { readonly subjectTo?: Bounds; readonly ratio?: Ratio };

/** Under constraints there may be no `best`. Types that only allow them, such as `Model`, count as having none. */
type Under<Own, Given, Plain, Constrained> = [Sure<Own> | Sure<Given>] extends [never] ? Plain : Constrained;
type Sure<Bounds> = NonNullable<Texts> extends Bounds ? never : NonNullable<Bounds>;

/** Selects the best of some policies to within `delta`, dropping inferior and infeasible ones as it goes. */
export function select<
  Params extends FieldsSchema,
  Policy extends FieldsSchema,
  Returned,
  Own extends Texts = undefined,
  Given extends Texts = undefined,
  const Ratio extends Named = never,
>(
  model: Model<Params, Policy, Returned, Own>,
  options: NoInfer<SelectOptions<Input<Params>, Input<Policy>, ColumnName<WithRatios<Returned, Ratio>>>> &
    Asked<Given, Ratio>,
): Promise<
  Under<
    Own,
    Given,
    Selection<Recorded<z.output<Policy>>, typeof options>,
    ConstrainedSelection<Recorded<z.output<Policy>>, typeof options>
  >
> {
  return start(selectMethod, model, options);
}

/** Searches numeric policy fields within bounds, constraints and a budget, and estimates the winner on fresh replications. */
export function optimize<
  Params extends FieldsSchema,
  Policy extends FieldsSchema,
  Returned,
  Own extends Texts = undefined,
  Given extends Texts = undefined,
  const Ratio extends Named = never,
>(
  model: Model<Params, Policy, Returned, Own>,
  options: NoInfer<OptimizeOptions<Input<Params>, Input<Policy>, ColumnName<WithRatios<Returned, Ratio>>>> &
    Asked<Given, Ratio>,
): Promise<
  Under<
    Own,
    Given,
    Optimum<Recorded<z.output<Policy>>, WithRatios<Returned, Ratio>, typeof options>,
    ConstrainedOptimum<Recorded<z.output<Policy>>, WithRatios<Returned, Ratio>, typeof options>
  >
> {
  return start(optimizeMethod, model, options);
}

/** Tells which uncertain params matter: by a tornado, and by Sobol indices, with the model's own randomness as one more source. */
export function influence<Params extends FieldsSchema, Policy extends FieldsSchema, Returned>(
  model: Model<Params, Policy, Returned>,
  options: NoInfer<
    InfluenceOptions<Input<Params>, Input<Policy>, ColumnName<Returned> | (keyof Returned & string)>
  >,
): Promise<Influence<Recorded<z.output<Policy>>, Returned, typeof options>> {
  return start(influenceMethod, model, options);
}

/** Estimates the derivatives of the outputs' means with respect to parameters and policy fields. */
export function sensitivity<Params extends FieldsSchema, Policy extends FieldsSchema, Returned>(
  model: Model<Params, Policy, Returned>,
  options?: NoInfer<
    SensitivityOptions<Input<Params>, Input<Policy>, VariedName<Input<Params>, Input<Policy>>>
  >,
): Promise<Sensitivity<Recorded<z.output<Policy>>, Returned, NonNullable<typeof options>>> {
  return start(sensitivityMethod, model, options);
}

/** Shows whether policies stay in step in each stream, and what sharing that stream gains. */
export function diagnose<Params extends FieldsSchema, Policy extends FieldsSchema, Returned>(
  model: Model<Params, Policy, Returned>,
  options: NoInfer<DiagnoseOptions<Input<Params>, Input<Policy>, ColumnName<Returned>>>,
): Promise<Diagnosis<Recorded<z.output<Policy>>, typeof options>> {
  return start(diagnoseMethod, model, options);
}

/** Runs one replication on js and lists its draws and events. If it fails, the result says so in `failure`. */
export function replay<Params extends FieldsSchema, Policy extends FieldsSchema, Returned>(
  model: Model<Params, Policy, Returned>,
  options?: NoInfer<ReplayOptions<Input<Params>, Input<Policy>>>,
): Promise<Replay<Recorded<z.output<Policy>>, Returned, NonNullable<typeof options>>> {
  return start(replayMethod, model, options);
}

/** Averages a series over replications and advises a warm-up, or says that the run is too short to tell. */
export function warmup<Params extends FieldsSchema, Policy extends FieldsSchema, Returned>(
  model: Model<Params, Policy, Returned>,
  options?: NoInfer<WarmupOptions<Input<Params>, Input<Policy>>>,
): Promise<Warmup<Recorded<z.output<Policy>>, NonNullable<typeof options>>> {
  return start(warmupMethod, model, options);
}
