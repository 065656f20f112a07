import type { Body, Ending, Instruction, Label, Value } from './types.ts';

export type Node = Instruction | Ending;

const NONE: readonly never[] = [];
const PURE: ReadonlySet<Node['kind']> = new Set(['compute', 'lookup', 'policy', 'room', 'branch']);

/** The bodies directly inside a node. */
export function bodiesOf(node: Node): readonly Body[] {
  if (node.kind === 'block' || node.kind === 'loop') return [node.body];
  return node.kind === 'branch' ? [node.yes, node.no] : NONE;
}

/** The values that a node itself reads. */
export function operandsOf(node: Node): readonly Value[] {
  if (node.kind === 'branch') return [node.condition];
  return node.kind === 'block' || node.kind === 'fail' ? NONE : node.args;
}

/** The values that a node itself defines. */
export function resultsOf(node: Node): readonly Value[] {
  if (node.kind === 'block' || node.kind === 'loop') return node.label.params;
  return 'result' in node && node.result ? [node.result] : NONE;
}

/** Visits every instruction and ending in a body, in order, each before the bodies inside it. */
export function walk(body: Body, visit: (node: Node) => void): void {
  for (const instruction of body.instructions) walkNode(instruction, visit);
  walkNode(body.ending, visit);
}

/** Visits a node and all that is inside it. */
export function walkNode(node: Node, visit: (node: Node) => void): void {
  visit(node);
  const { kind } = node;
  if (kind === 'block' || kind === 'loop') walk(node.body, visit);
  else if (kind === 'branch') {
    walk(node.yes, visit);
    walk(node.no, visit);
  }
}

/** Whether any node of a body, at any depth, passes a test. */
export function hasNode(body: Body, test: (node: Node) => boolean): boolean {
  for (const instruction of body.instructions) if (isOrHas(instruction, test)) return true;
  return isOrHas(body.ending, test);
}

/** Whether a node, or any inside it, passes a test. */
export function isOrHas(node: Node, test: (node: Node) => boolean): boolean {
  if (test(node)) return true;
  const { kind } = node;
  if (kind === 'block' || kind === 'loop') return hasNode(node.body, test);
  return kind === 'branch' && (hasNode(node.yes, test) || hasNode(node.no, test));
}

/** The values that an instruction reads, at any depth, and does not define. Constants are left out. */
export function freeValuesOf(instruction: Instruction): Set<Value> {
  const defined = new Set<Value>();
  const free = new Set<Value>();
  walkNode(instruction, (node) => {
    for (const value of operandsOf(node)) {
      if (value.constant === undefined && !defined.has(value)) free.add(value);
    }
    for (const value of resultsOf(node)) defined.add(value);
  });
  return free;
}

/** Whether an instruction always finishes, does nothing but define its results, and reads no memory. */
export function isPure(instruction: Instruction): boolean {
  if (instruction.kind !== 'block') return PURE.has(instruction.kind);
  const labels = new Set<Label>();
  return !isOrHas(instruction, (node) => {
    if (node.kind === 'block' || (node.kind === 'loop' && !node.counted)) return !labels.add(node.label);
    return !(node.kind === 'jump' ? labels.has(node.label) : PURE.has(node.kind));
  });
}

/** A copy of a node with each body directly inside it changed. */
export function mapBodies<N extends Node>(node: N, change: (body: Body) => Body): N {
  if (node.kind === 'branch') return { ...node, yes: change(node.yes), no: change(node.no) };
  return node.kind === 'block' || node.kind === 'loop' ? { ...node, body: change(node.body) } : node;
}
