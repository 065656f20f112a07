import { elementsOf, type Kernel } from '@samedice/compiler';
import { elementBytes } from './emit/places.ts';

/** Memory that is never touched costs nothing, so most models need no second build. */
export const FIRST_ROOM: number = 2 ** 14;
/** For one replication. One that needs more is left to js. */
const MOST_BYTES = 2 ** 30;
/** With more, a kernel runs one replication at a time. */
const MOST_BYTES_ON_LANES = 2 ** 27;

function bytesOf({ memories }: Kernel, room: number): number {
  return memories.reduce((sum, memory) => sum + elementsOf(memory, room) * elementBytes(memory.type), 0);
}

export function mostRoomOf(kernel: Kernel): number {
  const fixed = bytesOf(kernel, 0);
  return Math.floor((MOST_BYTES - fixed) / (bytesOf(kernel, 1) - fixed));
}

export function fitsOnLanes(kernel: Kernel, room: number): boolean {
  return bytesOf(kernel, room) - bytesOf(kernel, 0) <= MOST_BYTES_ON_LANES;
}
