import {
  type Body,
  bodiesOf,
  type Node,
  type Operator,
  operandsOf,
  resultsOf,
  type Value,
} from '@samedice/compiler';
import type { Divergence } from './divergence.ts';

const GATHER = 8;
const SLOW_OPERATORS: Partial<Record<Operator, number>> = {
  div: 6,
  sqrt: 8,
  rem: 60,
  clz: 12,
  mulhi: 6,
  select: 3,
};

/** Roughly how many machine instructions a node takes, without the bodies inside it. */
export function nodeCost(node: Node, { varying }: Divergence): number {
  const first = operandsOf(node)[0];
  const isWide = (value: Value): boolean => value.type === 'f64' && varying.has(value);
  const width = resultsOf(node).some(isWide) || operandsOf(node).some(isWide) ? 2 : 1;
  switch (node.kind) {
    case 'compute':
      return width * (SLOW_OPERATORS[node.operator] ?? 1);
    case 'lookup':
    case 'load':
      return varying.has(first) ? GATHER : 2;
    case 'store':
    case 'output':
      return varying.has(first) ? 3 * GATHER : 3 * width;
    case 'draw':
      if (varying.has(first)) return 5 * GATHER;
      return varying.has(node.source) ? GATHER + 4 : 4;
    default:
      return 1;
  }
}

/** The cost of running all of a body, both arms of each branch included. Infinite if it has a loop. */
export function bodyCost(body: Body, divergence: Divergence, known: Map<Body, number>): number {
  let cost = known.get(body);
  if (cost === undefined) {
    cost = body.ending.kind === 'loop' ? Number.POSITIVE_INFINITY : 0;
    for (const node of [...body.instructions, body.ending]) {
      cost += nodeCost(node, divergence);
      if (node.kind === 'block' && node.isQuick) continue;
      for (const inner of bodiesOf(node)) cost += bodyCost(inner, divergence, known);
    }
    known.set(body, cost);
  }
  return cost;
}
