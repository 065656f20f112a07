import { portable } from '@samedice/rng/portable';

/**
 * A binary heap of slots, ordered by time, priority and ticket. An event keeps one slot while it is pending,
 * so sifting moves two integers, and cancelling needs no search.
 */
export interface EventHeap {
  length: number;
  /** By place: the heap in the first `length` places, and then the free slots. */
  readonly slots: Int32Array;
  /** By slot. */
  readonly places: Int32Array;
  readonly times: Float64Array;
  readonly priorities: Float64Array;
  /** By slot; 0 in a free one. */
  readonly tickets: Float64Array;
}

function precedes(heap: EventHeap, slot: number, other: number): boolean {
  const time = heap.times[slot];
  const otherTime = heap.times[other];
  // Ties are rare, so asking first leaves the processor a branch that it can predict.
  if (time !== otherTime) return time < otherTime;
  const priority = heap.priorities[slot];
  const otherPriority = heap.priorities[other];
  return priority === otherPriority ? heap.tickets[slot] < heap.tickets[other] : priority < otherPriority;
}

function put(heap: EventHeap, slot: number, place: number): void {
  heap.slots[place] = slot;
  heap.places[slot] = place;
}

/** Puts `slot` in the vacant place `start`, or as far above it as it belongs. */
export const rise = /* @__PURE__ */ portable(
  (heap: EventHeap, slot: number, start: number): void => {
    let place = start;
    while (place > 0) {
      const parent = (place - 1) >> 1;
      const above = heap.slots[parent];
      if (!precedes(heap, slot, above)) break;
      put(heap, above, place);
      place = parent;
    }
    put(heap, slot, place);
  },
  () => ({ precedes, put }),
);

/** Frees a pending slot. Its place sinks to a leaf, from where the heap's last slot rises. */
export const release = /* @__PURE__ */ portable(
  (heap: EventHeap, slot: number): void => {
    const end = --heap.length;
    let place = heap.places[slot];
    for (let child = 2 * place + 1; child < end; child = 2 * place + 1) {
      if (child + 1 < end && precedes(heap, heap.slots[child + 1], heap.slots[child])) child++;
      put(heap, heap.slots[child], place);
      place = child;
    }
    if (place < end) rise(heap, heap.slots[end], place);
    heap.slots[end] = slot;
    heap.tickets[slot] = 0;
  },
  () => ({ precedes, put, rise }),
);
