import { areCopies, describeValue, InputError, isPlainObject, withTexts } from '@samedice/base';
import type { Model } from '../model/define-model.ts';
import { parseFields } from './fields.ts';
import { combinations, type Grid, gridAxes } from './grid.ts';
import { partsBuilder } from './paths.ts';

/** Ranges of params, written as a grid is, or a list of scenarios with the params that each sets. */
export type Sweep<Params = Record<string, unknown>> =
  Grid<Params> | readonly string[] | readonly Partial<Params>[];

export interface Scenario {
  /** The swept values, under the names that the sweep gives them, such as `rates[1]`. */
  readonly swept: Readonly<Record<string, unknown>>;
  /** The fields that differ from the experiment's params, each whole. */
  readonly changes: Readonly<Record<string, unknown>>;
}

function sweptValues(model: Model, sweep: Sweep): Record<string, unknown>[] {
  if (Array.isArray(sweep) && sweep.length === 0)
    throw new InputError('The sweep is empty. Give a range, such as price=4:6.');
  if (Array.isArray(sweep) && sweep.every(isPlainObject)) return sweep;
  if (Array.isArray(sweep) && sweep.some((item) => typeof item !== 'string'))
    throw new InputError(`The sweep must list ranges or scenarios, not ${describeValue(sweep)}.`);
  const axes = gridAxes(Array.isArray(sweep) ? sweep.join(',') : (sweep as Grid), model.params, 'sweep');
  return combinations(axes).map((values) =>
    Object.fromEntries(axes.map(({ field }, at) => [field, values[at]])),
  );
}

/** `given` has the params that the sweep leaves as they are. */
export function scenariosOf(model: Model, sweep: Sweep, given: unknown): Scenario[] {
  return sweptValues(model, sweep)
    .map(withTexts)
    .map((swept) => ({
      swept,
      changes: partsBuilder(model.params, Object.keys(swept), given)(Object.values(swept)),
    }));
}

/** A scenario's checked params. Data that it shares with `first` is the very same, so a kernel holds it once. */
export function paramsOfScenario(model: Model, input: object, first: object): object {
  const entries = Object.entries(parseFields(model, 'params', input)).map(([name, value]) => {
    const usual = Reflect.get(first, name);
    return [name, typeof value === 'object' && areCopies(value, usual) ? usual : value];
  });
  return Object.freeze(Object.fromEntries(entries));
}
