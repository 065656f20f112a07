// A value holds its locals until its block ends, and V8 refuses a function with more than 50,000 of them.

import {
  type Body,
  type Instruction,
  mapBodies,
  type Node,
  operandsOf,
  type Routine,
  resultsOf,
  type Value,
  walkNode,
} from '@samedice/compiler';

/** The instructions of one segment. A body with no more than twice as many is left whole. */
const SEGMENT = 256;

function segmented(body: Body): Body {
  const instructions = body.instructions.map((instruction) => mapBodies(instruction, segmented));
  const ending = mapBodies(body.ending, segmented);
  if (instructions.length <= 2 * SEGMENT) return { instructions, ending };
  const lastRead = new Map<Value, number>();
  for (const [at, node] of [...instructions, ending].entries()) {
    walkNode(node, (inner: Node) => {
      for (const value of operandsOf(inner)) lastRead.set(value, at);
    });
  }
  const blocks: Instruction[] = [];
  for (let start = 0; start < instructions.length; start += SEGMENT) {
    const part = instructions.slice(start, start + SEGMENT);
    const params = part
      .flatMap(resultsOf)
      .filter((value) => (lastRead.get(value) ?? 0) >= start + part.length);
    const label = { params };
    blocks.push({
      kind: 'block',
      label,
      body: { instructions: part, ending: { kind: 'jump', label, args: params } },
    });
  }
  return { instructions: blocks, ending };
}

/**
 * Cuts long bodies into blocks, each of which hands on only the values that are read later. Such a value is also
 * its block's param, so the result is fit for emitting, and not for the compiler's passes.
 */
export function inSegments(routine: Routine): Routine {
  return { ...routine, body: segmented(routine.body) };
}
