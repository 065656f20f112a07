import { Rewriter } from '../ir/rewriter.ts';
import type { Body, Loop, Routine } from '../ir/types.ts';
import { hasNode } from '../ir/walk.ts';

/** The most instructions of all the turns together. */
const LARGEST = 200;

interface Plain {
  readonly turns: number;
  readonly turn: Body;
  readonly after: Body;
}

/** For `for (let i = a; i < b; i++)` with constant ends, whose turns only compute. */
function asPlain({ label, args, body: { instructions, ending }, counted }: Loop): Plain | undefined {
  if (counted || ending.kind !== 'branch' || instructions.length !== 1) return undefined;
  const { condition, yes: turn, no: after } = ending;
  const [counter, limit] = condition.definition?.operator === 'lt' ? condition.definition.args : [];
  const at = label.params.indexOf(counter);
  if (at < 0 || turn.ending.kind !== 'jump' || turn.ending.label !== label) return undefined;
  const step = turn.ending.args[at].definition;
  const turns = (limit.constant ?? Number.NaN) - (args[at].constant ?? Number.NaN);
  const isPlain =
    counter.type === 'i32' &&
    step?.operator === 'add' &&
    step.args[0] === counter &&
    step.args[1].constant === 1 &&
    turn.instructions.every(({ kind }) => kind === 'compute') &&
    !hasNode(after, (node) => node.kind === 'jump' && node.label === label);
  return isPlain && turns > 0 && turns * turn.instructions.length <= LARGEST
    ? { turns, turn, after }
    : undefined;
}

class Unroller extends Rewriter {
  protected override loop(loop: Loop): void {
    const plain = asPlain(loop);
    if (!plain) {
      super.loop(loop);
      return;
    }
    const { turns, turn, after } = plain;
    for (
      let done = 0, { args } = loop;
      done <= turns;
      done++, args = (turn.ending as Pick<Loop, 'args'>).args
    ) {
      const values = args.map((arg) => this.value(arg));
      for (const [at, param] of loop.label.params.entries()) this.bind(param, values[at]);
      for (const instruction of [...loop.body.instructions, ...(done < turns ? turn.instructions : [])])
        this.instruction(instruction);
    }
    this.body(after);
  }
}

/** Pass: kernel form → kernel form, with the library's short loops of arithmetic written out, such as the rounds of Philox. */
export function unrollLoops(routine: Routine): Routine {
  return hasNode(routine.body, (node) => node.kind === 'loop' && asPlain(node) !== undefined)
    ? new Unroller().routine(routine)
    : routine;
}
