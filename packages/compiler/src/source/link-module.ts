// Where an engine cannot show the variables around a function, the module that makes it can, if it is rewritten as it loads.

import { type Node, parse } from 'acorn';
import { fullAncestor } from 'acorn-walk';
import { analyze, type Scope } from 'eslint-scope';
import type * as ES from 'estree';
import MagicString from 'magic-string';
import { LINK_CALL } from './name-wrappers.ts';
import { rangeOf } from './parse-function.ts';

/** The property that holds a list of all the variables around a function that it refers to. */
export const LINKS: unique symbol = Symbol.for('samedice.links');

/** Gives the list to a function, whose name the wrapping has hidden, or to the named methods of a record. */
const HELPER = `function ${LINK_CALL}(made, list, names) {
  const key = Symbol.for('${LINKS.description}');
  const parts = Array.isArray(names) ? names.map((name) => Object.getOwnPropertyDescriptor(made, name)) : [{ value: made }];
  for (const fn of parts.flatMap(({ value, get, set }) => [value, get, set]))
    if (typeof fn === 'function' && !Object.hasOwn(fn, key)) Object.defineProperty(fn, key, { value: list });
  if (typeof names === 'string' && !made.name) Object.defineProperty(made, 'name', { value: names });
  return made;
}`;

function nameOf(parent: ES.Node): string | undefined {
  const id =
    parent.type === 'VariableDeclarator'
      ? parent.id
      : parent.type === 'Property' && !parent.computed
        ? parent.key
        : undefined;
  return id?.type === 'Identifier' ? id.name : undefined;
}

/** The functions inside a model's `run` are read from its source, and never exist outside it. */
function isInRun(ancestors: readonly ES.Node[]): boolean {
  return ancestors.slice(0, -2).some((node) => node.type === 'Property' && nameOf(node) === 'run');
}

/** A module's code, in which each function carries its links. Every statement stays on its line. */
export function linkModule(code: string): string {
  const program = parse(code, { ecmaVersion: 'latest', sourceType: 'module', ranges: true });
  const manager = analyze(program as unknown as ES.Program, { ecmaVersion: 2022, sourceType: 'module' });
  const text = new MagicString(code);
  const listFor = (nodes: readonly ES.Node[]): string => {
    const references = nodes.flatMap((node) => (manager.acquire(node) as Scope).through);
    const names = new Set(references.flatMap(({ resolved }) => (resolved?.defs.length ? resolved.name : [])));
    return `() => ({ ${[...names].join(', ')} })`;
  };
  const wrap = (node: ES.Node, list: string, name: unknown): void => {
    const [start, end] = rangeOf(node);
    text
      .prependRight(start, ` ${LINK_CALL}(`)
      .appendLeft(end, `, ${list}${name ? `, ${JSON.stringify(name)}` : ''})`);
  };

  fullAncestor(program, (visited: Node, _state, path) => {
    const node = visited as ES.Node;
    const ancestors = path as ES.Node[];
    const parent = ancestors.at(-2) as ES.Node;
    if (isInRun(ancestors)) return;
    if (node.type === 'ObjectExpression') {
      const methods = node.properties.filter(
        (part): part is ES.Property =>
          part.type === 'Property' && !part.computed && (part.method || part.kind !== 'init'),
      );
      const names = methods.map(({ key }) =>
        key.type === 'Identifier' ? key.name : String((key as ES.Literal).value),
      );
      if (methods.length > 0) wrap(node, listFor(methods.map(({ value }) => value)), names);
    } else if (/^(Arrow)?(Function|Class)Expression$/.test(node.type)) {
      const isMethod =
        parent.type === 'MethodDefinition' ||
        (parent.type === 'Property' && (parent.method || parent.kind !== 'init'));
      if (!isMethod && parent.type !== 'NewExpression') wrap(node, listFor([node]), nameOf(parent));
    } else if ((node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration') && node.id) {
      const statement = parent.type.startsWith('Export') ? parent : node;
      const siblings = (ancestors.at(statement === node ? -2 : -3) as ES.BlockStatement).body;
      const link = `${LINK_CALL}(${node.id.name}, ${listFor([node])});`;
      // A function exists from the start of its block, which may return before it is reached.
      if (node.type === 'ClassDeclaration' || !Array.isArray(siblings))
        text.appendLeft(rangeOf(statement)[1], link);
      else text.appendLeft(rangeOf(siblings[0])[0], link);
    }
  });
  return text.hasChanged() ? `${text}\n${HELPER}\n` : code;
}
