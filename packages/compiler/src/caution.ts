// A first kernel is built on hopes that mostly come true. One that bails is built again with more caution.

import type { Misses, Optimisations } from './api.ts';
import type { Bail, Extent } from './ir/types.ts';

export const LEAST_ROOM = 16;
export const MOST_ROOM: number = 2 ** 22;
const ROOM_GROWTH = 8;
/** A model that needs more room than this may be making garbage where the first kernel does not collect it. */
const ROOM_FOR_GARBAGE = 2 ** 14;
const NEXT_MISSES: Partial<Record<Misses, Misses>> = { none: 'reads', reads: 'all' };

export interface Caution {
  readonly optimisations: Pick<Optimisations, 'speculate' | 'misses' | 'collectsOften' | 'quickMarks'>;
  /** How many objects of each shape the kernel has memory for. It needs no new kernel. */
  readonly room: number;
}

export function firstCaution(
  room: number,
  {
    speculate = true,
    misses = 'none',
    collectsOften = false,
    quickMarks = true,
  }: Partial<Optimisations> = {},
): Caution {
  return { optimisations: { speculate, misses, collectsOften, quickMarks }, room };
}

/** What to try after some bails. Undefined if nothing more can be done about them. */
export function moreCautious(
  { optimisations: was, room }: Caution,
  bails: readonly Bail[],
  mostRoom: number,
): Caution | undefined {
  const isShort = bails.includes('room');
  const next = {
    optimisations: {
      speculate: was.speculate && !bails.includes('overflow'),
      misses: (bails.includes('miss') && NEXT_MISSES[was.misses]) || was.misses,
      collectsOften: was.collectsOften || (isShort && room >= Math.min(ROOM_FOR_GARBAGE, mostRoom)),
      quickMarks: was.quickMarks && !bails.includes('overlap'),
    },
    room: isShort ? Math.max(room, Math.min(room * ROOM_GROWTH, mostRoom, MOST_ROOM)) : room,
  };
  return JSON.stringify(next) === JSON.stringify({ optimisations: was, room }) ? undefined : next;
}

export function elementsOf({ size, perRoom = 0 }: Extent, room: number): number {
  return size + perRoom * room;
}
