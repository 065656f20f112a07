import type { Bail } from '@samedice/compiler';
import type { FunctionBuilder, Target } from '../assembler/function-builder.ts';
import { i64 } from '../assembler/instructions.ts';
import { type Actions, holdsAnywhere } from './control-flow.ts';
import type { Operands } from './operands.ts';

/** `lost` says that a thread which helped with a `parallel` has died. */
export const STATUS = { done: 0, overflow: 1, fault: 2, miss: 3, room: 4, overlap: 5, lost: 6 } as const;
export const BAILS: readonly Bail[] = ['overflow', 'fault', 'miss', 'room', 'overlap'];

type Bails = Record<Bail, Target>;

/** Each bail has a block, after which the function returns its status. `emit` must end with a return. */
export function withBails(f: FunctionBuilder, emit: (bails: Bails) => void): void {
  function within(bails: Partial<Bails>, [bail, ...others]: readonly Bail[]): void {
    if (!bail) {
      emit(bails as Bails);
      return;
    }
    f.block((target) => within({ ...bails, [bail]: target }, others));
    f.return(STATUS[bail]);
  }
  within({}, BAILS);
}

/** Emits checks and counts steps, from here on, and leaves the other instructions to `simple`. */
export function checkedActions(
  operands: Operands,
  bails: Bails,
  stepLimit: number,
  simple: Actions['simple'],
): Omit<Actions, 'repeat'> {
  const { f } = operands;
  const stepsLeft = f.let(i64.const(Math.min(stepLimit, Number.MAX_SAFE_INTEGER)));
  return {
    simple: (instruction, active) =>
      instruction.kind === 'check'
        ? f.branchIf(holdsAnywhere(operands, instruction.args[0], false, active), bails[instruction.bail])
        : simple(instruction, active),
    failIf: (condition) => f.branchIf(condition, bails.fault),
    countStep() {
      f.set(stepsLeft, i64.sub(stepsLeft, i64.const(1)));
      f.branchIf(i64.lt_s(stepsLeft, i64.const(0)), bails.fault);
    },
  };
}
