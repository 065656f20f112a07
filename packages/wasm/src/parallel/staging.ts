import {
  type Body,
  type Instruction,
  mapBodies,
  operandsOf,
  type Routine,
  type Simple,
  type Value,
  walk,
} from '@samedice/compiler';

/** Less work than this is not worth a trip through memory. */
const LEAST_STAGED = 24;
export const MOST_STAGED_VALUES = 32;

function without(body: Body, isLeft: (instruction: Instruction) => boolean): Body {
  const inner = (nested: Body): Body => without(nested, isLeft);
  return {
    instructions: body.instructions.filter((node) => !isLeft(node)).map((node) => mapBodies(node, inner)),
    ending: mapBodies(body.ending, inner),
  };
}

function valuesRead(body: Body): Set<Value> {
  const read = new Set<Value>();
  walk(body, (node) => {
    for (const value of operandsOf(node)) read.add(value);
  });
  return read;
}

/**
 * Four iterations share what depends only on `index >> 2`, such as the Philox block of `item`. That would take one lane
 * of four, so it is split off as a `stage`, which does it for sixteen at once. `rest` has its results as further params.
 */
export function staged(
  routine: Routine,
  isFixed: (load: Simple) => boolean,
): { stage?: Routine; rest: Routine } {
  const [, quad] = routine.params;
  const loads = routine.body.instructions.filter(
    (node): node is Simple & { result: Value } => node.kind === 'load' && isFixed(node),
  );
  const fixed = new Set(loads.map(({ result }) => result));
  const moved = new Set<Instruction>();
  const known = new Set<Value>([quad]);
  walk(routine.body, (node) => {
    if (node.kind !== 'compute' || node.result.type !== 'i32' || !node.args.some((arg) => known.has(arg)))
      return;
    if (!node.args.every((arg) => known.has(arg) || fixed.has(arg) || arg.constant !== undefined)) return;
    moved.add(node);
    known.add(node.result);
  });
  const tidy = (body: Body): Body => {
    const read = valuesRead(body);
    return without(body, (node) => node.kind === 'load' && fixed.has(node.result) && !read.has(node.result));
  };
  const body = tidy(without(routine.body, (node) => moved.has(node)));
  const results = [...valuesRead(body)].filter((value) => known.has(value) && value !== quad);
  if (moved.size < LEAST_STAGED || results.length > MOST_STAGED_VALUES) return { rest: routine };
  const exit = { params: results.map(({ type }): Value => ({ type })) };
  return {
    stage: {
      params: [quad],
      exit,
      body: tidy({
        instructions: [...loads, ...moved],
        ending: { kind: 'jump', label: exit, args: results },
      }),
    },
    rest: { ...routine, params: [...routine.params, ...results], body },
  };
}
