// A procedure is the one copy of a function that all its calls share. Values pass to and from it through slots.

import type { Callee, Routine, Value } from '../ir/types.ts';
import { newLabel } from '../ir/values.ts';
import { newWord, ONLY } from '../ir/words.ts';
import type { Late } from '../memory/layout.ts';
import { Loop } from '../memory/ledger.ts';
import { Outside } from '../source/outside.ts';
import type { FunctionNode } from '../source/parse-function.ts';
import { Flag, Path } from '../values/analysis.ts';
import { newColumns, storeCell } from '../values/cells.ts';
import { either } from '../values/merge.ts';
import { admit, readSlot, type Slot, writeSlot } from '../values/objects.ts';
import { Cell } from '../values/shape.ts';
import { type ObjectTerm, type Term, UNDEFINED } from '../values/terms.ts';
import { argumentAt, restOf } from './arguments.ts';
import type { Code } from './code.ts';
import type { Context } from './context.ts';
import { isCaught, raise } from './exits.ts';
import { type Invocation, inFrame, lowerBody } from './functions.ts';
import type { Mode } from './generators.ts';
import { assign } from './patterns.ts';
import { declare } from './variables.ts';

/** What is learned of a procedure over the rounds. */
export class Procedure {
  readonly code: Code;
  readonly path: Path = new Path();
  /** Some call of it is within a `try`. */
  readonly caught: Flag = new Flag();

  constructor(code: Code) {
    this.code = code;
  }
}

/** A procedure in one round. */
export class Activation {
  readonly procedure: Procedure;
  readonly callee = {} as Late<Callee>;
  readonly threw = newWord();
  exit = newLabel();
  isStarted = false;
  /** For a generator, the frame that is running. */
  generator: ObjectTerm | undefined;
  readonly #slots = new Map<unknown, Slot>();

  constructor(procedure: Procedure) {
    this.procedure = procedure;
  }

  /** What is written to it must be read before anything else happens. */
  slot(key: number | 'self' | 'this' | `sent by ${Mode}` | 'result' | 'yielded' | 'thrown'): Slot {
    const cell = this.procedure.path.entry('slot', key, () => new Cell());
    if (!this.#slots.has(key)) this.#slots.set(key, { cell, columns: newColumns(), loop: undefined });
    return this.#slots.get(key) as Slot;
  }
}

export function activationOf(cx: Context, code: Code): Activation {
  const procedure = cx.analysis.root.entry('procedure', code.node, () => new Procedure(code));
  if (!cx.activations.has(procedure)) cx.activations.set(procedure, new Activation(procedure));
  return cx.activations.get(procedure) as Activation;
}

/** Unlike what a procedure gives back, this keeps nothing alive past the call. */
export function passIn(cx: Context, { cell, columns }: Slot, term: Term): void {
  admit(cx, cell, term);
  storeCell(cx, cell, columns, ONLY, cx.hold(term));
}

/** Lowers a procedure the first time that a round calls it. */
export function startOnce(
  cx: Context,
  activation: Activation,
  params: readonly Value[],
  lower: () => void,
): void {
  if (activation.isStarted) return;
  activation.isStarted = true;
  cx.apart(() => {
    const loop = new Loop(undefined, true);
    loop.runsModel = true;
    cx.activation = activation;
    cx.ledger.loop = loop;
    cx.ledger.loops.push(loop);
    const routine: Routine = { params, exit: activation.exit, body: loop.body };
    activation.callee.routine = routine;
    cx.build.within(loop.body, lower);
  });
}

/** Ends the running procedure. `outcome` is the slot that takes the term. */
export function finish(cx: Context, outcome: 'result' | 'thrown', term: Term): void {
  const activation = cx.activation as Activation;
  writeSlot(cx, activation.slot(outcome), term);
  cx.code.set(activation.threw, Number(outcome === 'thrown'));
  cx.build.jump(activation.exit);
}

/** How to throw out of the running procedure, if a caller may catch it. */
export function throwsToCaller(cx: Context): ((term: Term) => void) | undefined {
  const { activation, analysis } = cx;
  return activation && analysis.isSet(activation.procedure.caught)
    ? (term) => finish(cx, 'thrown', term)
    : undefined;
}

/** Emits the call. `after` lowers what follows unless it throws, and `ended` what follows if it does. */
export function emitCall(
  cx: Context,
  activation: Activation,
  args: readonly Value[],
  after: () => Term,
  ended?: () => void,
): Term {
  const { build, code, analysis } = cx;
  if (cx.ledger.loop?.parallel)
    throw new Outside(
      'calls a generator, or a recursive or very large function, inside `parallel`',
      'Use a loop there',
    );
  cx.ledger.pause(build, build.held, () => build.emit({ kind: 'call', callee: activation.callee, args }));
  const thrown = activation.slot('thrown');
  if (analysis.rely(thrown.cell.root).tags.size === 0) return after();
  const rethrow = (): Term => {
    ended?.();
    return raise(cx, () => readSlot(cx, thrown));
  };
  return either(cx, code.op('eq', code.get(activation.threw), 1), rethrow, after);
}

export function noteHandlers(cx: Context, { procedure }: Activation): void {
  if (isCaught(cx)) cx.analysis.set(procedure.caught);
}

export function callProcedure(cx: Context, { code, self, receiver, args }: Invocation): Term {
  const { params } = code.node as FunctionNode;
  const activation = activationOf(cx, code);
  const given = params.map((param, at) =>
    param.type === 'RestElement' ? restOf(cx, args, at) : argumentAt(cx, args, at),
  );
  // A function that does not mention `this` would only be burdened by all that it is called on.
  const usesThis = /\b(this|super)\b/.test(code.parsed.text.slice(...(code.node.range as [number, number])));
  passIn(cx, activation.slot('self'), self);
  passIn(cx, activation.slot('this'), usesThis ? receiver : UNDEFINED);
  for (const [at, term] of given.entries()) passIn(cx, activation.slot(at), term);
  noteHandlers(cx, activation);
  startOnce(cx, activation, [], () => {
    const [own, holder, ...values] = (['self', 'this', ...params.keys()] as const).map((key) =>
      readSlot(cx, activation.slot(key)),
    );
    cx.ledger.markEntry(cx.build, cx.build.held);
    const start = (): void => {
      for (const [at, param] of params.entries())
        cx.at(param, () =>
          assign(cx, param.type === 'RestElement' ? param.argument : param, values[at], declare),
        );
    };
    finish(
      cx,
      'result',
      inFrame(cx, { code, self: own, receiver: holder }, activation.procedure.path, () =>
        lowerBody(cx, own, start),
      ),
    );
  });
  return emitCall(cx, activation, [], () => readSlot(cx, activation.slot('result')));
}
