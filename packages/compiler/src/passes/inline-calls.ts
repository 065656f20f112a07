import { Rewriter } from '../ir/rewriter.ts';
import type { Callee, Routine, Simple, Value } from '../ir/types.ts';

/** The routine to copy in place of a call with these arguments, or undefined to keep the call. */
export type Choice = (callee: Callee, args: readonly Value[]) => Routine | undefined;

export const specialised: Choice = ({ routine, specialise }, args) =>
  specialise && args.some(({ constant }) => constant !== undefined)
    ? specialise(args.map(({ constant }) => constant))
    : routine;

class Inliner extends Rewriter {
  private readonly choose: Choice;

  constructor(choose: Choice) {
    super();
    this.choose = choose;
  }

  protected override copy(instruction: Simple, args: Value[]): Value | undefined {
    const routine = instruction.kind === 'call' ? this.choose(instruction.callee, args) : undefined;
    if (!routine) return super.copy(instruction, args);
    for (const [at, param] of routine.params.entries()) this.bind(param, args[at]);
    this.block({ kind: 'block', label: routine.exit, body: routine.body });
    return routine.exit.params[0] && this.value(routine.exit.params[0]);
  }
}

/** Pass: draft → draft, with a copy of the callee in place of each chosen call. None of those may be recursive. */
export function inlineCalls(routine: Routine, choose: Choice = specialised): Routine {
  return new Inliner(choose).routine(routine);
}
