// In a draft, `parallel` is a loop like any other, since its iterations run as if in order. A late pass takes it out.

import { MOST_ITERATIONS, parallel } from '@samedice/rng/portable';
import { f64, i32, newValue } from '../ir/values.ts';
import { call } from '../lower/calls.ts';
import type { Context } from '../lower/context.ts';
import { repeat } from '../lower/repeat.ts';
import { indexConditions, toInt32, toNumber } from '../values/convert.ts';
import { boundsOf, known, numberTerm, type Term, UNDEFINED } from '../values/terms.ts';
import { canBe, eachGroup, isNumber, require, type Test } from '../values/variants.ts';
import { type Natives, taking } from './natives.ts';

const counts: Test = (sample) => typeof sample === 'number' || typeof sample === 'boolean';

function lowerParallel(cx: Context, [given, iteration]: Term[]): Term {
  const { build, code } = cx;
  if (cx.ledger.loop?.parallel) cx.leaveToJs();
  const count = require(cx, given, isNumber);
  for (const condition of indexConditions(cx, toNumber(cx, count), f64(MOST_ITERATIONS + 1)))
    build.check(condition);
  const end = toInt32(cx, count);
  let hasSum = false;
  repeat(cx, false, (exit, loop) => {
    loop.isParallel = true;
    loop.trips = boundsOf(count)?.[1] ?? Infinity;
    const index = newValue('i32');
    build.emit({ kind: 'iteration', result: index, args: [end] });
    build.jumpIf(code.op('le', end, index), exit);
    const returned = call(cx, iteration, UNDEFINED, [numberTerm(code.op('fromInt', index))]);
    const result = require(cx, returned, (sample) => sample === undefined || counts(sample));
    hasSum = canBe(result, counts);
    if (!hasSum) return;
    const number = eachGroup(cx, result, counts, (part, isCounted) =>
      isCounted ? numberTerm(toNumber(cx, part)) : known(0),
    );
    build.emit({ kind: 'contribute', args: [toNumber(cx, number)] });
  });
  if (!hasSum) return known(0);
  const sum = newValue('f64');
  build.emit({ kind: 'sum', result: sum, args: [] });
  // A loop that is found to have no turns is dropped, which leaves the sum of an earlier one.
  return numberTerm(code.op('select', code.op('lt', i32(0), end), sum, f64(0)));
}

export function parallelNatives(): Natives {
  return [[parallel, taking(2, lowerParallel)]];
}
