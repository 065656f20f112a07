import type { Kernel, Simple, Value } from '@samedice/compiler';
import { toExpression } from '../assembler/expression.ts';
import type { Callee, Local } from '../assembler/function-builder.ts';
import { f64, i32, i32x4 } from '../assembler/instructions.ts';
import type { ModuleBuilder } from '../assembler/module-builder.ts';
import type { Regions } from '../parallel/define-regions.ts';
import type { Tapes } from '../streams/define-tapes.ts';
import type { Replications } from '../streams/replications.ts';
import { checkedActions, STATUS, withBails } from './bails.ts';
import { type Active, emitRoutine } from './control-flow.ts';
import { type Divergence, ONE_LANE } from './divergence.ts';
import { Draws } from './draws.ts';
import { memoryPlace } from './memories.ts';
import { Operands } from './operands.ts';
import { type Place, read, write } from './places.ts';
import { emitPure, scaleIndex } from './pure.ts';

export interface MainOptions {
  /** `ONE_LANE` makes the function run just the lane that it is given. */
  readonly divergence: Divergence;
  readonly tapes: Tapes;
  readonly replications: Replications;
  readonly stepLimit: number;
  readonly room: number;
  /** From one column's outputs to the next's. */
  readonly columnBytes: number;
  readonly regions?: Regions;
}

/**
 * Defines (policy, outputs, lane), which runs one policy for the current group and returns a `STATUS`.
 * `outputs` is the address of the group's first output in column 0.
 */
export function defineMain(module: ModuleBuilder, kernel: Kernel, options: MainOptions): Callee {
  const { divergence, tapes, replications, stepLimit, room, columnBytes, regions } = options;
  return module.define('main', ['i32', 'i32', 'i32'], ['i32'], (f, policy, outputs, givenLane) => {
    const lane: Local | undefined = divergence === ONE_LANE ? givenLane : undefined;
    const operands = new Operands(f, kernel.main, divergence);
    const draws = new Draws(operands, kernel.sources, tapes, lane);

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

    function emitSimple(instruction: Simple, active: Active): void {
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
        case 'parallel': {
          const status = (regions as Regions).run(f, instruction.region, operands.scalar(first));
          f.if(status, () => f.return(status));
          break;
        }
        case 'sum':
          operands.define(instruction.result, [f64.load((regions as Regions).sumAt)]);
          break;
        default:
          emitPure(operands, instruction);
      }
    }

    withBails(f, (bails) => {
      emitRoutine(operands, kernel.main, {
        ...checkedActions(operands, bails, stepLimit, emitSimple),
        repeat: (loop, turn) => draws.repeat(loop, turn),
      });
      draws.finish();
      f.return(STATUS.done);
    });
  });
}
