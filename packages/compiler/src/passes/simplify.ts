import type { Memory, Routine } from '../ir/types.ts';
import { resultsOf, walk } from '../ir/walk.ts';
import type { Work } from '../work.ts';
import { flattenControl } from './flatten-control.ts';
import { removeDeadCode } from './remove-dead-code.ts';

const LARGE = 20_000;

function sizeOf(routine: Routine): number {
  let size = 0;
  walk(routine.body, (node) => {
    size += node.kind === 'compute' ? 2 : 3 + resultsOf(node).length;
  });
  return size;
}

/** A large routine is left once a round gains little, since every round takes long. */
function isWorthMore(before: number, size: number): boolean {
  return size < (size > LARGE ? before / 2 : before);
}

/** Pass: any form → the same form, flattened and swept until it stops shrinking. */
export function* simplify(
  routine: Routine,
  { selects = false, shared = new Set() }: { selects?: boolean; shared?: ReadonlySet<Memory> } = {},
): Work<Routine> {
  let result = routine;
  for (
    let size = sizeOf(routine), before = Infinity;
    isWorthMore(before, size);
    before = size, size = sizeOf(result)
  ) {
    const flattened = flattenControl(result, selects);
    yield;
    result = removeDeadCode(flattened, shared);
    yield;
  }
  return result;
}
