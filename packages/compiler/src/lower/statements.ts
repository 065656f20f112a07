import type * as ES from 'estree';
import type { Label } from '../ir/types.ts';
import { captureOf } from '../source/captures.ts';
import { notInLanguage } from '../source/outside.ts';
import { rangeOf, type Variable } from '../source/parse-function.ts';
import { toBoolean } from '../values/convert.ts';
import { type Term, UNDEFINED } from '../values/terms.ts';
import { conditional } from './conditions.ts';
import type { Context } from './context.ts';
import { type Exit, giveTo, leave, raise, withFinalizer, withHandler, within } from './exits.ts';
import { effect, expression } from './expressions.ts';
import { makeFunction } from './functions.ts';
import { loopStatement } from './loops.ts';
import { binary } from './operators.ts';
import { assign, type Bind } from './patterns.ts';
import { bind, inScope, variableOf, writeBound } from './variables.ts';

/** Gives a declared name its value. One that is hoisted exists already, and is only assigned here. */
export const initialise: Bind = (cx, identifier, term) => {
  const variable = variableOf(cx, identifier) as Variable;
  (captureOf(variable).hoisted ? writeBound : bind)(cx, variable, term);
};

function namesIn(pattern: ES.Node | null): ES.Identifier[] {
  if (!pattern || pattern.type === 'Identifier') return pattern ? [pattern] : [];
  if (pattern.type === 'ObjectPattern')
    return pattern.properties.flatMap((part) => namesIn(part.type === 'Property' ? part.value : part));
  if (pattern.type === 'ArrayPattern') return pattern.elements.flatMap(namesIn);
  return namesIn(pattern.type === 'AssignmentPattern' ? pattern.left : (pattern as ES.RestElement).argument);
}

/** Binds a pattern. Afterwards its variables are held, and nothing else that `value` made. */
function declarePattern(cx: Context, node: ES.Node, pattern: ES.Pattern, value: () => Term): void {
  const { build, frame } = cx;
  const { held } = build;
  const isLowered = cx.attempt(() => cx.at(node, () => assign(cx, pattern, value(), initialise)));
  build.held = held;
  for (const variable of namesIn(pattern).map((name) => variableOf(cx, name) as Variable)) {
    const binding = frame.bindings.get(variable);
    if (binding) cx.hold('term' in binding ? binding.term : binding.slot);
    if (!isLowered) cx.once('refused', () => new Set()).add(variable);
  }
}

export function declaration(cx: Context, node: ES.VariableDeclaration): void {
  if (node.kind.includes('using')) throw notInLanguage();
  for (const declarator of node.declarations) {
    const { id, init } = declarator;
    // `var x;` leaves an existing x as it is.
    if (!init && captureOf(variableOf(cx, id as ES.Identifier) as Variable).hoisted) continue;
    declarePattern(cx, declarator, id, () => (init ? expression(cx, init) : UNDEFINED));
  }
}

function hoistFunctions(cx: Context, nodes: readonly ES.Statement[]): void {
  for (const node of nodes) {
    if (node.type !== 'FunctionDeclaration') continue;
    const variable = variableOf(cx, node.id) as Variable;
    const exists = cx.frame.bindings.has(variable) && variable.defs.length > 1;
    (exists ? writeBound : bind)(
      cx,
      variable,
      cx.at(node, () => makeFunction(cx, node)),
    );
  }
}

export function breakTarget(names: readonly string[], implicit: boolean, label: Label): Exit {
  return { kind: 'target', jump: 'break', names, implicit, label };
}

/** Each case is the code after a block, so that one falls into the next. The tests are in the innermost block. */
function switchStatement(cx: Context, node: ES.SwitchStatement, names: readonly string[]): void {
  const { discriminant, cases } = node;
  const subject = expression(cx, discriminant);
  inScope(cx, node, () => {
    hoistFunctions(
      cx,
      cases.flatMap((clause) => clause.consequent),
    );
    cx.block((exit) => {
      const entries: Label[] = [];
      const upTo = (count: number): void => {
        if (count > 0) {
          cx.block((entry) => {
            entries[count - 1] = entry;
            upTo(count - 1);
          });
          for (const part of cases[count - 1].consequent) statement(cx, part);
          return;
        }
        cases.forEach(({ test }, at) => {
          if (test)
            cx.build.jumpIf(toBoolean(cx, binary(cx, '===', subject, expression(cx, test))), entries[at]);
        });
        cx.build.jump(entries[cases.findIndex(({ test }) => !test)] ?? exit);
      };
      within(cx, breakTarget(names, true, exit), () => upTo(cases.length));
    });
  });
}

function jumpStatement(cx: Context, node: ES.BreakStatement | ES.ContinueStatement): void {
  const jump = node.type === 'BreakStatement' ? 'break' : 'continue';
  const name = node.label?.name;
  const depth = cx.exits.findLastIndex(
    (exit) =>
      exit.kind === 'target' &&
      exit.jump === jump &&
      (name === undefined ? exit.implicit : exit.names.includes(name)),
  );
  const { label } = cx.exits[depth] as Exit & { kind: 'target' };
  leave(cx, depth, () => cx.build.jump(label));
}

/** Where nothing can catch it, only js makes the error, so the names in it must be within the reach of js. */
function throwStatement(cx: Context, node: ES.ThrowStatement): void {
  const { parsed, library } = cx.frame.code;
  // The library's own errors are left to js. What it only passes on, such as an interrupt, a model may catch.
  if (library && /^(New|Call)Expression$/.test(node.argument.type)) cx.build.fail();
  const [start, end] = rangeOf(node);
  for (const identifier of parsed.outsideNames) {
    const [position] = rangeOf(identifier);
    if (position >= start && position < end)
      cx.at(identifier, () => cx.options.linker.require(parsed.fn, identifier.name));
  }
  raise(cx, () => expression(cx, node.argument));
}

function tryStatement(cx: Context, { block, handler, finalizer }: ES.TryStatement): void {
  const handle = (thrown: Term): void => {
    const { param, body } = handler as ES.CatchClause;
    inScope(cx, handler as ES.Node, () => {
      if (param) assign(cx, param, thrown, initialise);
      statement(cx, body);
    });
  };
  const guarded = (): void =>
    handler ? withHandler(cx, () => statement(cx, block), handle) : statement(cx, block);
  if (finalizer) withFinalizer(cx, guarded, () => statement(cx, finalizer));
  else guarded();
}

function lowerStatement(cx: Context, node: ES.Statement, names: readonly string[]): void {
  switch (node.type) {
    case 'ExpressionStatement':
      effect(cx, node.expression);
      return;
    case 'VariableDeclaration':
      declaration(cx, node);
      return;
    case 'ClassDeclaration':
      declarePattern(cx, node, node.id, () => expression(cx, node));
      return;
    case 'BlockStatement':
      inScope(cx, node, () => statements(cx, node.body));
      return;
    case 'IfStatement': {
      const { consequent, alternate } = node;
      conditional(
        cx,
        node.test,
        true,
        () => statement(cx, consequent),
        alternate ? () => statement(cx, alternate) : undefined,
      );
      return;
    }
    case 'ForStatement':
    case 'ForOfStatement':
    case 'ForInStatement':
    case 'WhileStatement':
    case 'DoWhileStatement':
      loopStatement(cx, node, names);
      return;
    case 'SwitchStatement':
      switchStatement(cx, node, names);
      return;
    case 'LabeledStatement': {
      const all = [...names, node.label.name];
      cx.block((exit) => within(cx, breakTarget(all, false, exit), () => statement(cx, node.body, all)));
      return;
    }
    case 'BreakStatement':
    case 'ContinueStatement':
      jumpStatement(cx, node);
      return;
    case 'ReturnStatement': {
      const term = node.argument ? expression(cx, node.argument) : UNDEFINED;
      giveTo(
        cx,
        cx.exits.findLastIndex(({ kind }) => kind === 'return'),
        term,
      );
      return;
    }
    case 'ThrowStatement':
      throwStatement(cx, node);
      return;
    case 'TryStatement':
      tryStatement(cx, node);
      return;
    case 'FunctionDeclaration':
    case 'EmptyStatement':
    case 'DebuggerStatement':
      return;
    default:
      throw notInLanguage();
  }
}

/** Lowers a statement, unless control cannot reach it. `names` are its labels. */
export function statement(cx: Context, node: ES.Statement, names: readonly string[] = []): void {
  cx.build.open();
  cx.attempt(() => cx.at(node, () => lowerStatement(cx, node, names)));
}

export function statements(cx: Context, nodes: readonly ES.Statement[]): void {
  hoistFunctions(cx, nodes);
  for (const node of nodes) statement(cx, node);
}
