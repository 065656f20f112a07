import type { Node } from 'acorn';
import { full } from 'acorn-walk';
import type * as ES from 'estree';
import type { Parsed } from './parse-function.ts';

/**
 * What the code around an expression shows about a missing value there. `tested`: it is expected, as in `a[i] ?? 0`,
 * `!a[i]` or `a[i]?.x`. `needed`: it is a mistake, as in `a[i] + 1` or `a[i].x`.
 */
export type Expectation = 'tested' | 'needed';

const ARITHMETIC = new Set(['+', '-', '*', '/', '%', '**']);
const cache = new WeakMap<Parsed, Map<ES.Node, Expectation>>();

function isNothing(node: ES.Node): boolean {
  if (node.type === 'Identifier') return node.name === 'undefined';
  return node.type === 'Literal'
    ? node.raw === 'null'
    : node.type === 'UnaryExpression' && node.operator === 'void';
}

/** The expressions of which only the truth matters if that of `test` is asked. */
function conditionsIn(test: ES.Node | null | undefined): ES.Node[] {
  if (test?.type === 'LogicalExpression') return [test.left, test.right].flatMap(conditionsIn);
  return test ? [test] : [];
}

function testedBy(node: ES.Node): ES.Node[] {
  switch (node.type) {
    case 'LogicalExpression': {
      const { left, operator } = node;
      // `counts[k] + 1 || 1` relies on the NaN.
      const sum = operator === '||' && left.type === 'BinaryExpression' ? [left.left, left.right] : [];
      return [...conditionsIn(left), ...sum];
    }
    case 'BinaryExpression':
      return /^[=!]==?$/.test(node.operator) && [node.left, node.right].some(isNothing)
        ? [node.left, node.right]
        : [];
    case 'AssignmentExpression':
      return ['??=', '||=', '&&='].includes(node.operator) ? [node.left] : [];
    case 'MemberExpression':
      return node.optional ? [node, node.object] : [];
    case 'CallExpression':
      return node.optional ? [node.callee] : [];
    case 'UnaryExpression':
      return ['!', 'typeof'].includes(node.operator) ? conditionsIn(node.argument) : [];
    default:
      return 'test' in node && node.type !== 'SwitchCase' ? conditionsIn(node.test) : [];
  }
}

/** The operands that a node computes with, for which `undefined` would give NaN. */
export function numbersOf(node: ES.Node): ES.Node[] {
  switch (node.type) {
    case 'BinaryExpression':
      return ARITHMETIC.has(node.operator) ? [node.left, node.right] : [];
    case 'AssignmentExpression':
      return ARITHMETIC.has(node.operator.slice(0, -1)) ? [node.left, node.right] : [];
    case 'UpdateExpression':
      return [node.argument];
    case 'UnaryExpression':
      return ARITHMETIC.has(node.operator) ? [node.argument] : [];
    case 'CallExpression': {
      const { callee } = node;
      const isMath = callee.type === 'MemberExpression' && (callee.object as ES.Identifier).name === 'Math';
      return isMath ? node.arguments.filter(({ type }) => type !== 'SpreadElement') : [];
    }
    default:
      return [];
  }
}

function expectationsIn(parsed: Parsed): Map<ES.Node, Expectation> {
  const nodes: ES.Node[] = [];
  full(parsed.root as unknown as Node, (visited) => nodes.push(visited as unknown as ES.Node));
  const found = new Map<ES.Node, Expectation>();
  for (const node of nodes) {
    for (const operand of numbersOf(node)) found.set(operand, 'needed');
    if (node.type === 'MemberExpression') found.set(node.object, 'needed');
  }
  for (const node of nodes.flatMap(testedBy)) found.set(node, 'tested');
  for (const node of nodes) {
    if (node.type !== 'VariableDeclarator' || !node.init) continue;
    const firstUse = parsed.variables.get(node.id)?.references.find((use) => use.isRead());
    if (found.get(firstUse?.identifier as ES.Node) === 'tested') found.set(node.init, 'tested');
  }
  return found;
}

export function expectationOf(parsed: Parsed, node: ES.Node): Expectation | undefined {
  if (!cache.has(parsed)) cache.set(parsed, expectationsIn(parsed));
  return cache.get(parsed)?.get(node);
}
