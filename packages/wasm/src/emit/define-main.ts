import { type Bail, elementsOf, type Kernel, type Memory, type Simple, type Value } from '@samedice/compiler';
import { toExpression } from '../assembler/expression.ts';
import type { Callee, Local, Target } from '../assembler/function-builder.ts';
import { i32, i32x4, i64 } from '../assembler/instructions.ts';
import { LANE_COUNT } from '../assembler/lanes.ts';
import type { ModuleBuilder } from '../assembler/module-builder.ts';
import type { Tapes } from '../streams/define-tapes.ts';
import type { Replications } from '../streams/replications.ts';
import { type Active, emitRoutine, holdsAnywhere } from './control-flow.ts';
import { type Divergence, ONE_LANE } from './divergence.ts';
import { Draws } from './draws.ts';
import { Operands } from './operands.ts';
import { elementBytes, type Place, read, write } from './places.ts';
import { emitPure, scaleIndex } from './pure.ts';

export const STATUS = { done: 0, overflow: 1, fault: 2, miss: 3, room: 4 } as const;
export const BAILS: readonly Bail[] = ['overflow', 'fault', 'miss', 'room'];

const CACHE_LINE = 64;

export interface MainOptions {
  /** `ONE_LANE` makes the function run just the lane that it is given. */
  readonly divergence: Divergence;
  readonly tapes: Tapes;
  readonly replications: Replications;
  readonly stepLimit: number;
  readonly room: number;
  /** From one column's outputs to the next's. */
  readonly columnBytes: number;
}

function memoryPlace(operands: Operands, memory: Memory, room: number, index: Value, active: Active): Place {
  const size = elementsOf(memory, room);
  const { module } = operands.f;
  const isRow = operands.divergence.varying.has(memory);
  const stride = elementBytes(memory.type) * (isRow ? LANE_COUNT : 1);
  // The room is a power of two, so with no gaps all the fields of an object would compete for one set of the cache.
  const gap = memory.perRoom ? CACHE_LINE : 0;
  const offset = module.once(memory, () => module.reserve(Math.max(size, 1) * stride + gap));
  return {
    type: memory.type,
    address: scaleIndex(operands, index, size, stride, active),
    offset,
    isRow,
  };
}

/**
 * Defines (policy, outputs, lane), which runs one policy for the current group and returns a `STATUS`.
 * `outputs` is the address of the group's first output in column 0.
 */
export function defineMain(module: ModuleBuilder, kernel: Kernel, options: MainOptions): Callee {
  const { divergence, tapes, replications, stepLimit, room, columnBytes } = options;
  return module.define('main', ['i32', 'i32', 'i32'], ['i32'], (f, policy, outputs, givenLane) => {
    const lane: Local | undefined = divergence === ONE_LANE ? givenLane : undefined;
    const operands = new Operands(f, kernel.main, divergence);
    const draws = new Draws(operands, kernel.sources, tapes, lane);
    const stepsLeft = f.let(i64.const(Math.min(stepLimit, Number.MAX_SAFE_INTEGER)));

    function put(place: Place, value: Value, { mask }: Active): void {
      write(f, place, place.isRow ? operands.lanes(value) : [operands.scalar(value)], mask);
    }

    function outputPlace(column: Value, active: Active): Place {
      const scaled = scaleIndex(operands, column, kernel.columnCount, columnBytes, active);
      const start = lane ? i32.add(outputs, i32.mul(lane, 8)) : outputs;
      const address = operands.varies(column)
        ? i32x4.add(scaled, i32x4.splat(start))
        : i32.add(scaled, start);
      return { type: 'f64', address: f.let(address), offset: 0, isRow: !lane };
    }

    function emitSimple(instruction: Simple, active: Active, bails: Record<Bail, Target>): void {
      const [first, second] = instruction.args;
      switch (instruction.kind) {
        case 'policy':
          operands.define(instruction.result, [policy]);
          break;
        case 'room':
          operands.define(instruction.result, [toExpression(room)]);
          break;
        case 'replication': {
          const address = lane ? i32.mul(lane, 4) : 0;
          const offset = replications[instruction.word];
          operands.define(instruction.result, read({ type: 'i32', address, offset, isRow: !lane }));
          break;
        }
        case 'load':
          operands.define(
            instruction.result,
            read(memoryPlace(operands, instruction.memory, room, first, active)),
          );
          break;
        case 'store':
          put(memoryPlace(operands, instruction.memory, room, first, active), second, active);
          break;
        case 'output':
          put(outputPlace(first, active), second, active);
          break;
        case 'draw':
          draws.draw(instruction, active);
          break;
        case 'check':
          f.branchIf(holdsAnywhere(operands, first, false, active), bails[instruction.bail]);
          break;
        default:
          emitPure(operands, instruction);
      }
    }

    /** Each bail has a block, after which the function returns its status. */
    function emitWithin(bails: Record<Bail, Target>, [bail, ...others]: readonly Bail[]): void {
      if (bail) {
        f.block((target) => emitWithin({ ...bails, [bail]: target }, others));
        f.return(STATUS[bail]);
        return;
      }
      emitRoutine(operands, kernel.main, {
        simple: (instruction, active) => emitSimple(instruction, active, bails),
        failIf: (condition) => f.branchIf(condition, bails.fault),
        repeat: (loop, turn) => draws.repeat(loop, turn),
        countStep() {
          f.set(stepsLeft, i64.sub(stepsLeft, i64.const(1)));
          f.branchIf(i64.lt_s(stepsLeft, i64.const(0)), bails.fault);
        },
      });
      draws.finish();
      f.return(STATUS.done);
    }
    emitWithin({} as Record<Bail, Target>, BAILS);
  });
}
