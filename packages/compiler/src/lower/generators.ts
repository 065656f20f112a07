// A generator is an object that holds its arguments and its state. Its body is a procedure that can suspend.

import type { Node } from 'acorn';
import { findNodeAfter } from 'acorn-walk';
import type * as ES from 'estree';
import { entryOf } from '../entry-of.ts';
import type { Memory, Value } from '../ir/types.ts';
import { f64, newValue } from '../ir/values.ts';
import { newWord } from '../ir/words.ts';
import { variablesOf } from '../source/captures.ts';
import { Outside } from '../source/outside.ts';
import type { FunctionNode, Scope, Variable } from '../source/parse-function.ts';
import { Flag, Path } from '../values/analysis.ts';
import { toNumber } from '../values/convert.ts';
import { merge } from '../values/merge.ts';
import { allocate, readField, readSlot, writeField, writeSlot } from '../values/objects.ts';
import { type Family, familyOf, Shape, THIS } from '../values/shape.ts';
import { known, type ObjectTerm, type Term, UNDEFINED } from '../values/terms.ts';
import type { Code } from './code.ts';
import type { Context } from './context.ts';
import { giveTo, raise } from './exits.ts';
import { bindParameters, type Invocation, inFrame, lowerBody } from './functions.ts';
import {
  type Activation,
  activationOf,
  emitCall,
  finish,
  noteHandlers,
  type Procedure,
  passIn,
  startOnce,
} from './procedures.ts';
import { bind, readBound } from './variables.ts';

const STATE = Symbol('state');
const SELF = Symbol('self');
const STATES = { fresh: 0, suspended: 1, running: 2, done: 3 } as const;
const MODES = ['next', 'return', 'throw'] as const;

/** How a generator is resumed: the name of the method. */
export type Mode = (typeof MODES)[number];

function contains(node: ES.Node, test: (type: string, node: Node) => boolean): boolean {
  return findNodeAfter(node as unknown as Node, 0, test) !== undefined;
}

/** Whether `yield*` on a call of it does what its body would do in that place. A finalizer could tell the two apart. */
export function mayInlineGenerator({ node }: Code): boolean {
  return !contains(node, (type, found) => {
    const { finalizer } = found as unknown as ES.TryStatement;
    return (
      type === 'TryStatement' &&
      !!finalizer &&
      contains(finalizer, (inner) => /^(Return|Yield|Break|Continue|Throw)/.test(inner))
    );
  });
}

function parametersOf({ parsed, node }: Code): Variable[] {
  return variablesOf(parsed.scopeOf(node) as Scope).filter(({ defs }) => defs[0].type === 'Parameter');
}

function modeFlag({ path }: Procedure, mode: Mode): Flag {
  return path.entry('mode', mode, () => new Flag());
}

function modeWord(cx: Context): Memory {
  return cx.once('mode', newWord);
}

function shapeOf({ path }: Procedure, family: Family): Shape {
  return path.entry('shape', family, () => new Shape(family)).root;
}

export function makeGenerator(cx: Context, invocation: Invocation): ObjectTerm {
  const { code, self, receiver, args } = invocation;
  const node = code.node as FunctionNode;
  if (node.params.some((param) => contains(param, (type) => type.endsWith('FunctionExpression'))))
    throw new Outside(
      'calls a generator that has a function among the defaults of its parameters',
      'Set that default in its body',
    );
  const { procedure } = activationOf(cx, code);
  const family = cx.analysis.family(procedure, () => ({ kind: 'generator', procedure }));
  const shape = shapeOf(procedure, family);
  cx.analysis.vary(cx.analysis.field(shape, STATE));
  const usesThis = /\b(this|super)\b/.test(code.parsed.text.slice(...(node.range as [number, number])));
  // The parameters take their values now, although the body starts later.
  return cx.hold(
    inFrame(
      cx,
      invocation,
      cx.frame.path.entry(cx.node, family, () => new Path()),
      () => {
        bindParameters(cx, node, args);
        const fields = new Map<unknown, Term>(
          parametersOf(code).map((variable) => [variable, readBound(cx, variable)]),
        );
        return allocate(
          cx,
          shape,
          fields
            .set(SELF, self)
            .set(THIS, usesThis ? receiver : UNDEFINED)
            .set(STATE, known(STATES.fresh)),
        );
      },
    ),
  );
}

function startBody(cx: Context, activation: Activation, shape: Shape): void {
  const { code, path } = activation.procedure;
  const params = [newValue('i32'), newValue('bool')];
  activation.callee.frames = entryOf(cx.layout.frames, shape.root, () => ({ size: 1 }));
  startOnce(cx, activation, params, () => {
    const generator: ObjectTerm = { kind: 'object', shape, instance: params[0] };
    activation.generator = generator;
    const [self, receiver] = [SELF, THIS].map((key) => readField(cx, generator, key));
    const start = (): void => {
      for (const variable of parametersOf(code)) bind(cx, variable, readField(cx, generator, variable));
    };
    finish(
      cx,
      'result',
      inFrame(cx, { code, self, receiver }, path, () => lowerBody(cx, self, start)),
    );
  });
}

/** Lowers `yield value`. `resumed` lowers what follows, for each way in which some code resumes this generator. */
export function suspend(
  cx: Context,
  value: Term,
  resumed: (mode: Mode, sent: Term) => Term = (mode, sent) => obey(cx, mode, sent),
): Term {
  const { build, code, analysis } = cx;
  const activation = cx.activation as Activation;
  const generator = activation.generator as ObjectTerm;
  writeSlot(cx, activation.slot('yielded'), value);
  writeField(cx, generator, STATE, known(STATES.suspended));
  code.set(activation.threw, 0);
  cx.ledger.pause(build, build.held, () => build.emit({ kind: 'suspend', args: [] }), generator);
  const modes = MODES.filter((mode) => analysis.isSet(modeFlag(activation.procedure, mode)));
  return merge(cx, (give) => {
    for (const mode of modes) {
      cx.block((other) => {
        if (mode !== modes.at(-1))
          build.jumpIf(code.op('not', code.op('eq', code.get(modeWord(cx)), MODES.indexOf(mode))), other);
        give(resumed(mode, readSlot(cx, activation.slot(`sent by ${mode}`))));
      });
    }
  });
}

/** What a yield does when its generator is resumed. */
export function obey(cx: Context, mode: Mode, sent: Term): Term {
  if (mode === 'throw') return raise(cx, () => sent);
  if (mode === 'return') giveTo(cx, 0, sent);
  return sent;
}

/** Runs a generator until it yields or ends, and lowers `outcome` for each. */
export function resume(
  cx: Context,
  generator: ObjectTerm,
  mode: Mode,
  sent: Term,
  outcome: (done: boolean, value: Term) => Term,
): Term {
  const { build, code, analysis } = cx;
  const { procedure } = familyOf(generator.shape, 'generator') as Family & { kind: 'generator' };
  const activation = activationOf(cx, procedure.code);
  const isIn = (state: number): Value =>
    code.op('eq', toNumber(cx, readField(cx, generator, STATE)), f64(state));
  const setState = (state: number): void => writeField(cx, generator, STATE, known(state));
  analysis.assign(analysis.field(generator.shape, STATE));
  analysis.set(modeFlag(procedure, mode));
  noteHandlers(cx, activation);
  return merge(cx, (give) => {
    const isSuspended = isIn(STATES.suspended);
    cx.block((runs) => {
      build.jumpIf(mode === 'next' ? code.op('or', isSuspended, isIn(STATES.fresh)) : isSuspended, runs);
      build.check(code.op('not', isIn(STATES.running)));
      setState(STATES.done);
      give(mode === 'throw' ? raise(cx, () => sent) : outcome(true, mode === 'next' ? UNDEFINED : sent));
    });
    passIn(cx, activation.slot(`sent by ${mode}`), sent);
    code.set(modeWord(cx), MODES.indexOf(mode));
    setState(STATES.running);
    startBody(cx, activation, generator.shape);
    const after = (): Term => {
      cx.block((ended) => {
        build.jumpIf(isIn(STATES.running), ended);
        give(outcome(false, readSlot(cx, activation.slot('yielded'))));
      });
      setState(STATES.done);
      return outcome(true, readSlot(cx, activation.slot('result')));
    };
    give(emitCall(cx, activation, [generator.instance, isSuspended], after, () => setState(STATES.done)));
  });
}
