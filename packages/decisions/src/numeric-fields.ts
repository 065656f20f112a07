import { InputError } from '@samedice/base';
import { BrokenRule, describeRefusal, type Model, pathOf, tryFields, withPath } from '@samedice/sim';
import type { z } from 'zod';

export type FieldKind = 'params' | 'policy';

/** Every number in some params or a policy, by name. */
export function numbersIn(value: unknown, name: string = ''): [string, number][] {
  if (typeof value === 'number') return [[name, value]];
  if (Array.isArray(value)) return value.flatMap((item, index) => numbersIn(item, `${name}[${index}]`));
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, item]) => numbersIn(item, name ? `${name}.${key}` : key));
}

/** A copy of `fields` with one number replaced or added. */
export function withNumber(fields: object, name: string, value: number): object {
  return withPath(fields, pathOf(name), value) as object;
}

/** What the schema finds wrong with one field when it has this value. */
function issuesWith(
  model: Model,
  kind: FieldKind,
  fields: object,
  name: string,
  value: number,
): z.core.$ZodIssue[] {
  const path = pathOf(name).join('.');
  const issues = model[kind]?.safeParse(withNumber(fields, name, value)).error?.issues ?? [];
  return issues.filter((issue) => issue.path.join('.') === path);
}

/** Asks the schema itself, so that every way of declaring an integer is recognised. */
export function isIntegerField(model: Model, kind: FieldKind, fields: object, name: string): boolean {
  return issuesWith(model, kind, fields, name, 0.5).some(
    (issue) => issue.code === 'invalid_type' && issue.expected === 'int',
  );
}

/** The number of which a field must be a multiple, if it is declared with `multipleOf`. */
export function divisorOf(model: Model, kind: FieldKind, fields: object, name: string): number | undefined {
  return [1, Math.SQRT2]
    .flatMap((probe) => issuesWith(model, kind, fields, name, probe))
    .find((issue) => issue.code === 'not_multiple_of')?.divisor;
}

/** Why the schema refuses these fields, for a bound or for a rule; undefined if it takes them. */
export function refusalOf(model: Model, kind: FieldKind, fields: object): string | undefined {
  try {
    const tried = tryFields(model, kind, fields);
    return tried instanceof BrokenRule ? describeRefusal(tried) : undefined;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** Removes the dust of binary arithmetic, so that 0.1 + 0.2 is 0.3. Integers are left as they are. */
export function tidy(value: number): number {
  return (Number.isInteger(value) ? value : Number(value.toPrecision(15))) + 0;
}
