import type * as ES from 'estree';
import { callLibrary } from '../builtins/natives.ts';
import type { Label } from '../ir/types.ts';
import { f64 } from '../ir/values.ts';
import { ONLY } from '../ir/words.ts';
import { advance, currentOf } from '../prelude/iteration.ts';
import { present, toBoolean, toNumber } from '../values/convert.ts';
import { merge } from '../values/merge.ts';
import { readSlot, writeSlot } from '../values/objects.ts';
import { familyOf } from '../values/shape.ts';
import { boundsOf, known, numberTerm, type ObjectTerm, type Term, UNDEFINED } from '../values/terms.ts';
import { eachGroup, isAlways, isArray, isObject, isPresent, require, split } from '../values/variants.ts';
import { call, callExpression } from './calls.ts';
import type { Context } from './context.ts';
import { checkIterable, readElement, readLength } from './elements.ts';
import { expression } from './expressions.ts';
import { type Mode, obey, resume, suspend } from './generators.ts';
import { readMember } from './members.ts';
import { repeat } from './repeat.ts';
import { newSlot } from './variables.ts';

/** Goes through an iterable. */
export interface Cursor {
  /** The most items, where that is known. */
  readonly count: number;
  /** The next item. If there is none, it jumps to `exit`. */
  next(exit: Label): Term;
  /** Tells the iterator that it is left before its end. Absent if that does nothing. */
  readonly close?: () => void;
}

const isBuiltin = (sample: unknown): boolean => familyOf(sample, 'builtin') !== undefined;

function iteratorOf(cx: Context, iterable: Term): Term {
  return call(cx, readMember(cx, iterable, known(Symbol.iterator)), iterable, []);
}

/** Calls a method of an iterator. Generators and the library's own iterators make no record for the result. */
function step(
  cx: Context,
  iterator: Term,
  mode: Mode,
  args: Term[],
  outcome: (done: boolean, value: () => Term) => Term,
): Term {
  const sortOf = (sample: unknown): unknown =>
    familyOf(sample, 'generator') || (isBuiltin(sample) && mode === 'next') ? sample : undefined;
  return eachGroup(cx, iterator, sortOf, (part, sort) => {
    if (familyOf(sort, 'generator'))
      return resume(cx, part as ObjectTerm, mode, args[0] ?? UNDEFINED, (done, value) =>
        outcome(done, () => value),
      );
    const choose = (done: Term, value: (done: boolean) => Term): Term =>
      merge(cx, (give) =>
        cx.build.branch(
          toBoolean(cx, done),
          () => give(outcome(true, () => value(true))),
          () => give(outcome(false, () => value(false))),
        ),
      );
    if (sort)
      return choose(callLibrary(cx, advance, [part]), (done) =>
        done ? UNDEFINED : callLibrary(cx, currentOf, [part]),
      );
    const run = (method: Term): Term => {
      const result = require(cx, call(cx, method, part, args), isObject);
      return choose(readMember(cx, result, known('done')), () => readMember(cx, result, known('value')));
    };
    const method = readMember(cx, part, known(mode));
    return mode === 'return'
      ? split(cx, method, isPresent, run, () => outcome(true, () => args[0] ?? UNDEFINED))
      : run(method);
  });
}

export function openCursor(cx: Context, source: Term): Cursor {
  const { build, code } = cx;
  const iterable = present(cx, source);
  if (isAlways(iterable, isArray)) {
    checkIterable(cx, iterable);
    const counter = { type: 'f64', size: 1 } as const;
    build.store(counter, ONLY, f64(0));
    return {
      count: boundsOf(readLength(cx, iterable))?.[1] ?? Infinity,
      next(exit: Label): Term {
        const index = code.get(counter);
        build.jumpIf(code.op('not', code.op('lt', index, toNumber(cx, readLength(cx, iterable)))), exit);
        code.set(counter, code.op('add', index, f64(1)));
        return readElement(cx, iterable, numberTerm(index), 'within');
      },
    };
  }
  const iterator = iteratorOf(cx, iterable);
  const next = (exit: Label): Term =>
    step(cx, iterator, 'next', [], (done, value) => {
      if (done) build.jump(exit);
      return done ? UNDEFINED : value();
    });
  const close = (): void => void step(cx, iterator, 'return', [], () => UNDEFINED);
  return { count: Infinity, next, close: isAlways(iterator, isBuiltin) ? undefined : close };
}

/** `yield* source`. The body of a generator that is called there takes its place, and so needs no frame of its own. */
export function delegate(cx: Context, source: ES.Expression): Term {
  if (source.type !== 'CallExpression') return passOn(cx, expression(cx, source));
  return callExpression(cx, source as ES.SimpleCallExpression, (iterable) => passOn(cx, iterable));
}

function passOn(cx: Context, iterable: Term): Term {
  const iterator = iteratorOf(cx, present(cx, iterable));
  return merge(cx, (give) => {
    const forward = (mode: Mode, sent: Term): Term =>
      step(cx, iterator, mode, [sent], (done, value) => {
        if (done) give(mode === 'return' ? obey(cx, mode, value()) : value());
        return done ? UNDEFINED : value();
      });
    const item = newSlot(cx, cx.node, forward('next', UNDEFINED));
    repeat(cx, false, () => writeSlot(cx, item, suspend(cx, readSlot(cx, item), forward)));
  });
}
