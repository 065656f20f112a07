// A value is kept in up to three columns: its tag, a number, and a code for anything else. A cell has only those
// that its kinds of value need. A reference that may be null needs no tag, since its code is then negative.

import type { Memory, Type, Value } from '../ir/types.ts';
import { f64, i32 } from '../ir/values.ts';
import { ONLY } from '../ir/words.ts';
import type { Context } from '../lower/context.ts';
import type { Cell } from './shape.ts';
import {
  booleanTerm,
  HOLE,
  type Known,
  known,
  numberTerm,
  oneOf,
  type Single,
  TAG,
  type Term,
  UNDEFINED,
  unionOf,
} from './terms.ts';
import { measureKnown, tagOf, variantsOf } from './variants.ts';

export type Column = 'tag' | 'number' | 'code';
export type Columns = Readonly<Record<Column, Memory>>;

export const COLUMN_TYPES = { tag: 'i32', number: 'f64', code: 'i32' } as const satisfies Record<
  Column,
  Type
>;

/** The code of a value that has none, and of a field that has not been given its value yet. */
export const NO_CODE = -1;

export function newColumns(): Columns {
  return { tag: { type: 'i32', size: 1 }, number: { type: 'f64', size: 1 }, code: { type: 'i32', size: 1 } };
}

/** For a cell that holds one shape of object, or else one value that has no code: the tag of that value. */
export function impliedTag({ tags, shapes }: Cell): number | undefined {
  if (tags.size !== 2 || shapes.size !== 1) return undefined;
  return [TAG.null, TAG.undefined, TAG.hole].find((tag) => tags.has(tag));
}

export function columnsNeeded(cx: Context, cell: Cell): Column[] {
  const { tags, varies, members, shapes } = cx.analysis.rely(cell.root);
  const needed: Column[] = tags.size > 1 && impliedTag(cell.root) === undefined ? ['tag'] : [];
  if (varies && tags.has(TAG.number)) needed.push('number');
  if (varies && (tags.has(TAG.boolean) || members.size > 1 || shapes.size > 0)) needed.push('code');
  return needed;
}

function codeOf(cx: Context, single: Single): Value {
  if (single.kind === 'object') return single.instance;
  if (single.kind !== 'known') return cx.code.op('select', single.value, 1, 0);
  const code = (option: unknown): number =>
    typeof option === 'boolean' ? Number(option) : cx.analysis.codeOf(option);
  return measureKnown(cx, single, code, 'i32');
}

/** What one column holds for a term. */
export function encode(cx: Context, term: Term, column: Column): Value {
  if (column === 'tag') return tagOf(cx, term);
  const variants = variantsOf(term);
  if (column === 'number') {
    const single = variants.get(TAG.number);
    if (!single) return f64(0);
    return single.kind === 'number' ? single.value : measureKnown(cx, single as Known, Number);
  }
  let code: Value | undefined;
  for (const [tag, single] of variants) {
    if (tag !== TAG.boolean && tag < TAG.known) continue;
    const own = codeOf(cx, single);
    code = code ? cx.code.op('select', cx.code.op('eq', tagOf(cx, term), tag), own, code) : own;
  }
  return code ?? i32(NO_CODE);
}

/** The members, laid out by their codes. */
function decodeMember(cx: Context, cell: Cell, code: () => Value, isMember: () => Value | undefined): Known {
  const { analysis } = cx;
  const { members } = cell;
  const [standIn] = members;
  if (members.size === 1) return known(standIn);
  const { lowest, options } = analysis.root.entry(cell, members.size, () => {
    const codes = [...members].map((member) => analysis.codeOf(member));
    const low = codes.reduce((a, b) => Math.min(a, b));
    const span = analysis.values.slice(low, codes.reduce((a, b) => Math.max(a, b)) + 1);
    return { lowest: low, options: span.map((value) => (members.has(value) ? value : standIn)) };
  });
  const position = cx.code.op('sub', code(), lowest);
  const valid = isMember();
  return oneOf(options, valid ? cx.code.op('select', valid, position, 0) : position);
}

/** The term in a cell's columns. If `among` is given, it is known to have one of those tags. */
export function decode(
  cx: Context,
  given: Cell,
  load: (column: Column) => Value,
  among?: ReadonlySet<number>,
): Term {
  const cell = cx.analysis.rely(given.root);
  const loaded: Partial<Record<Column, Value>> = {};
  const column = (name: Column): Value => {
    loaded[name] ??= load(name);
    return loaded[name];
  };
  const implied = impliedTag(cell);
  if (implied !== undefined) {
    const [present] = cell.shapes.keys();
    loaded.tag = cx.code.op('select', cx.code.op('lt', column('code'), 0), implied, present);
  }
  const tags = among ? [...cell.tags].filter((tag) => among.has(tag)) : [...cell.tags];
  // No code that has been found so far gives it a value, so none reads it either.
  if (tags.length === 0) cx.build.fail();
  const variant = (tag: number): Single => {
    if (tag === TAG.hole) return HOLE;
    if (cell.constant) return cell.constant;
    if (tag === TAG.number) return numberTerm(column('number'));
    if (tag === TAG.boolean) return booleanTerm(cx.code.op('eq', column('code'), 1));
    if (tag === TAG.undefined) return UNDEFINED;
    if (tag === TAG.null) return known(null);
    const shape = cell.shapes.get(tag);
    if (shape) return { kind: 'object', shape, instance: column('code') };
    return decodeMember(
      cx,
      cell,
      () => column('code'),
      () => (tags.length > 1 ? cx.code.op('eq', column('tag'), tag) : undefined),
    );
  };
  return cx.hold(
    tags.length === 1
      ? variant(tags[0])
      : unionOf(column('tag'), new Map(tags.map((tag) => [tag, variant(tag)]))),
  );
}

export function readCell(
  cx: Context,
  cell: Cell,
  columns: Columns,
  address: Value = ONLY,
  among?: ReadonlySet<number>,
): Term {
  return decode(cx, cell, (column) => cx.build.load(columns[column], address), among);
}

/** What one of a cell's columns holds for a term that it has admitted. */
export function encodeFor(cx: Context, cell: Cell, term: Term, column: Column): Value {
  const value = encode(cx, term, column);
  const implied = impliedTag(cell.root);
  if (implied === undefined || term.kind !== 'union') return value;
  const [isMissing, missing] = term.tag.definition?.operator === 'select' ? term.tag.definition.args : [];
  const [code, zero] = isMissing?.definition?.operator === 'lt' ? isMissing.definition.args : [];
  // It has come from such a cell.
  if (code === value && zero.constant === 0 && missing.constant === implied) return value;
  return cx.code.op('select', cx.code.op('eq', term.tag, implied), NO_CODE, value);
}

/** Writes a term that the cell has admitted. */
export function storeCell(cx: Context, cell: Cell, columns: Columns, address: Value, term: Term): void {
  for (const column of columnsNeeded(cx, cell))
    cx.build.store(columns[column], address, encodeFor(cx, cell, term, column));
}
