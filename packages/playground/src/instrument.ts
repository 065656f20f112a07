// Rewrites a model so that it tells a tracer what it does. Every statement stays on its line.

import type { AnyNode } from 'acorn';
import { fullAncestor } from 'acorn-walk';
import { readSource } from './read-source.ts';

/** The global through which the rewritten model reaches its tracer. */
export const TRACER = 'samediceTracer';

export interface Tracer {
  /** A loop starts, and goes round once. */
  enter(line: number, loop: number): void;
  turn(loop: number): void;
  /** Stands for `owner[key]`. */
  read(line: number, owner: never, key: never): unknown;
  /** Is given the result of arithmetic or of a call, and gives it back. */
  value(line: number, value: unknown): unknown;
}

const LOOPS = ['ForStatement', 'ForInStatement', 'ForOfStatement', 'WhileStatement', 'DoWhileStatement'];
const ARITHMETIC = /^([-+*/%]|\*\*)=?$/;

/** Whether a member is only read, and by code that does not look out for its absence. */
function isTrusted(node: AnyNode, parent: AnyNode): boolean {
  switch (parent.type) {
    case 'AssignmentExpression':
    case 'AssignmentPattern':
    case 'ForInStatement':
    case 'ForOfStatement':
    case 'LogicalExpression':
      return parent.left !== node;
    case 'CallExpression':
    case 'NewExpression':
      return parent.callee !== node;
    case 'ConditionalExpression':
    case 'IfStatement':
    case 'WhileStatement':
      return parent.test !== node;
    case 'BinaryExpression':
      return !/^[=!]==?$/.test(parent.operator);
    case 'UnaryExpression':
      return parent.operator === '-' || parent.operator === '+';
    default:
      return ![
        'UpdateExpression',
        'TaggedTemplateExpression',
        'ArrayPattern',
        'ObjectPattern',
        'RestElement',
      ].includes(parent.type);
  }
}

export function instrumented(source: string): string {
  const { code, program } = readSource(source);
  const [before, after] = [new Map<number, string>(), new Map<number, string>()];
  const characters = code.split('');
  // Inner nodes come first, so each wrapping goes outside the earlier ones.
  function wrap({ start, end }: AnyNode, opening: string, closing: string): void {
    before.set(start, opening + (before.get(start) ?? ''));
    after.set(end, (after.get(end) ?? '') + closing);
  }
  let loops = 0;
  fullAncestor(program, (node, _, ancestors) => {
    const line = node.loc?.start.line;
    const outer = ancestors.slice(0, -1).reverse();
    const isInChain = outer.some(({ type }) => type === 'ChainExpression');
    if (LOOPS.includes(node.type) && 'body' in node) {
      const labels = outer.slice(
        0,
        outer.findIndex(({ type }) => type !== 'LabeledStatement'),
      );
      wrap(node.body as AnyNode, `{${TRACER}.turn(${loops});`, '}');
      wrap(labels.at(-1) ?? node, `{${TRACER}.enter(${line},${loops++});`, '}');
    } else if (node.type === 'MemberExpression') {
      const { object, property, computed } = node;
      if (
        isInChain ||
        object.type === 'Super' ||
        property.type === 'PrivateIdentifier' ||
        !isTrusted(node, outer[0])
      )
        return;
      const between = code
        .slice(object.end, property.start)
        .replace(/\/\/.*|\/\*[\s\S]*?\*\//g, (comment) => ' '.repeat(comment.length));
      characters[object.end + between.search(/[.[]/)] = computed ? ',(' : ',';
      if (computed) characters[node.end - 1] = ')';
      else wrap(property, '"', '"');
      wrap(node, ` ${TRACER}.read(${property.loc?.start.line},`, ')');
    } else if (
      ((node.type === 'BinaryExpression' || node.type === 'AssignmentExpression') &&
        ARITHMETIC.test(node.operator)) ||
      node.type === 'UpdateExpression' ||
      (node.type === 'CallExpression' &&
        !isInChain &&
        node.callee.type === 'MemberExpression' &&
        outer[0].type !== 'NewExpression')
    ) {
      wrap(node, ` ${TRACER}.value(${line},`, ')');
    }
  });
  return [...characters, '']
    .map((character, at) => (after.get(at) ?? '') + (before.get(at) ?? '') + character)
    .join('');
}
