import {
  elementsOf,
  type Memory,
  type Region,
  type Routine,
  type Simple,
  type Value,
} from '@samedice/compiler';
import type { Callee, Local } from '../assembler/function-builder.ts';
import { f64, f64x2, i32, i32x4, v128 } from '../assembler/instructions.ts';
import { blend, interleave, LANE_COUNT, laneNumbers } from '../assembler/lanes.ts';
import type { ModuleBuilder } from '../assembler/module-builder.ts';
import { checkedActions, STATUS, withBails } from '../emit/bails.ts';
import { type Active, emitRoutine } from '../emit/control-flow.ts';
import { findDivergence } from '../emit/divergence.ts';
import { CACHE_LINE, memoryPlace } from '../emit/memories.ts';
import { Operands } from '../emit/operands.ts';
import { elementBytes, type Place, read, write } from '../emit/places.ts';
import { emitPure, scaleIndex } from '../emit/pure.ts';
import { inSegments } from '../emit/segments.ts';
import type { Marks } from './marks.ts';
import { MOST_STAGED_VALUES, staged } from './staging.ts';
import { bySpacing, guessSteps, type LaneAddresses, readEvenly } from './strides.ts';

type Access = Extract<Simple, { memory: Memory }>;

/** The most iterations that a thread takes at once. */
export const LARGEST_CHUNK = 4096;

/** Of one staged value, for all the fours of a chunk. */
const STAGED_BYTES = (4 * LARGEST_CHUNK) / LANE_COUNT + CACHE_LINE;
const SUMS_BYTES = (8 * LARGEST_CHUNK) / LANE_COUNT;

/** Each thread has a desk of its own in memory. These are offsets in it. */
export const DESK: Readonly<Record<'pin' | 'balance' | 'sums' | 'staged' | 'own', number>> = {
  pin: 0,
  balance: 16,
  sums: CACHE_LINE,
  staged: CACHE_LINE + SUMS_BYTES,
  own: CACHE_LINE + SUMS_BYTES + MOST_STAGED_VALUES * STAGED_BYTES,
};

/** A memory that iterations write. After its elements come spare ones, to which each thread sends its lanes that are off. */
export interface Written {
  readonly elementsAt: number;
  readonly marksAt: number;
  /** Of the elements alone, in whole cache lines; and with the spare ones. */
  readonly bytes: number;
  readonly setBytes: number;
}

export interface Setting {
  readonly room: number;
  readonly stepLimit: number;
  readonly marks: Marks;
  readonly written: ReadonlyMap<Memory, Written>;
}

export function ownBytes(memory: Memory, room: number): number {
  return Math.max(1, elementsOf(memory, room)) * elementBytes(memory.type) * LANE_COUNT;
}

/** Defines (first, end, desk), which leaves on the desk the results of a stage for each four of those iterations. */
function defineStage(module: ModuleBuilder, stage: Routine, room: number): Callee {
  return module.define('stage', ['i32', 'i32', 'i32'], [], (f, first, end, desk) => {
    f.pinsAt = desk;
    const operands = new Operands(f, stage, findDivergence(stage));
    f.for(first, end, LANE_COUNT * LANE_COUNT, (at) => {
      operands.define(stage.params[0], [i32x4.add(i32x4.splat(i32.shr_u(at, 2)), laneNumbers(f))]);
      emitRoutine(operands, stage, {
        simple: (node, active) =>
          node.kind === 'load'
            ? operands.define(
                node.result,
                read(memoryPlace(operands, node.memory, room, node.args[0], active)),
              )
            : emitPure(operands, node),
        failIf() {},
        countStep() {},
        repeat() {},
      });
      for (const [place, value] of stage.exit.params.entries())
        f.store(
          i32.add(desk, i32.sub(at, first)),
          DESK.staged + place * STAGED_BYTES,
          operands.lanes(value)[0],
        );
    });
  });
}

/**
 * Defines (first, end, worker, desk), which runs those iterations four at a time and returns a `STATUS`. It leaves on the
 * desk the sum of each four, and its marker's balance. Past the end, lanes repeat the last iteration, which changes nothing.
 */
export function defineIterations(
  module: ModuleBuilder,
  region: Region,
  { room, stepLimit, marks, written }: Setting,
): Callee {
  const { stage, rest } = staged(
    region.routine,
    (load) =>
      'memory' in load &&
      load.args[0].constant !== undefined &&
      !region.written.has(load.memory) &&
      !region.own.has(load.memory),
  );
  const staging = stage && defineStage(module, stage, room);
  const routine = inSegments(rest);
  const [index, quad, ...stagedValues] = routine.params;
  const divergence = findDivergence(routine, [index], region.written);
  const stepOf = guessSteps(routine, divergence);
  const ownAt = new Map<Memory, number>();
  let top: number = DESK.own;
  for (const memory of region.own) {
    ownAt.set(memory, top);
    top += ownBytes(memory, room);
  }

  return module.define('iterations', ['i32', 'i32', 'i32', 'i32'], ['i32'], (f, first, end, worker, desk) => {
    f.pinsAt = desk;
    if (staging) f.call(staging, first, end, desk);
    const operands = new Operands(f, routine, divergence);
    const [indices, isReal] = [f.local('v128'), f.local('v128')];
    const marker = marks.marker(f, indices, worker);
    const last = f.let(i32x4.splat(i32.sub(end, 1)));
    const spare = f.let(i32x4.splat(i32.mul(worker, CACHE_LINE)));

    /** An access to a memory of `main`, at which each lane may have another index. */
    function emitCommon(access: Access, { mask }: Active): void {
      const { memory, args } = access;
      const { type } = memory;
      const marked = region.written.has(memory) ? written.get(memory) : undefined;
      let place: Place;
      if (marked) {
        const offsets = i32x4.shl(operands.lanes(args[0])[0], Math.log2(elementBytes(type)));
        const address = f.let(
          mask ? blend(mask.words, offsets, i32x4.add(spare, f.ints(marked.bytes))) : offsets,
        );
        place = { type, address, offset: marked.elementsAt, isRow: false };
      } else place = memoryPlace(operands, memory, room, args[0], { mask });
      const slots =
        access.kind === 'load' && operands.varies(access.result)
          ? operands.allocate(access.result)
          : undefined;
      const emit =
        (isEven: boolean) =>
        (lanes: LaneAddresses): void => {
          const counted = mask ? v128.and(mask.words, isReal) : isReal;
          if (marked)
            marker.touch({
              ...marked,
              lanes,
              counted,
              kind: region.touches.get(access),
              isStore: access.kind === 'store',
            });
          if (slots) f.setAll(slots, isEven ? readEvenly(place, lanes) : read(place));
          if (access.kind === 'load') return;
          const value = operands.lanes(args[1]);
          if (isEven && lanes[1][1] === elementBytes(type))
            write(f, { ...place, address: lanes[0][0], isRow: true }, value);
          else
            for (const [lane, [address, offset]] of lanes.entries())
              f.store(
                address,
                place.offset + offset,
                type === 'f64'
                  ? f64x2.extract_lane(lane % 2, value[lane >> 1])
                  : i32x4.extract_lane(lane, value[0]),
              );
        };
      bySpacing(f, place.address as Local, stepOf(args[0]) * elementBytes(type), emit(true), emit(false));
      if (slots) operands.bind(access.result as Value, slots);
    }

    function ownPlace({ memory, args }: Access, active: Active): Place {
      const isRow = divergence.varying.has(memory);
      const stride = elementBytes(memory.type) * (isRow ? LANE_COUNT : 1);
      const scaled = scaleIndex(operands, args[0], elementsOf(memory, room), stride, active);
      const address: Local = f.let(
        operands.varies(args[0]) ? i32x4.add(scaled, i32x4.splat(desk)) : i32.add(scaled, desk),
      );
      return { type: memory.type, address, offset: ownAt.get(memory) as number, isRow };
    }

    function emitSimple(instruction: Simple, active: Active): void {
      if (instruction.kind !== 'load' && instruction.kind !== 'store') {
        emitPure(operands, instruction);
        return;
      }
      const { memory, args } = instruction;
      const isOwn = ownAt.has(memory);
      if (!isOwn && (region.written.has(memory) || operands.varies(args[0]))) {
        emitCommon(instruction, active);
        if (instruction.kind === 'store' || operands.varies(args[0])) return;
      }
      const place = isOwn
        ? ownPlace(instruction, active)
        : memoryPlace(operands, memory, room, args[0], active);
      if (instruction.kind === 'load') operands.define(instruction.result, read(place));
      else write(f, place, place.isRow ? operands.lanes(args[1]) : [operands.scalar(args[1])], active.mask);
    }

    withBails(f, (bails) => {
      f.for(first, end, LANE_COUNT, (at) => {
        const wanted = f.let(i32x4.add(i32x4.splat(at), laneNumbers(f)));
        f.setAll([indices, isReal], [i32x4.min_s(wanted, last), i32x4.le_s(wanted, last)]);
        operands.bind(index, [indices]);
        operands.define(quad, [i32.shr_u(at, 2)]);
        const offset = f.let(i32.sub(at, first));
        for (const [place, value] of stagedValues.entries())
          operands.define(value, [i32.load(i32.add(desk, offset), DESK.staged + place * STAGED_BYTES)]);
        emitRoutine(operands, routine, {
          ...checkedActions(operands, bails, stepLimit, emitSimple),
          repeat: (_, turn) => f.loop(turn),
        });
        const [result] = routine.exit.params;
        if (!result) return;
        const [low, high] = interleave(isReal, isReal).map((mask, half) =>
          f.let(v128.and(mask, operands.lanes(result)[half])),
        );
        const pairs = f.let(
          f64x2.add(i32x4.shuffle(low, high, [0, 1, 4, 5]), i32x4.shuffle(low, high, [2, 3, 6, 7])),
        );
        const sum = f64.add(f64x2.extract_lane(0, pairs), f64x2.extract_lane(1, pairs));
        f.store(i32.add(desk, i32.shl(offset, 1)), DESK.sums, sum);
      });
      f.store(desk, DESK.balance, marker.balance());
      f.return(STATUS.done);
    });
  });
}
