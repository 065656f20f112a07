// A function is an object that refers to the scope it was made in. Most calls are inlined.

import { captureOf, thisUsesIn, variablesOf } from '../source/captures.ts';
import { Outside } from '../source/outside.ts';
import { type FunctionNode, type Scope, shadowedParameters } from '../source/parse-function.ts';
import { Flag, Path } from '../values/analysis.ts';
import { merge } from '../values/merge.ts';
import { makeObject, readField } from '../values/objects.ts';
import { familyOf, OUTER, THIS } from '../values/shape.ts';
import { type ObjectTerm, type Term, UNDEFINED } from '../values/terms.ts';
import { isFunction, samplesOf } from '../values/variants.ts';
import { type Arguments, argumentAt, restOf } from './arguments.ts';
import type { Code } from './code.ts';
import { type Context, type Frame, REFUSED } from './context.ts';
import { within } from './exits.ts';
import { expression } from './expressions.ts';
import { checkGeneratorCall } from './forgotten-yield.ts';
import { makeGenerator, mayInlineGenerator } from './generators.ts';
import { assign } from './patterns.ts';
import { callProcedure } from './procedures.ts';
import { statements } from './statements.ts';
import { bind, declare, inScope, readBound, writeBound } from './variables.ts';

/** Inlining stops here, well before the JavaScript stack would. */
const DEEPEST_INLINING = 80;
/** A function that is open so often is recursive, whatever functions it was given. */
const MOST_OPEN = 3;
/** Once copies of a function have so many constructs, it becomes a procedure, unless a copy is as small as a call. */
const COPIES = { inAll: 12_000, each: 120 };

/** A function that is about to be called. */
export interface Invocation {
  readonly code: Code;
  /** The function itself. */
  readonly self: Term;
  readonly receiver: Term;
  readonly args: Arguments;
  readonly constructs?: boolean;
  /** Its result goes straight to `yield*`. If so it is called with what a generator returned, which is then the result. */
  readonly onDelegated?: () => void;
}

export function makeFunction(cx: Context, node: FunctionNode): ObjectTerm {
  const { code, scope } = cx.frame;
  const family = cx.analysis.family(node, () => ({ kind: 'function', code: { ...code, node } }));
  const isOpen = cx.analysis.root.entry('is open', node, () => {
    const { through } = code.parsed.scopeOf(node) as Scope;
    // A method may need its class, for `super`.
    return (
      node.type === 'FunctionExpression' ||
      thisUsesIn(code.parsed).borrowers.has(node) ||
      through.some(({ resolved }) => resolved)
    );
  });
  return makeObject(cx, family, new Map(scope && isOpen ? [[OUTER, scope]] : []));
}

export function bindParameters(cx: Context, { params }: FunctionNode, args: Arguments): void {
  params.forEach((param, at) => {
    cx.at(param, () => {
      if (param.type === 'RestElement') assign(cx, param.argument, restOf(cx, args, at), declare);
      else assign(cx, param, argumentAt(cx, args, at), declare);
    });
  });
}

/** Runs `lower` in a new frame for a call. */
export function inFrame<T>(
  cx: Context,
  { code, self, receiver, constructs }: Omit<Invocation, 'args'>,
  path: Path,
  lower: () => T,
): T {
  const { node, parsed } = code;
  const caller = cx.frame;
  const outer = self.kind === 'object' ? readField(cx, self, OUTER) : undefined;
  const frame: Frame = {
    code,
    path,
    bindings: new Map(),
    scope: outer?.kind === 'object' ? outer : undefined,
    receiver: node.type === 'ArrowFunctionExpression' ? undefined : receiver,
    constructs,
  };
  cx.frame = frame;
  try {
    const lends = thisUsesIn(parsed).lenders.has(node);
    const isField = node.type === 'PropertyDefinition' || node.type === 'StaticBlock';
    return inScope(
      cx,
      node,
      lower,
      lends ? new Map([[THIS, receiver]]) : undefined,
      isField && node.type !== 'StaticBlock' ? [] : undefined,
    );
  } finally {
    cx.frame = caller;
  }
}

/** Lowers a function's body in its frame, and gives what it returns. `start` binds the parameters. */
export function lowerBody(cx: Context, self: Term, start: () => void): Term {
  const { node: own, parsed } = cx.frame.code;
  const node = own as FunctionNode;
  const refusals = cx.refusals.length;
  const variables = variablesOf(parsed.scopeOf(node) as Scope);
  return merge(cx, (give) =>
    within(cx, { kind: 'return', give }, () => {
      for (const variable of variables) {
        const [first] = variable.defs;
        if (variable.scope.functionExpressionScope) bind(cx, variable, self);
        else if (first.type !== 'Parameter' && captureOf(variable).hoisted) bind(cx, variable, UNDEFINED);
      }
      start();
      for (const variable of variables) {
        const parameter = shadowedParameters.get(variable);
        if (parameter && captureOf(variable).hoisted) writeBound(cx, variable, readBound(cx, parameter));
      }
      if (node.body.type !== 'BlockStatement') return give(expression(cx, node.body));
      statements(cx, node.body.body);
      // A `return` that was refused seems to fall through.
      if (cx.refusals.length > refusals) throw REFUSED;
      return give(UNDEFINED);
    }),
  );
}

/** Tells apart a helper that is inside its own callback, as in `sum(rows, (row) => sum(row, f))`, from recursion. */
function signatureOf(cx: Context, args: Arguments): string {
  const functions = Array.isArray(args) ? args.flatMap((arg) => samplesOf(arg).filter(isFunction)) : [];
  return functions
    .map((sample) => familyOf(sample, 'function')?.tag ?? `known ${cx.analysis.codeOf(sample)}`)
    .join();
}

/** Whether all the calls of a function go to one copy of it: since it is recursive, or large and often called. */
function isShared(cx: Context, { code: { node, library } }: Invocation, signature: string): boolean {
  if (library) return false;
  const flag = cx.analysis.root.entry('is shared', node, () => new Flag());
  const open = cx.inlining.filter(({ key }) => key === node);
  const { calls = 0, constructs = 0 } = cx.spent.get(node) ?? {};
  const isLarge = constructs > COPIES.inAll && constructs > calls * COPIES.each;
  if (
    isLarge ||
    open.length >= MOST_OPEN ||
    cx.inlining.length > DEEPEST_INLINING / 2 ||
    open.some((call) => call.signature === signature)
  )
    cx.analysis.set(flag);
  return cx.analysis.isSet(flag);
}

export function invoke(cx: Context, invocation: Invocation): Term {
  const { code, self, args, onDelegated } = invocation;
  const node = code.node as FunctionNode;
  if (node.async)
    throw new Outside(
      'calls an async function',
      'Use an ordinary function; to wait in simulated time, use a generator',
    );
  if (cx.inlining.length > DEEPEST_INLINING)
    throw new Outside(
      'works on data that is nested without end',
      'Use a loop, or a recursive function of your own',
    );
  if (!code.library) {
    cx.options.linker.called.add(code.parsed.fn);
    for (let { loop } = cx.ledger; loop && !loop.runsModel; loop = loop.outer) loop.runsModel = true;
  }
  if (node.generator) checkGeneratorCall(cx, code, onDelegated !== undefined);
  const signature = signatureOf(cx, args);
  if (node.generator && !(onDelegated && mayInlineGenerator(code) && !isShared(cx, invocation, signature)))
    return makeGenerator(cx, invocation);
  if (!node.generator && isShared(cx, invocation, signature)) return callProcedure(cx, invocation);
  if (node.generator) onDelegated?.();

  const before = cx.constructs;
  const { inlining } = cx;
  inlining.push({ key: node, signature });
  try {
    const path = cx.frame.path.entry(cx.node, node, () => new Path());
    return cx.hold(
      inFrame(cx, invocation, path, () => lowerBody(cx, self, () => bindParameters(cx, node, args))),
    );
  } finally {
    inlining.pop();
    const { calls = 0, constructs = 0 } = cx.spent.get(node) ?? {};
    cx.spent.set(node, { calls: calls + 1, constructs: constructs + cx.constructs - before });
  }
}
