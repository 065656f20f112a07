// A variable that a function captures is a field of its scope's record. Any other is a term or a slot of its frame.

import type * as ES from 'estree';
import { isOpen } from '../ir/available.ts';
import { captureOf, variablesOf } from '../source/captures.ts';
import { notInLanguage, Outside } from '../source/outside.ts';
import type { Variable } from '../source/parse-function.ts';
import { newColumns } from '../values/cells.ts';
import {
  allocate,
  define,
  readField,
  readSlot,
  type Slot,
  writeField,
  writeSlot,
} from '../values/objects.ts';
import { Cell, familyOf, OUTER, Shape, THIS } from '../values/shape.ts';
import { HOLE, isStatic, known, type ObjectTerm, type Term } from '../values/terms.ts';
import { isAbsent, not, require } from '../values/variants.ts';
import { type Binding, type Context, REFUSED } from './context.ts';
import { readOutsideName } from './outside-names.ts';

/** Runs `lower` in a new record of the captured variables of `node`'s scope, if there are any, and of `extras`. */
export function inScope<T>(
  cx: Context,
  node: ES.Node,
  lower: () => T,
  extras?: ReadonlyMap<unknown, Term | undefined>,
  variables?: readonly Variable[],
): T {
  const { frame, analysis, build } = cx;
  const { scope } = frame;
  const { held } = build;
  const captured = variables ?? capturedIn(cx, node);
  if (captured.length > 0 || extras?.size) {
    const family = analysis.root.entry('scope', node, () =>
      analysis.family({}, () => ({ kind: 'scope', keys: new Set([...captured, ...(extras?.keys() ?? [])]) })),
    );
    const first = new Map<unknown, Term>(scope && [[OUTER, scope]]);
    for (const [key, term] of extras ?? []) if (term) first.set(key, term);
    const shape = frame.path.entry(node, family, () => new Shape(family)).root;
    for (const variable of captured) {
      const { early, assigned } = captureOf(variable);
      if (early) analysis.admit(analysis.field(shape, variable), HOLE);
      if (assigned) analysis.vary(analysis.field(shape, variable));
    }
    frame.scope = allocate(cx, shape, first);
  }
  try {
    return lower();
  } finally {
    frame.scope = scope;
    build.held = held;
  }
}

export function capturedIn(cx: Context, node: ES.Node): readonly Variable[] {
  return cx.analysis.root.entry('captured', node, () => {
    const scope = cx.frame.code.parsed.scopeOf(node);
    return scope ? variablesOf(scope).filter((variable) => captureOf(variable).captured) : [];
  });
}

/** The record in the chain of scopes that has this key. */
export function scopeWith(cx: Context, key: unknown): ObjectTerm | undefined {
  let { scope } = cx.frame;
  while (scope && !familyOf(scope.shape, 'scope')?.keys.has(key)) {
    const outer = readField(cx, scope, OUTER);
    scope = outer.kind === 'object' ? outer : undefined;
  }
  return scope;
}

export function newSlot(cx: Context, key: unknown, term: Term): Slot {
  const cell = cx.frame.path.entry('variable', key, () => new Cell());
  cx.analysis.vary(cell);
  const slot = { cell, columns: newColumns(), loop: cx.ledger.loop };
  writeSlot(cx, slot, term);
  return cx.hold(slot);
}

/** Gives a variable its first value, in the frame even if it is captured. */
export function bindInFrame(cx: Context, variable: Variable, term: Term): void {
  const { region } = cx.build;
  cx.frame.bindings.set(
    variable,
    captureOf(variable).assigned
      ? { region, slot: newSlot(cx, variable, term) }
      : { region, term: cx.hold(term) },
  );
}

export function bind(cx: Context, variable: Variable, term: Term): void {
  const scope = captureOf(variable).captured ? scopeWith(cx, variable) : undefined;
  if (!scope) bindInFrame(cx, variable, term);
  else {
    cx.frame.bindings.delete(variable);
    define(cx, scope, variable, term);
  }
}

export function variableOf(cx: Context, identifier: ES.Identifier): Variable | undefined {
  return cx.frame.code.parsed.variables.get(identifier);
}

export function declare(cx: Context, identifier: ES.Identifier, term: Term): void {
  bind(cx, variableOf(cx, identifier) as Variable, term);
}

/** For a name that the frame lacks: the record that has it. */
function homeOf(cx: Context, variable: Variable): ObjectTerm {
  if (variable.defs.length === 0) throw notInLanguage();
  if (cx.once('refused', () => new Set()).has(variable)) throw REFUSED;
  // It is used before its declaration, for which JavaScript throws.
  return (captureOf(variable).captured && scopeWith(cx, variable)) || cx.build.fail();
}

function bindingOf(cx: Context, variable: Variable): Binding | undefined {
  const binding = cx.frame.bindings.get(variable);
  if (!binding || isOpen(binding.region)) return binding;
  if ('term' in binding && isStatic(binding.term) && variable.scope.type !== 'switch') return binding;
  throw new Outside('is declared in another case of the switch', 'Declare it before the switch');
}

export function readBound(cx: Context, variable: Variable): Term {
  const binding = bindingOf(cx, variable);
  if (binding) return 'term' in binding ? binding.term : readSlot(cx, binding.slot);
  const { root, fn } = cx.frame.code.parsed;
  if (root.type === 'ClassExpression' && variable.defs[0]?.node === root) return known(fn);
  const home = homeOf(cx, variable);
  if (home.made && !home.made.fields.has(variable) && !captureOf(variable).early) cx.build.fail();
  return require(cx, readField(cx, home, variable), not(isAbsent));
}

export function readVariable(cx: Context, identifier: ES.Identifier): Term {
  const variable = variableOf(cx, identifier);
  return variable ? readBound(cx, variable) : readOutsideName(cx, identifier.name);
}

export function writeBound(cx: Context, variable: Variable, term: Term): void {
  const binding = bindingOf(cx, variable);
  if (binding && 'slot' in binding) {
    writeSlot(cx, binding.slot, term);
    return;
  }
  const scope = homeOf(cx, variable);
  readBound(cx, variable);
  writeField(cx, scope, variable, term);
}

export function changesOutside(): Outside {
  return new Outside('changes a variable that all replications share', 'Declare the variable inside run');
}

export function writeVariable(cx: Context, identifier: ES.Identifier, term: Term): void {
  const variable = variableOf(cx, identifier);
  if (!variable) throw changesOutside();
  const [definition] = variable.defs;
  const isConstant =
    definition?.type === 'Variable'
      ? definition.parent.kind === 'const'
      : variable.scope.functionExpressionScope;
  if (isConstant) throw new Outside('assigns to a constant', 'Declare it with let');
  writeBound(cx, variable, term);
}

export function readThis(cx: Context): Term {
  const { receiver } = cx.frame;
  if (receiver) return receiver;
  const scope = scopeWith(cx, THIS);
  if (scope) return readField(cx, scope, THIS);
  throw new Outside(
    'is that of a place outside the model, which cannot be seen',
    'Use a method in place of the arrow function, or make the object inside run',
  );
}
