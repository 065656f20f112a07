// The fields of what a model makes. Each field of a shape has its own columns, in which an object has one row.

import { isOpen } from '../ir/available.ts';
import type { Value } from '../ir/types.ts';
import { ONLY } from '../ir/words.ts';
import type { Context } from '../lower/context.ts';
import type { Loop } from '../memory/ledger.ts';
import { Outside } from '../source/outside.ts';
import { type Columns, readCell, storeCell } from './cells.ts';
import { type Cell, ELEMENTS, type Family, Shape } from './shape.ts';
import { HOLE, isStatic, type ObjectTerm, singlesOf, TAG, type Term, UNDEFINED } from './terms.ts';

/** A place for one value, such as a variable. */
export interface Slot {
  readonly cell: Cell;
  readonly columns: Columns;
  /** The innermost loop around its declaration. */
  readonly loop: Loop | undefined;
}

/** Makes a cell able to hold a term. */
export function admit(cx: Context, cell: Cell, term: Term): void {
  for (const single of singlesOf(term)) if (single.kind === 'object') seal(cx, single);
  cx.analysis.admit(cell, term);
}

export function readSlot(cx: Context, { cell, columns }: Slot): Term {
  return readCell(cx, cell, columns);
}

export function writeSlot(cx: Context, slot: Slot, term: Term): void {
  admit(cx, slot.cell, term);
  cx.ledger.noteStore(term, slot);
  storeCell(cx, slot.cell, slot.columns, ONLY, term);
}

/** Writes a field, or an element, of `holder`. */
export function writeInto(cx: Context, holder: ObjectTerm, cell: Cell, address: Value, term: Term): void {
  admit(cx, cell, term);
  cx.ledger.noteStore(term, holder);
  storeCell(cx, cell, cx.layout.columnsOf(cell), address, term);
}

/** The shape of what the construct being lowered makes. */
export function shapeHere(cx: Context, family: Family): Shape {
  return cx.frame.path.entry(cx.node, family, () => new Shape(family)).root;
}

/** Starts an object, with those of its fields that are known at once. */
export function allocate(
  cx: Context,
  shape: Shape,
  first: ReadonlyMap<unknown, Term> = new Map(),
): ObjectTerm {
  for (const key of first.keys()) cx.analysis.field(shape, key);
  const site = cx.ledger.openSite(cx.build, shape, cx.place);
  const object: ObjectTerm = {
    kind: 'object',
    shape,
    instance: site.instance,
    made: { site, fields: new Map(), order: new Set(), promised: new Set(), isBuilding: true },
  };
  // The collector may see the object before it is finished.
  for (const [key, cell] of cx.analysis.rely(shape.root).fields) {
    const { tags, shapes } = cx.analysis.rely(cell.root);
    if (first.has(key) || key === ELEMENTS || !(tags.has(TAG.hole) || shapes.size > 0)) continue;
    storeCell(cx, cell, cx.layout.columnsOf(cell), object.instance, HOLE);
  }
  for (const [key, term] of first) define(cx, object, key, term);
  return cx.hold(object);
}

/** Gives a field its first value. */
export function define(cx: Context, object: ObjectTerm, key: unknown, term: Term): void {
  writeInto(cx, object, cx.analysis.field(object.shape, key), object.instance, term);
  object.made?.fields.set(key, { term, region: cx.build.region });
  object.made?.order.add(key);
}

/** Writes undefined without noting that the field can hold it, which `seal` does if that comes to matter. */
export function clearField(cx: Context, object: ObjectTerm, key: unknown): void {
  const cell = cx.analysis.field(object.shape, key);
  storeCell(cx, cell, cx.layout.columnsOf(cell), object.instance, UNDEFINED);
}

/** Ends the building of a record, which from then on lacks the fields that it has not been given. */
export function seal(cx: Context, { shape, made }: ObjectTerm): void {
  if (!made?.isBuilding) return;
  made.isBuilding = false;
  if (shape.family.kind !== 'record' && shape.family.kind !== 'class') return;
  const root = cx.analysis.rely(shape.root);
  for (const [key, cell] of root.fields)
    if (!made.fields.has(key)) cx.analysis.admit(cell, made.promised.has(key) ? UNDEFINED : HOLE);
  cx.analysis.add(
    root,
    root.orders,
    JSON.stringify([...made.order].filter((key) => typeof key === 'string')),
  );
}

export function makeObject(cx: Context, family: Family, fields: ReadonlyMap<unknown, Term>): ObjectTerm {
  const object = allocate(cx, shapeHere(cx, family), fields);
  seal(cx, object);
  return object;
}

/** A field's value, which may be a hole. */
export function readField(cx: Context, object: ObjectTerm, key: unknown): Term {
  const cell = cx.analysis.rely(object.shape.root).fields.get(key);
  if (!cell) return HOLE;
  const first = object.made?.fields.get(key);
  if (!first) seal(cx, object);
  else if (!cx.analysis.rely(cell.root).assigned && (isStatic(first.term) || isOpen(first.region)))
    return first.term;
  return readCell(cx, cell, cx.layout.columnsOf(cell), object.instance);
}

export function refuseFrozen(cx: Context, { shape }: ObjectTerm): void {
  if (cx.analysis.has(shape, 'frozen'))
    throw new Outside('changes something that may be frozen', 'Leave out Object.freeze, or change a copy');
}

export function writeField(cx: Context, object: ObjectTerm, key: unknown, term: Term): void {
  if (!object.made?.fields.has(key)) seal(cx, object);
  // If nothing read the field again, the passes would drop the write, and js alone would refuse it.
  if (object.made && cx.ledger.loop?.parallel?.encloses(object.made.site.loop) === false) cx.leaveToJs();
  const cell = cx.analysis.field(object.shape, key);
  cx.analysis.assign(cell);
  writeInto(cx, object, cell, object.instance, term);
}
