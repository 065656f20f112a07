// Which variables outlive their place in the code, because a function inside it refers to them.

import type { Node } from 'acorn';
import { fullAncestor } from 'acorn-walk';
import type * as ES from 'estree';
import { type Parsed, rangeOf, type Scope, shadowedParameters, type Variable } from './parse-function.ts';

export interface Capture {
  /** It is given a value after its first. */
  readonly assigned: boolean;
  readonly captured: boolean;
  /** A function that captures it may run before its declaration has. */
  readonly early: boolean;
  /** It is a `var` that can be seen to be undefined before its declaration. Any other behaves as a `let`. */
  readonly hoisted: boolean;
}

interface ThisUses {
  /** Arrow functions that use the `this` around them. */
  readonly borrowers: Set<ES.Node>;
  /** Functions and fields whose `this` such an arrow function uses. */
  readonly lenders: Set<ES.Node>;
}

const captures = new WeakMap<Variable, Capture>();
const thisUses = new WeakMap<Parsed, ThisUses>();

/** The variables of a scope. Those of a function include its own name. */
export function variablesOf(scope: Scope): Variable[] {
  const named = scope.upper?.functionExpressionScope ? scope.upper.variables : [];
  return [...named, ...scope.variables].filter(({ defs }) => defs.length > 0);
}

function analyse(variable: Variable): Capture {
  const { scope, references, defs } = variable;
  const owner = (scope.functionExpressionScope ? scope.childScopes[0] : scope).variableScope;
  const { type, node = scope.block } = defs[0] ?? {};
  const isParameter = type === 'Parameter' || type === 'CatchClause';
  const declaredBy = isParameter ? rangeOf((node as ES.Function).body)[0] : rangeOf(node as ES.Node)[1];
  const isEarly = (from: Scope): boolean => {
    const outer = (from.variableScope.upper as Scope).variableScope;
    if (outer !== owner) return isEarly(outer);
    const block = from.variableScope.block as ES.Node;
    return (
      (block.type === 'FunctionDeclaration' && !isParameter) ||
      rangeOf(block)[0] < declaredBy ||
      scope.type === 'switch'
    );
  };
  const inner = references.filter(({ from }) => from.variableScope !== owner);
  const early = type !== 'FunctionName' && inner.some(({ from }) => isEarly(from));
  const isVar = defs.some((definition) => definition.type === 'Variable' && definition.parent.kind === 'var');
  const { body } = ((scope.block as ES.Function).body ?? {}) as ES.BlockStatement;
  const isPlain = (): boolean =>
    defs.length === 1 &&
    Array.isArray(body) &&
    body.includes(defs[0].parent as ES.Statement) &&
    references.every(({ identifier, init }) => init || rangeOf(identifier as ES.Identifier)[0] >= declaredBy);
  const hoisted = isVar && (early || !isPlain() || shadowedParameters.has(variable));
  return {
    hoisted,
    assigned: hoisted || defs.length > 1 || references.some((use) => use.isWrite() && !use.init),
    captured: inner.length > 0,
    early,
  };
}

export function captureOf(variable: Variable): Capture {
  if (!captures.has(variable)) captures.set(variable, analyse(variable));
  return captures.get(variable) as Capture;
}

export function thisUsesIn(parsed: Parsed): ThisUses {
  let uses = thisUses.get(parsed);
  if (uses) return uses;
  uses = { borrowers: new Set(), lenders: new Set() };
  const { borrowers, lenders } = uses;
  fullAncestor(parsed.root as unknown as Node, ({ type }, _state, path) => {
    if (type !== 'ThisExpression' && type !== 'Super') return;
    const ancestors = path as ES.Node[];
    const at = ancestors.findLastIndex((node) =>
      /^(Function\w+|PropertyDefinition|StaticBlock)$/.test(node.type),
    );
    const arrows = ancestors.slice(at + 1).filter((node) => node.type === 'ArrowFunctionExpression');
    for (const arrow of arrows) borrowers.add(arrow);
    if (arrows.length > 0) lenders.add(ancestors[at]);
  });
  thisUses.set(parsed, uses);
  return uses;
}
