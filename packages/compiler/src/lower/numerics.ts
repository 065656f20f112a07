// The library's functions from numbers to a number, such as `log` and the quantile functions. Each is lowered once, as a
// routine of its own, and a later pass decides which calls get a copy.

import type { Callee, Routine, Value } from '../ir/types.ts';
import { newLabel, newValue } from '../ir/values.ts';
import { inlineCalls } from '../passes/inline-calls.ts';
import { promoteMemories } from '../passes/promote-memories.ts';
import { simplify } from '../passes/simplify.ts';
import { Linker } from '../source/linker.ts';
import type { AnyFunction } from '../source/parse-function.ts';
import { Analysis } from '../values/analysis.ts';
import { toBoolean, toNumber } from '../values/convert.ts';
import { booleanTerm, known, numberTerm, type Term, UNDEFINED, zipKnown } from '../values/terms.ts';
import { canBe, isAlways, isFunction, isNumber, isObject, samplesOf } from '../values/variants.ts';
import { finish } from '../work.ts';
import type { Arguments } from './arguments.ts';
import type { Code } from './code.ts';
import type { Context } from './context.ts';
import { invoke } from './functions.ts';
import { lowerInRounds } from './rounds.ts';
import { Tables } from './tables.ts';

/** Routines that are kept, for each function. */
const MOST_KEPT = 256;

type Constants = readonly (number | undefined)[];

const kept = new WeakMap<AnyFunction, Map<string, Callee | undefined>>();
const tables = /* @__PURE__ */ new Tables();
let linker: Linker | undefined;

/** Undefined unless it gives a number, or a boolean, and needs no memory that can grow. */
function lowerRoutine(fn: AnyFunction, constants: Constants): Routine | undefined {
  linker ??= new Linker();
  const code = linker.codeOf(fn) as Code;
  const params = constants.map((): Value => newValue('f64'));
  let exit: Routine['exit'] | undefined;
  const { cx, body } = lowerInRounds(
    code,
    new Analysis(),
    { linker, tables, guideTables: false, misses: 'none' },
    'usual',
    (round) => {
      exit = undefined;
      const args = constants.map((constant, at) =>
        constant === undefined ? numberTerm(params[at]) : known(constant),
      );
      const result = invoke(round, { code, self: known(fn), receiver: UNDEFINED, args });
      const type = isAlways(result, isNumber)
        ? 'f64'
        : isAlways(result, (sample) => typeof sample === 'boolean')
          ? 'bool'
          : undefined;
      if (!type) return;
      exit = newLabel(type);
      round.build.jump(exit, type === 'f64' ? toNumber(round, result) : toBoolean(round, result));
    },
  );
  if (!exit || cx.refusals.length > 0 || cx.layout.grows) return undefined;
  const promoted = promoteMemories(finish(simplify(inlineCalls({ params, exit, body }))));
  return finish(simplify(promoted));
}

function calleeOf(fn: AnyFunction, constants: Constants): Callee | undefined {
  const callees = kept.get(fn) ?? new Map<string, Callee | undefined>();
  kept.set(fn, callees);
  const key = constants.map((constant) => (Object.is(constant, -0) ? '-0' : `${constant}`)).join();
  if (!callees.has(key)) {
    const routine = lowerRoutine(fn, constants);
    const specialise = (given: Constants): Routine => calleeOf(fn, given)?.routine ?? (routine as Routine);
    if (callees.size >= MOST_KEPT)
      callees.delete([...callees.keys()].find((other) => /\d/.test(other)) ?? '');
    callees.set(key, routine && { routine, specialise });
  }
  return callees.get(key);
}

/** Calls the function now, if its arguments are known and it gives a number or a boolean. */
function fold(cx: Context, fn: AnyFunction, args: readonly Term[]): Term | undefined {
  if (args.some((arg) => arg.kind !== 'known' || canBe(arg, isFunction))) return undefined;
  for (const sample of args.flatMap(samplesOf).filter(isObject)) cx.options.linker.noteAll(sample);
  try {
    const result = zipKnown(args, fn);
    return result?.options.every((option) => typeof option === 'number' || typeof option === 'boolean')
      ? result
      : undefined;
  } catch {
    // The compiled code gives up the replication at the same point, if it ever gets there.
    return undefined;
  }
}

/** Lowers a call of one of the library's numerical functions, if it is one. */
export function callNumeric(cx: Context, fn: AnyFunction, args: Arguments): Term | undefined {
  if (!Array.isArray(args) || !cx.options.linker.isPure(fn)) return undefined;
  const folded = fold(cx, fn, args);
  if (folded) return folded;
  const callee =
    cx.options.linker.isMarked(fn) && args.length > 0 && args.every((arg) => isAlways(arg, isNumber))
      ? calleeOf(
          fn,
          args.map(() => undefined),
        )
      : undefined;
  if (!callee) return undefined;
  const result = newValue(callee.routine.exit.params[0].type);
  cx.build.emit({ kind: 'call', callee, result, args: args.map((arg) => toNumber(cx, arg)) });
  return result.type === 'f64' ? numberTerm(result) : booleanTerm(result);
}
