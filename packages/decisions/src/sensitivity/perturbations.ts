import { describeValue, InputError, isPlainObject, suggest } from '@samedice/base';
import { type Model, overlap, pathOf, type UncertainParam } from '@samedice/sim';
import {
  divisorOf,
  type FieldKind,
  isIntegerField,
  numbersIn,
  refusalOf,
  tidy,
  withNumber,
} from '../numeric-fields.ts';

/** Names of numeric fields, or for each name its step, with `true` for the default one. */
export type Varied<Name extends string = string> =
  readonly Name[] | { readonly [Field in Name]?: number | true };

/** The params and the policy at which derivatives are taken, as they would be given to a plan. */
export type Setting = Readonly<Record<FieldKind, object>>;

interface Field {
  readonly field: string;
  readonly of: FieldKind;
  readonly value: number;
}

export interface Perturbation extends Field {
  /** The two values that are compared. One of them is `value` itself, unless the scheme is central. */
  readonly low: number;
  readonly high: number;
  /** One-sided where the schema refuses the other side. */
  readonly scheme: 'central' | 'forward' | 'backward';
}

export function moved(setting: Setting, { field, of }: Field, value: number): Setting {
  return { ...setting, [of]: withNumber(setting[of], field, value) };
}

function findField(fields: readonly Field[], name: string, model: Model): Field {
  const matches = fields.filter(({ field, of }) => name === field || name === `${of}.${field}`);
  if (matches.length === 1) return matches[0];
  if (matches.length > 1) {
    throw new InputError(
      `"${name}" is a parameter and a policy field. Write params.${name} or policy.${name}.`,
    );
  }
  const known = fields.map(({ field }) => field).filter((field) => !/\[([3-9]|\d\d+)\]/.test(field));
  throw new InputError(
    `Model "${model.name}" has no numeric field "${name}" to vary. ${suggest(name, known)}`,
  );
}

/** 1% of the value, to one significant digit. */
function defaultRealStep(value: number): number {
  return Number((Math.abs(value || 1) / 100).toPrecision(1));
}

/** The perturbation, or why there is none. */
function perturb(model: Model, setting: Setting, target: Field, given: unknown): Perturbation | string {
  const { field, of, value } = target;
  const usual =
    divisorOf(model, of, setting[of], field) ??
    (isIntegerField(model, of, setting[of], field) ? 1 : defaultRealStep(value));
  const step = given === true ? usual : (given as number);
  if (!(Number.isFinite(step) && step > 0))
    throw new InputError(`Invalid step for "${field}": ${describeValue(given)}. Give a number above 0.`);
  const [below, above] = [tidy(value - step), tidy(value + step)];
  if (!(below < value && value < above)) return `A step of ${step} does not change "${field}" from ${value}.`;
  const [noLow, noHigh] = [below, above].map((side) =>
    refusalOf(model, of, moved(setting, target, side)[of]),
  );
  if (noLow && noHigh) return `Cannot vary "${field}" by ${step} either way. ${noHigh}`;
  const scheme = noLow ? 'forward' : noHigh ? 'backward' : 'central';
  return { ...target, low: noLow ? value : below, high: noHigh ? value : above, scheme };
}

/** Without `vary`, every number at the top level of the policy and the params; `skip` hears of any left out. */
export function choosePerturbations(
  { model, uncertain }: { model: Model; uncertain: readonly UncertainParam[] },
  setting: Setting,
  vary: Varied | undefined,
  skip: (reason: string) => void,
): Perturbation[] {
  const fields = (['policy', 'params'] as const).flatMap((of) =>
    numbersIn(setting[of]).map(([field, value]) => ({ field, of, value })),
  );
  if (vary !== undefined && !Array.isArray(vary) && !isPlainObject(vary)) {
    throw new InputError(
      `Invalid vary: ${describeValue(vary)}. Give a list of fields, or an object of their steps.`,
    );
  }
  const named = Array.isArray(vary) ? vary.map((name) => [name, true]) : vary && Object.entries(vary);
  const wanted =
    named?.map(([name, step]) => ({ target: findField(fields, String(name), model), step })) ??
    fields.filter(({ field }) => pathOf(field).length === 1).map((target) => ({ target, step: true }));
  const perturbations = wanted.flatMap(({ target, step }) => {
    const isDrawn =
      target.of === 'params' && uncertain.some(({ path }) => overlap(path, pathOf(target.field)));
    const perturbation = isDrawn
      ? `"${target.field}" is uncertain, so it has no one value to vary. Use influence for it.`
      : perturb(model, setting, target, step);
    if (typeof perturbation !== 'string') return [perturbation];
    if (named) throw new InputError(perturbation);
    skip(perturbation);
    return [];
  });
  if (perturbations.length > 0) return perturbations;
  throw new InputError(
    `Model "${model.name}" has nothing to vary. Name a numeric parameter or policy field with --vary.`,
  );
}
