import type { Region } from '../ir/available.ts';
import { type OpenBody, UNREACHABLE } from '../ir/builder.ts';
import type { Value } from '../ir/types.ts';
import { newLabel, newValue } from '../ir/values.ts';
import type { Context } from '../lower/context.ts';
import { COLUMN_TYPES, columnsNeeded, decode, encodeFor } from './cells.ts';
import { toBoolean } from './convert.ts';
import { admit } from './objects.ts';
import { Cell } from './shape.ts';
import { booleanTerm, TAG, type Term } from './terms.ts';

export type Give = (term: Term) => void;

/** Lowers code that ends, on each path, by calling `give` with a term, and returns a term for whichever it gave. */
export function merge(cx: Context, fill: (give: Give) => void): Term {
  const { build } = cx;
  const label = newLabel();
  const arrivals: { body: OpenBody; term: Term }[] = [];
  let region: Region | undefined;
  const body = build.body(() => {
    region = build.region;
    fill((term) => {
      arrivals.push({ body: build.open(), term });
      build.jump(label);
    });
  });
  if (arrivals.length === 1 && arrivals[0].body === body) {
    for (const instruction of body.instructions) build.emit(instruction);
    (region as Region).movedTo = build.region;
    return cx.hold(arrivals[0].term);
  }

  build.emit({ kind: 'block', label, body });
  if (arrivals.length === 0) throw UNREACHABLE;
  const cell = new Cell();
  for (const { term } of arrivals) admit(cx, cell, term);
  const params = label.params as Value[];
  const arrive = (values: (term: Term) => Value[]): void => {
    for (const arrival of arrivals)
      build.within(arrival.body, () => build.jump(label, ...values(arrival.term)));
  };
  if (cell.varies && cell.tags.size === 1 && cell.tags.has(TAG.boolean)) {
    params.push(newValue('bool'));
    arrive((term) => [toBoolean(cx, term)]);
    return booleanTerm(params[0]);
  }
  const columns = columnsNeeded(cx, cell);
  params.push(...columns.map((column) => newValue(COLUMN_TYPES[column])));
  arrive((term) => columns.map((column) => encodeFor(cx, cell, term, column)));
  return decode(cx, cell, (column) => params[columns.indexOf(column)]);
}

/** The term that `yes` or `no` gives, of which only one runs. */
export function either(cx: Context, condition: Value, yes: () => Term, no: () => Term): Term {
  if (condition.constant !== undefined) return condition.constant ? yes() : no();
  return merge(cx, (give) =>
    cx.build.branch(
      condition,
      () => give(yes()),
      () => give(no()),
    ),
  );
}
