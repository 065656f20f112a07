import { elementsOf, type Memory, type Value } from '@samedice/compiler';
import { LANE_COUNT } from '../assembler/lanes.ts';
import type { ModuleBuilder } from '../assembler/module-builder.ts';
import type { Active } from './control-flow.ts';
import type { Divergence } from './divergence.ts';
import type { Operands } from './operands.ts';
import { elementBytes, type Place } from './places.ts';
import { scaleIndex } from './pure.ts';

export const CACHE_LINE = 64;
const PAGE = 4096;

function strideOf(memory: Memory, { varying }: Divergence): number {
  return elementBytes(memory.type) * (varying.has(memory) ? LANE_COUNT : 1);
}

/** The bytes that one of a kernel's memories takes. It is placed when it is first asked for. */
export function extentOf(
  module: ModuleBuilder,
  memory: Memory,
  divergence: Divergence,
  room: number = 0,
): [start: number, end: number] {
  const bytes = Math.max(elementsOf(memory, room), 1) * strideOf(memory, divergence);
  // The room is a power of two, so with no gaps all the fields of an object would compete for one set of the cache.
  const start = module.once(memory, () =>
    module.reserve(bytes + (memory.perRoom || bytes % PAGE === 0 ? CACHE_LINE : 0)),
  );
  return [start, start + bytes];
}

/** An element of one of a kernel's memories. */
export function memoryPlace(
  operands: Operands,
  memory: Memory,
  room: number,
  index: Value,
  active: Active,
): Place {
  const { divergence, f } = operands;
  const [offset] = extentOf(f.module, memory, divergence, room);
  const address = scaleIndex(operands, index, elementsOf(memory, room), strideOf(memory, divergence), active);
  return { type: memory.type, address, offset, isRow: divergence.varying.has(memory) };
}
