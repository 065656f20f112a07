// A part of some params or of a policy is named by its path: `s`, `levels[2]` or `depot.capacity`.

import { InputError, isPlainObject } from '@samedice/base';
import type { z } from 'zod';
import { elementSchema, fieldSchemas } from './schema.ts';

type Schema = z.core.$ZodType;

export function pathOf(name: string): string[] {
  return name.replace(/\[(\d+)\]/g, '.$1').split('.');
}

/** As `pathOf`, but a field whose own name has a dot or brackets is taken whole. */
export function pathIn(schema: Schema | undefined, name: string): string[] {
  const fields = fieldSchemas(schema);
  const path = pathOf(name);
  return fields.has(name) || !fields.has(path[0]) ? [name] : path;
}

export function valueAt(holder: unknown, path: readonly string[]): unknown {
  return path.reduce(
    (inner, key) => (Object.hasOwn(Object(inner), key) ? Object(inner)[key] : undefined),
    holder,
  );
}

export function schemaAt(schema: Schema | undefined, path: readonly string[]): Schema | undefined {
  return path.reduce(
    (inner, key) => (/^\d+$/.test(key) && elementSchema(inner, Number(key))) || fieldSchemas(inner).get(key),
    schema,
  );
}

/** A copy with one part replaced or added. */
export function withPath(holder: unknown, [key, ...rest]: readonly string[], value: unknown): unknown {
  if (key === undefined) return value;
  const inner = withPath(valueAt(holder, [key]), rest, value);
  const isList = holder === undefined ? /^\d+$/.test(key) : Array.isArray(holder);
  return isList
    ? Object.assign([...((holder as unknown[]) ?? [])], { [key]: inner })
    : { ...(holder as object), [key]: inner };
}

/** Whether one of the two parts is the other, or lies within it. */
export function overlap(one: readonly string[], other: readonly string[]): boolean {
  return one.every((key, at) => at >= other.length || key === other[at]);
}

/** What a field is when it is not given: from the default of the whole object, or else from its own. */
export function defaultOfField(schema: Schema | undefined, field: string): unknown {
  const [whole, own] = [schema, fieldSchemas(schema).get(field)].map((each) =>
    each && 'defaultValue' in each._zod.def ? each._zod.def.defaultValue : undefined,
  );
  return valueAt(whole, [field]) ?? own;
}

/**
 * Gives a function that makes fields of the values of some named parts. An element is set within the value that `base`
 * gives its field, or else within the field's default.
 */
export function partsBuilder(
  schema: Schema | undefined,
  names: readonly string[],
  base: unknown = {},
): (values: readonly unknown[]) => Record<string, unknown> {
  const paths = names.map((name) => pathIn(schema, name));
  const wholes: Record<string, unknown> = {};
  for (const [at, path] of paths.entries()) {
    const earlier = paths.findIndex((other) => overlap(path, other));
    if (earlier < at)
      throw new InputError(`"${names[earlier]}" and "${names[at]}" set the same thing. Remove one.`);
    if (path.length > 1) wholes[path[0]] = valueAt(base, [path[0]]) ?? defaultOfField(schema, path[0]);
  }
  for (const [at, path] of paths.entries()) checkPart(names[at], path, wholes, paths);
  return (values) =>
    paths.reduce<unknown>(
      (fields, path, at) => (values[at] === undefined ? fields : withPath(fields, path, values[at])),
      wholes,
    ) as Record<string, unknown>;
}

/** An element past the end of its list is far more likely to be counted from 1 than to be meant. */
function checkPart(name: string, path: readonly string[], wholes: object, all: readonly string[][]): void {
  for (let depth = 1; depth < path.length; depth++) {
    const holder = valueAt(wholes, path.slice(0, depth));
    const index = /^\d+$/.test(path[depth]) ? Number(path[depth]) : undefined;
    const refuse = (problem: string): never => {
      throw new InputError(`Cannot set "${name}": ${problem}`);
    };
    if (holder !== undefined && (Array.isArray(holder) ? index === undefined : !isPlainObject(holder)))
      refuse(`"${path.slice(0, depth).join('.')}" has no such part.`);
    if (Array.isArray(holder) && (index as number) >= holder.length)
      refuse(`the list has ${holder.length} elements, and they are counted from 0.`);
    const before = [...path.slice(0, depth), String(Number(index) - 1)];
    if (holder === undefined && index && !all.some((other) => overlap(before, other)))
      refuse(`nothing gives element ${index - 1}. Give every element from 0 on, or give the list a default.`);
  }
}
