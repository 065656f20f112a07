import type * as ES from 'estree';
import { callLibrary, callNative } from '../builtins/natives.ts';
import { PORTABLE_VERSIONS } from '../portable-math.ts';
import { hypotOfAll } from '../prelude/numbers.ts';
import { isTransparentCall } from '../source/name-wrappers.ts';
import { notInLanguage, Outside, unrepeatable } from '../source/outside.ts';
import type { AnyFunction } from '../source/parse-function.ts';
import { asNumber } from '../values/convert.ts';
import { familyOf } from '../values/shape.ts';
import { type Single, type Term, UNDEFINED } from '../values/terms.ts';
import { eachSample, isFunction, require } from '../values/variants.ts';
import { type Arguments, asArray, firstArguments, listOf } from './arguments.ts';
import { callSuper } from './classes.ts';
import type { Code } from './code.ts';
import type { Context } from './context.ts';
import { expression } from './expressions.ts';
import { type Invocation, invoke } from './functions.ts';
import { callNumeric } from './numerics.ts';
import { calleeOf } from './references.ts';
import { callStaged } from './staged.ts';

/** The syntax of a function or a class that exists at compile time. */
export function codeOfKnown(cx: Context, fn: AnyFunction): Code {
  const code = cx.options.linker.codeOf(fn);
  if (code) return code;
  if (fn.name.startsWith('bound '))
    throw new Outside(
      'calls a bound function, whose source cannot be read',
      'Use an arrow function, or bind it inside run',
    );
  if (fn === Uint8Array.prototype.subarray)
    throw new Outside('makes a view that shares its elements', 'Use slice, which copies them');
  throw notInLanguage();
}

function callKnown(
  cx: Context,
  self: Single,
  callee: AnyFunction,
  invocation: Pick<Invocation, 'receiver' | 'args' | 'onDelegated'>,
): Term {
  if (callee === Math.random)
    throw unrepeatable('Math.random', cx.options.linker.isListed(cx.frame.code.parsed.fn));
  const fn = PORTABLE_VERSIONS.get(callee) ?? cx.options.linker.modelFormOf(callee);
  let { args } = invocation;
  if (fn === PORTABLE_VERSIONS.get(Math.hypot) && !(Array.isArray(args) && args.length === 2)) {
    if (callee !== fn) return callLibrary(cx, hypotOfAll, [asArray(cx, args)]);
    // The portable one would drop the rest, so it must not run uncompiled either.
    throw new Outside('needs exactly two arguments', 'Nest the calls', undefined, true);
  }
  // As the engine's own do, the portable versions take null and booleans for numbers.
  if (PORTABLE_VERSIONS.has(callee)) {
    const given = firstArguments(cx, args, fn.length);
    args = Array.from({ length: fn.length }, (_, at) => asNumber(cx, given[at] ?? UNDEFINED));
  }
  const { receiver } = invocation;
  const native =
    callNative(cx, fn, receiver, args) ?? callStaged(cx, fn, receiver, args) ?? callNumeric(cx, fn, args);
  if (native) return native;
  const code = codeOfKnown(cx, fn);
  return code.node.type === 'ClassExpression'
    ? cx.build.fail()
    : invoke(cx, { ...invocation, args, code, self });
}

/** `delegate` is given for the call after a `yield*`, and takes what the call gives unless that was a generator that could be inlined. */
export function call(
  cx: Context,
  callee: Term,
  receiver: Term,
  args: Arguments,
  delegate?: (iterable: Term) => Term,
): Term {
  return eachSample(cx, require(cx, callee, isFunction), (self, sample) => {
    let isDelegated = false;
    const onDelegated =
      delegate &&
      ((): void => {
        isDelegated = true;
      });
    const invocation = { receiver, args, onDelegated };
    const result =
      typeof sample === 'function'
        ? callKnown(cx, self, sample as AnyFunction, invocation)
        : invoke(cx, { ...invocation, self, code: familyOf(sample, 'function')?.code ?? cx.build.fail() });
    return delegate && !isDelegated ? delegate(result) : result;
  });
}

export function callExpression(
  cx: Context,
  node: ES.SimpleCallExpression,
  delegate?: (iterable: Term) => Term,
): Term {
  const { callee } = node;
  const { parsed } = cx.frame.code;
  if (callee.type === 'Super') return callSuper(cx, callee, listOf(cx, node.arguments));
  if (isTransparentCall(parsed, node, (name) => cx.options.linker.resolve(parsed.fn, name)?.value))
    return expression(cx, node.arguments[0]);
  const [fn, receiver] = calleeOf(cx, node);
  const args = listOf(cx, node.arguments);
  return cx.at(node, () => call(cx, fn, receiver, args, delegate));
}
