import type { OutputShape } from '../api.ts';
import { listKeys } from '../builtins/objects.ts';
import type { Value } from '../ir/types.ts';
import { f64, i32 } from '../ir/values.ts';
import { type OutputNode, outputTree } from '../output-tree.ts';
import { Outside } from '../source/outside.ts';
import { outsideKeys } from '../source/outside-data.ts';
import { isRecord } from '../source/plain-data.ts';
import { present, toInt32, toNumber } from '../values/convert.ts';
import { familyOf } from '../values/shape.ts';
import { isConstant, known, type Term } from '../values/terms.ts';
import {
  canBe,
  isAbsent,
  isAlways,
  isArray,
  isText,
  require,
  samplesOf,
  type Test,
} from '../values/variants.ts';
import type { Context } from './context.ts';
import { readElement, readLength } from './elements.ts';
import { readMember } from './members.ts';
import { binary } from './operators.ts';
import { isDictionary, possibleNames, readOwn } from './records.ts';
import { forEachIndex } from './repeat.ts';

/** `unknown` where only running the model can show them, as for an array that it fills with `push`. */
export type FoundOutputs = readonly OutputShape[] | 'unknown';

const isNumeric: Test = (sample) => typeof sample === 'number' || typeof sample === 'boolean';
const isResult: Test = (sample) =>
  familyOf(sample, 'record') !== undefined || (isRecord(sample) && !isArray(sample));

function badResult(fault: string): Outside {
  return new Outside(
    fault,
    'Return a record of numbers, booleans, and arrays or records of them, such as { profit }',
  );
}

function emitOutput(cx: Context, name: string, column: Value, term: Term): void {
  if (!canBe(present(cx, term), isNumeric)) throw badResult(`returns ${name}, which is not a number`);
  const value = toNumber(cx, require(cx, term, isNumeric));
  cx.build.check(cx.build.compute('eq', value, value));
  cx.build.emit({ kind: 'output', args: [column, value] });
}

/** The names of the result's fields, if they are always the same but for their order. */
function namesOf(cx: Context, result: Term): string[] | undefined {
  const lists = samplesOf(result).map((sample) => {
    if (!familyOf(sample, 'record')) return outsideKeys(cx.options.linker.note(sample as object));
    if (result.kind !== 'object' || isDictionary(cx, result)) return undefined;
    const { names } = possibleNames(cx, result);
    return names.some((name) => canBe(readOwn(cx, result, name), isAbsent)) ? undefined : names;
  });
  return lists.every((names) => names && String(names) === String(lists[0])) ? lists[0] : undefined;
}

const isYesNo: Test = (sample) => typeof sample === 'boolean';
const isComposite: Test = (sample) => isResult(sample) || isArray(sample) || isText(sample);

/** Undefined for one that only a trial run can show: a text, a record, or an array of anything but values. */
function shapeOf(cx: Context, name: string, field: Term): OutputShape | undefined {
  const described = (value: Term, length?: number): OutputShape | undefined =>
    canBe(value, isComposite)
      ? undefined
      : { name, ...(length !== undefined && { length }), ...(isAlways(value, isYesNo) && { isYesNo: true }) };
  if (!canBe(field, isArray)) return described(field);
  const length = isAlways(field, isArray) ? readLength(cx, field) : undefined;
  if (length?.kind === 'known' && length.index)
    throw badResult(`returns an array ${name} whose length depends on the policy`);
  if (!length || !isConstant(length)) return undefined;
  const count = length.options[0] as number;
  if (count === 0) return { name, length: 0 };
  return described(present(cx, readElement(cx, field, known(0), 'needed')), count);
}

function requireArray(cx: Context, term: Term, length: number): Term {
  const array = require(cx, term, isArray);
  cx.build.check(cx.code.op('eq', toNumber(cx, readLength(cx, array)), f64(length)));
  return array;
}

/** A column for each category, of which the text must be one. */
function emitText(cx: Context, { column, shapes }: OutputNode, text: Term): void {
  const hits = shapes.map(({ category }) => toNumber(cx, binary(cx, '===', text, known(category))));
  cx.build.check(
    cx.code.op(
      'eq',
      hits.reduce((sum, hit) => cx.code.op('add', sum, hit)),
      f64(1),
    ),
  );
  for (const [at, hit] of hits.entries()) cx.build.emit({ kind: 'output', args: [i32(column + at), hit] });
}

function emitValues(cx: Context, { name, column, shapes: [{ length }] }: OutputNode, term: Term): void {
  if (length === undefined) {
    emitOutput(cx, name, i32(column), term);
    return;
  }
  const array = requireArray(cx, term, length);
  forEachIndex(cx, known(length), (index) =>
    emitOutput(
      cx,
      name,
      cx.code.op('add', i32(column), toInt32(cx, index)),
      readElement(cx, array, index, 'needed'),
    ),
  );
}

function emitParts(cx: Context, { parts }: OutputNode, term: Term): void {
  const isList = parts.has(0);
  const whole = isList ? requireArray(cx, term, parts.size) : require(cx, term, isResult);
  if (!isList) {
    const names = namesOf(cx, whole);
    const count = names ? f64(names.length) : toNumber(cx, readLength(cx, listKeys(cx, whole)));
    cx.build.check(cx.code.op('eq', count, f64(parts.size)));
  }
  for (const [key, node] of parts) {
    const part = present(
      cx,
      isList ? readElement(cx, whole, known(key), 'needed') : readMember(cx, whole, known(key)),
    );
    const emit =
      node.shapes.length === 0 ? emitParts : node.shapes[0].category === undefined ? emitValues : emitText;
    emit(cx, node, part);
  }
}

/** Writes what `run` returned to the output columns, as `expected` has them if it is given. It tells `report` first. */
export function emitOutputs(
  cx: Context,
  returned: Term,
  expected: readonly OutputShape[] | undefined,
  report: (found: FoundOutputs) => void,
): void {
  if (!canBe(returned, isResult)) throw badResult('does not return a record');
  const result = require(cx, returned, isResult);
  const found =
    expected ??
    namesOf(cx, result)?.map((name) => shapeOf(cx, name, present(cx, readMember(cx, result, known(name)))));
  const shapes = found?.every((shape) => shape !== undefined) ? (found as OutputShape[]) : undefined;
  report(shapes ?? 'unknown');
  if (!shapes) throw cx.build.fail();
  emitParts(cx, outputTree(shapes), result);
}
