// The engine's own functions that a model may call, each known by its identity.

import { type Arguments, firstArguments } from '../lower/arguments.ts';
import type { Code } from '../lower/code.ts';
import type { Context } from '../lower/context.ts';
import { callStreamMethod } from '../lower/draws.ts';
import { invoke } from '../lower/functions.ts';
import { notInLanguage } from '../source/outside.ts';
import type { AnyFunction } from '../source/parse-function.ts';
import { known, type Term, UNDEFINED } from '../values/terms.ts';
import { arrayConstructors, arrayNatives } from './arrays.ts';
import { collectionConstructors, collectionNatives } from './collections.ts';
import { intrinsicNatives } from './intrinsics.ts';
import { mathNatives } from './math.ts';
import { objectNatives } from './objects.ts';
import { parallelNatives } from './parallel.ts';
import { textNatives } from './text.ts';

/** Lowers a call. `receiver` is what it was called on. */
export type Native = (cx: Context, args: Arguments, receiver: Term) => Term;
export type Natives = (readonly [fn: unknown, lower: Native])[];

let functions: Map<unknown, Native> | undefined;
let constructors: Map<unknown, Native> | undefined;

/** Inlines a function of the prelude. */
export function callLibrary(cx: Context, fn: AnyFunction, args: Term[]): Term {
  return invoke(cx, {
    code: cx.options.linker.codeOf(fn) as Code,
    self: known(fn),
    receiver: UNDEFINED,
    args,
  });
}

/** A native that takes so many arguments, of which any may be left out. */
export function taking(count: number, lower: (cx: Context, args: Term[], receiver: Term) => Term): Native {
  return (cx, args, receiver) => {
    const given = firstArguments(cx, args, count);
    return lower(
      cx,
      Array.from({ length: count }, (_, at) => given[at] ?? UNDEFINED),
      receiver,
    );
  };
}

/** Lowers a call of `fn` if it is a built-in function that the language has. */
export function callNative(cx: Context, fn: unknown, receiver: Term, args: Arguments): Term | undefined {
  functions ??= new Map(
    [
      mathNatives,
      arrayNatives,
      collectionNatives,
      objectNatives,
      textNatives,
      intrinsicNatives,
      parallelNatives,
    ].flatMap((list) => list()),
  );
  return functions.get(fn)?.(cx, args, receiver) ?? callStreamMethod(cx, fn, receiver, args);
}

export function constructNative(cx: Context, type: unknown, args: Arguments): Term {
  constructors ??= new Map([...arrayConstructors(), ...collectionConstructors()]);
  const lower = constructors.get(type);
  if (!lower) throw notInLanguage();
  return lower(cx, args, UNDEFINED);
}
