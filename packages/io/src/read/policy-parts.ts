// Columns that give a part of a policy's field, under headings such as `doctors[0]` or `depot.size`.

import { InputError, messageOf } from '@samedice/base';
import { fieldSchemas, type Model, partsBuilder, pathOf, schemaAt } from '@samedice/sim';
import type * as z from 'zod';
import { namesLike } from './cells.ts';
import type { Row } from './rows.ts';
import { HEAD_ROWS, type Table } from './table.ts';

/** The heading as the model would spell it, if it names a part. */
function partNamed(heading: string, schema: z.core.$ZodType | undefined): string | undefined {
  const path = pathOf(heading.replace(/\s*\[\s*(\d+)\s*\]/g, '[$1]'));
  let name = '';
  for (const key of path) {
    const isIndex = /^\d+$/.test(key) && name !== '';
    const [field, other] = isIndex
      ? [key]
      : namesLike(key, [...fieldSchemas(name ? schemaAt(schema, pathOf(name)) : schema).keys()]);
    if (field === undefined || other !== undefined) return undefined;
    name += isIndex ? `[${Number(key)}]` : `${name && '.'}${field}`;
  }
  return path.length > 1 && schemaAt(schema, pathOf(name)) ? name : undefined;
}

/** The schemas of the policy's fields, and of the parts that the first rows name. */
export function partSchemas({ policy }: Model, rows: readonly Row[]): Map<string, z.core.$ZodType> {
  const schemas = fieldSchemas(policy);
  for (const heading of rows.slice(0, HEAD_ROWS).flatMap(({ cells }) => cells)) {
    const name = schemas.has(heading) ? undefined : partNamed(heading, policy);
    if (name) schemas.set(name, schemaAt(policy, pathOf(name)) as z.core.$ZodType);
  }
  return schemas;
}

/** Makes a policy of one row's values for these fields and parts. */
export function builderFor(
  { path }: Table,
  header: Row,
  model: Model,
  names: readonly string[],
): (values: readonly unknown[]) => object {
  try {
    return partsBuilder(model.policy, names);
  } catch (error) {
    throw new InputError(`"${path}", row ${header.number}: ${messageOf(error)}`);
  }
}
