import type { OutputShape } from '../api.ts';
import { listKeys } from '../builtins/objects.ts';
import type { Value } from '../ir/types.ts';
import { f64, i32 } from '../ir/values.ts';
import { Outside } from '../source/outside.ts';
import { outsideKeys } from '../source/outside-data.ts';
import { isRecord } from '../source/plain-data.ts';
import { present, toInt32, toNumber } from '../values/convert.ts';
import { familyOf } from '../values/shape.ts';
import { isConstant, known, type Term } from '../values/terms.ts';
import { canBe, isAbsent, isAlways, isArray, require, samplesOf, type Test } from '../values/variants.ts';
import type { Context } from './context.ts';
import { readElement, readLength } from './elements.ts';
import { readMember } from './members.ts';
import { isDictionary, possibleNames, readOwn } from './records.ts';
import { forEachIndex } from './repeat.ts';

/** `unknown` where only running the model can show them, as for an array that it fills with `push`. */
export type FoundOutputs = readonly OutputShape[] | 'unknown';

const isNumeric: Test = (sample) => typeof sample === 'number' || typeof sample === 'boolean';
const isResult: Test = (sample) =>
  familyOf(sample, 'record') !== undefined || (isRecord(sample) && !isArray(sample));

function badResult(fault: string): Outside {
  return new Outside(fault, 'Return a record of numbers, booleans and arrays of them, such as { profit }');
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

function shapeOf(cx: Context, name: string, field: Term): OutputShape | undefined {
  if (!canBe(field, isArray)) return { name };
  const length = isAlways(field, isArray) ? readLength(cx, field) : undefined;
  if (length?.kind === 'known' && length.index)
    throw badResult(`returns an array ${name} whose length depends on the policy`);
  return length && isConstant(length) ? { name, length: length.options[0] as number } : undefined;
}

/** Writes what `run` returned to the output columns, as `expected` has them if it is given. It tells `report` first. */
export function emitOutputs(
  cx: Context,
  returned: Term,
  expected: readonly OutputShape[] | undefined,
  report: (found: FoundOutputs) => void,
): void {
  const { build, code } = cx;
  if (!canBe(returned, isResult)) throw badResult('does not return a record');
  const result = require(cx, returned, isResult);
  const names = namesOf(cx, result);
  const fieldOf = (name: string): Term => present(cx, readMember(cx, result, known(name)));
  const found = expected ?? names?.map((name) => shapeOf(cx, name, fieldOf(name)));
  const shapes = found?.every((shape) => shape !== undefined) ? (found as OutputShape[]) : undefined;
  report(shapes ?? 'unknown');
  if (!shapes) throw build.fail();
  build.check(
    code.op(
      'eq',
      names ? f64(names.length) : toNumber(cx, readLength(cx, listKeys(cx, result))),
      f64(shapes.length),
    ),
  );

  let column = 0;
  for (const { name, length } of shapes) {
    const start = i32(column);
    if (length === undefined) emitOutput(cx, name, start, fieldOf(name));
    else {
      const array = require(cx, fieldOf(name), isArray);
      build.check(code.op('eq', toNumber(cx, readLength(cx, array)), f64(length)));
      forEachIndex(cx, known(length), (index) =>
        emitOutput(
          cx,
          name,
          code.op('add', start, toInt32(cx, index)),
          readElement(cx, array, index, 'needed'),
        ),
      );
    }
    column += length ?? 1;
  }
}
