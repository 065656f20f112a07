import type * as ES from 'estree';
import { listKeys } from '../builtins/objects.ts';
import type { Label } from '../ir/types.ts';
import { newValue } from '../ir/values.ts';
import type { Held, Loop } from '../memory/ledger.ts';
import { captureOf } from '../source/captures.ts';
import { notInLanguage, Outside } from '../source/outside.ts';
import { rangeOf, type Variable } from '../source/parse-function.ts';
import { toBoolean } from '../values/convert.ts';
import { boundsOf, type Term, UNDEFINED } from '../values/terms.ts';
import { canBe, isArray, isPresent, require } from '../values/variants.ts';
import { jumpWhen } from './conditions.ts';
import type { Binding, Context } from './context.ts';
import { withFinalizer, withHandler, within } from './exits.ts';
import { effect, expression, staticTerm } from './expressions.ts';
import { openCursor } from './iteration.ts';
import { hasMember } from './members.ts';
import { binary } from './operators.ts';
import { assign } from './patterns.ts';
import { repeat } from './repeat.ts';
import { breakTarget, declaration, initialise, statement } from './statements.ts';
import { bind, bindInFrame, capturedIn, inScope, readBound, writeBound, writeVariable } from './variables.ts';

export type LoopNode =
  ES.ForStatement | ES.ForOfStatement | ES.ForInStatement | ES.WhileStatement | ES.DoWhileStatement;

/** `turn` calls `body` to lower the loop's body. */
function loop(
  cx: Context,
  node: LoopNode,
  names: readonly string[],
  turn: (body: () => void, exit: Label, info: Loop) => void,
): void {
  const body = (): void =>
    cx.block((label) =>
      within(cx, { kind: 'target', jump: 'continue', names, implicit: true, label }, () =>
        statement(cx, node.body),
      ),
    );
  repeat(cx, !cx.frame.code.library, (exit, info) =>
    within(cx, breakTarget(names, true, exit), () => turn(body, exit, info)),
  );
}

/** The most turns of `for (let i = start; i < limit; i++)` and its like, where only the update changes the counter. */
function tripsOf(
  cx: Context,
  { init, test, update }: ES.ForStatement,
  start: Term | undefined,
  limit: Term,
): number {
  const { variables } = cx.frame.code.parsed;
  const { left, operator } = test as ES.BinaryExpression;
  const counter = variables.get(left);
  const isCounter =
    update?.type === 'UpdateExpression' &&
    operator[0] === (update.operator === '++' ? '<' : '>') &&
    variables.get(update.argument) === counter &&
    variables.get((init as ES.VariableDeclaration).declarations[0].id) === counter &&
    counter?.references.filter((use) => use.isWrite() && !use.init).length === 1;
  const [from, to] = [start && boundsOf(start), boundsOf(limit)];
  if (!isCounter || !from || !to) return Infinity;
  const span = operator[0] === '<' ? to[1] - from[0] : from[1] - to[0];
  return Number.isNaN(span) ? Infinity : span + Number(operator.endsWith('='));
}

/** The first value of a loop's first variable, if it is known. */
function startOf(cx: Context, init: ES.ForStatement['init']): Term | undefined {
  const first = init?.type === 'VariableDeclaration' ? init.declarations[0].init : undefined;
  return first ? staticTerm(cx, first) : undefined;
}

/**
 * Each turn of `for (let …)` has its own copy of the variables, which a function made in that turn keeps. So those that
 * are captured are carried from turn to turn in the frame, and copied into a new scope for the body.
 */
function forLoop(cx: Context, node: ES.ForStatement, names: readonly string[]): void {
  const { init, test, update } = node;
  const { frame } = cx;
  const carried = capturedIn(cx, node);
  const isInHead = (variable: Variable): boolean =>
    variable.references.some(({ from, identifier }) => {
      const [at] = rangeOf(identifier as ES.Identifier);
      return (
        from.variableScope !== variable.scope.variableScope &&
        at >= rangeOf(init as ES.Node)[1] &&
        at < rangeOf(node.body)[0]
      );
    });
  if (carried.some(isInHead))
    throw new Outside(
      'has a function in its test or update that uses its own variable',
      'Move that into the body, with break',
    );
  const { held } = cx.build;
  let start: Term | undefined;
  cx.attempt(() => {
    start = startOf(cx, init);
  });
  const begin = (): Term[] => {
    if (init?.type === 'VariableDeclaration') declaration(cx, init);
    else if (init) effect(cx, init);
    return carried.map((variable) => readBound(cx, variable));
  };
  let others: Held | undefined;
  const firsts = inScope(cx, node, () => {
    const values = begin();
    others = cx.build.held;
    return values;
  });
  cx.build.held = others;
  for (const [at, variable] of carried.entries()) bindInFrame(cx, variable, firsts[at]);
  const carriers = carried.map((variable) => frame.bindings.get(variable));

  const withCopies = (body: () => void): void => {
    if (carried.length === 0) {
      body();
      return;
    }
    const values = carried.map((variable) => readBound(cx, variable));
    inScope(cx, node, () => {
      for (const [at, variable] of carried.entries()) bind(cx, variable, values[at]);
      let lasts: Term[];
      try {
        body();
        lasts = carried.map((variable) => readBound(cx, variable));
      } finally {
        for (const [at, variable] of carried.entries()) frame.bindings.set(variable, carriers[at] as Binding);
      }
      for (const [at, variable] of carried.entries())
        if (captureOf(variable).assigned) writeBound(cx, variable, lasts[at]);
    });
  };
  loop(cx, node, names, (body, exit, info) => {
    if (test?.type === 'BinaryExpression' && start && /^[<>]=?$/.test(test.operator)) {
      cx.attempt(() => {
        const [left, limit] = [expression(cx, test.left), expression(cx, test.right)];
        info.trips = tripsOf(cx, node, start, limit);
        cx.build.jumpIf(
          cx.code.op(
            'not',
            toBoolean(
              cx,
              cx.at(test, () => binary(cx, test.operator, left, limit)),
            ),
          ),
          exit,
        );
      }) || cx.build.jumpIf(newValue('bool'), exit);
    } else if (test) jumpWhen(cx, test, false, exit);
    withCopies(body);
    if (update) effect(cx, update);
  });
  cx.build.held = held;
}

function forEachLoop(
  cx: Context,
  node: ES.ForOfStatement | ES.ForInStatement,
  names: readonly string[],
): void {
  const { left, right } = node;
  const { held } = cx.build;
  if (node.type === 'ForOfStatement' && node.await) throw notInLanguage();
  cx.iterated.add(right);
  const source = expression(cx, right);
  const isForIn = node.type === 'ForInStatement';
  if (isForIn && canBe(source, isArray))
    throw new Outside('gives the positions of an array as text', 'Use for…of over keys() or entries()');
  const cursor = cx.at(right, () =>
    openCursor(cx, isForIn ? listKeys(cx, require(cx, source, isPresent)) : source),
  );
  const { close } = cursor;
  // If the body has thrown, that error is the one that counts.
  const finalize = (isThrowing: boolean): void =>
    isThrowing
      ? withHandler(
          cx,
          () => close?.(),
          () => UNDEFINED,
        )
      : close?.();
  loop(cx, node, names, (body, exit, info) => {
    info.trips = cursor.count;
    const item = cx.at(right, () => cursor.next(exit));
    const turn = (): void =>
      inScope(cx, node, () => {
        if (left.type === 'VariableDeclaration') assign(cx, left.declarations[0].id, item, initialise);
        else assign(cx, left, item, writeVariable);
        body();
      });
    if (close) withFinalizer(cx, turn, finalize, false);
    else if (!isForIn) turn();
    else {
      // A field that has been deleted since the loop began is left out.
      cx.block((skip) => {
        cx.build.jumpIf(cx.code.op('not', toBoolean(cx, hasMember(cx, source, item, true))), skip);
        turn();
      });
    }
  });
  cx.build.held = held;
}

export function loopStatement(cx: Context, node: LoopNode, names: readonly string[]): void {
  if (node.type === 'ForStatement') forLoop(cx, node, names);
  else if (node.type === 'ForOfStatement' || node.type === 'ForInStatement') forEachLoop(cx, node, names);
  else {
    loop(cx, node, names, (body, exit) => {
      if (node.type === 'WhileStatement') jumpWhen(cx, node.test, false, exit);
      body();
      if (node.type === 'DoWhileStatement') jumpWhen(cx, node.test, false, exit);
    });
  }
}
