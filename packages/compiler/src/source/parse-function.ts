import { type Options, parse } from 'acorn';
import { analyze, type Reference, type Scope, type Variable } from 'eslint-scope';
import type * as ES from 'estree';

export type { Scope, Variable };
export type FunctionNode = ES.FunctionDeclaration | ES.FunctionExpression | ES.ArrowFunctionExpression;
export type ClassNode = ES.ClassDeclaration | ES.ClassExpression;
export type AnyFunction = (...args: never[]) => unknown;

/** The source of a function or a class. */
export interface Parsed {
  readonly fn: AnyFunction;
  readonly name: string;
  /** The function's own text. */
  readonly source: string;
  /** The same text wrapped to be an expression, which is what nodes' ranges refer to. */
  readonly text: string;
  /** Where `source` starts in `text`. */
  readonly offset: number;
  /** `text` is an object with this one method, and not the function itself. */
  readonly isMethod: boolean;
  readonly root: FunctionNode | ClassNode;
  /** The variable that each identifier declares or refers to. Outside names have none. */
  readonly variables: ReadonlyMap<ES.Node, Variable>;
  readonly outsideNames: readonly ES.Identifier[];
  /** The innermost scope that a node opens, if any. */
  scopeOf(node: ES.Node): Scope | null;
}

export interface ParsedFunction extends Parsed {
  readonly root: FunctionNode;
}

const OPTIONS: Options = {
  ecmaVersion: 'latest',
  ranges: true,
  allowImportExportEverywhere: true,
  sourceType: 'module',
};
const cache = new WeakMap<AnyFunction, Parsed | undefined>();

export function rangeOf(node: ES.Node): [number, number] {
  return node.range as [number, number];
}

/** For a variable of a function's body, the parameter of the same name, from which it takes its first value. */
export const shadowedParameters: WeakMap<Variable, Variable> = new WeakMap();

/** A parameter that the body declares again is two variables. That shows if a function among the defaults uses it. */
function splitParameters(scope: Scope): void {
  const [bodyStart] = rangeOf((scope.block as ES.Function).body);
  const isInBody = (node: unknown): boolean => rangeOf(node as ES.Node)[0] >= bodyStart;
  for (const parameter of [...scope.variables]) {
    const { defs, identifiers, references } = parameter;
    if (defs[0]?.type !== 'Parameter' || !identifiers.some(isInBody)) continue;
    if (references.every(({ identifier, from }) => from === scope || isInBody(identifier))) continue;
    const part = (inBody: boolean): Partial<Variable> => ({
      defs: defs.filter(({ name }) => isInBody(name) === inBody),
      identifiers: identifiers.filter((identifier) => isInBody(identifier) === inBody),
      references: references.filter(({ identifier }) => isInBody(identifier) === inBody),
    });
    const second = { ...parameter, ...part(true) } as Variable;
    Object.assign(parameter, part(false));
    scope.variables.push(second);
    shadowedParameters.set(second, parameter);
  }
}

function parseWrapped(fn: AnyFunction, isMethod: boolean): Parsed | undefined {
  const source = Function.prototype.toString.call(fn);
  const text = isMethod ? `({${source}})` : `(${source})`;
  let program: ES.Program;
  try {
    program = parse(text, OPTIONS) as unknown as ES.Program;
  } catch {
    return undefined;
  }
  const { expression } = program.body[0] as ES.ExpressionStatement;
  const root =
    expression.type === 'ObjectExpression' ? (expression.properties[0] as ES.Property).value : expression;
  if (
    root.type !== 'FunctionExpression' &&
    root.type !== 'ArrowFunctionExpression' &&
    root.type !== 'ClassExpression'
  )
    return undefined;

  const manager = analyze(program, { ecmaVersion: 2022, impliedStrict: true });
  for (const scope of manager.scopes) if (scope.type === 'function') splitParameters(scope);
  const variables = new Map<ES.Node, Variable>();
  for (const variable of manager.scopes.flatMap((scope) => scope.variables)) {
    // A class's name declares two variables, of which the outer comes first.
    for (const identifier of variable.identifiers)
      if (!variables.has(identifier)) variables.set(identifier, variable);
    for (const { identifier } of variable.references) variables.set(identifier as ES.Identifier, variable);
  }
  return {
    fn,
    name: fn.name,
    source,
    text,
    offset: isMethod ? 2 : 1,
    isMethod,
    root,
    variables,
    outsideNames: (manager.globalScope?.through ?? []).map(
      ({ identifier }: Reference) => identifier as ES.Identifier,
    ),
    scopeOf: (node) => manager.acquire(node, true),
  };
}

/** The syntax and scopes of a function or a class. Undefined for native and bound functions. */
export function parseCode(fn: AnyFunction): Parsed | undefined {
  if (!cache.has(fn)) cache.set(fn, parseWrapped(fn, false) ?? parseWrapped(fn, true));
  return cache.get(fn);
}

/** As `parseCode`, but undefined for a class too. */
export function parseFunction(fn: AnyFunction): ParsedFunction | undefined {
  const parsed = parseCode(fn);
  return parsed?.root.type === 'ClassExpression' ? undefined : (parsed as ParsedFunction);
}

/** The names in `a.b.c`, or undefined for any other expression. */
export function pathOf(node: ES.Node): string[] | undefined {
  if (node.type === 'Identifier') return [node.name];
  if (node.type !== 'MemberExpression' || node.computed || node.property.type !== 'Identifier')
    return undefined;
  const path = pathOf(node.object);
  return path && [...path, node.property.name];
}
