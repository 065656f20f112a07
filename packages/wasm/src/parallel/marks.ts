// Finds iterations that touch each other's elements. Each access leaves a mark, at the element's own address plus a
// constant, and the marks are scanned and cleared once all iterations have ended. No thread waits for another to mark.

import type { Expression, Input } from '../assembler/expression.ts';
import type { FunctionBuilder, Local } from '../assembler/function-builder.ts';
import { i32, i32x4, select, v128 } from '../assembler/instructions.ts';
import { acrossLanes, range, VECTOR_BYTES } from '../assembler/lanes.ts';
import type { LaneAddresses } from './strides.ts';

export interface Touch {
  /** For each lane, the element's offset within its memory, in bytes. */
  readonly lanes: LaneAddresses;
  /** Of the memory's first set of marks, and from each set to the next. */
  readonly marksAt: number;
  readonly setBytes: number;
  /** Undefined if an earlier access of this iteration has marked the element. */
  readonly kind: 'claim' | 'read' | undefined;
  readonly isStore: boolean;
  /** All ones in the lanes that are on and are no mere copy of another. */
  readonly counted: Input;
}

export interface Marker {
  touch(touch: Touch): void;
  /** What the scans must take back to 0 if all is well. */
  balance(): Input;
}

export interface Marks {
  /** How many sets of marks a memory needs. */
  readonly sets: number;
  /** `index` holds each lane's iteration whenever `touch` is called. */
  marker(f: FunctionBuilder, index: Local, worker: Local): Marker;
  /** Scans and clears the marks in a range of bytes. Gives whether it found an overlap, and what to add to the balance. */
  scan(f: FunctionBuilder, from: Input, to: Input, setBytes: number): [found: Expression, balance: Input];
}

const CLAIMED_BYTE = 1;

/**
 * One byte says that an element was read, and another that it was claimed by an iteration that may write it. There is an
 * overlap if both are set, or if there were more claims than elements claimed.
 */
export const QUICK_MARKS: Marks = {
  sets: 1,
  marker(f) {
    const claims = f.let(f.ints(0));
    return {
      touch({ lanes, marksAt, kind, counted }) {
        if (!kind) return;
        for (const [address, offset] of lanes)
          f.storeByte(address, offset + marksAt + (kind === 'claim' ? CLAIMED_BYTE : 0), 1);
        if (kind === 'claim') f.set(claims, i32x4.sub(claims, counted));
      },
      balance: () => acrossLanes(f, i32x4.add, claims),
    };
  },
  scan(f, from, to) {
    const [both, claimed] = [f.let(f.ints(0)), f.let(f.ints(0))];
    f.for(from, to, VECTOR_BYTES, (at) => {
      const marks = f.let(v128.load(at));
      const claim = f.let(i32x4.shr_u(marks, 8 * CLAIMED_BYTE));
      f.set(both, v128.or(both, v128.and(marks, claim)));
      f.set(claimed, i32x4.sub(claimed, claim));
      f.store(at, 0, f.ints(0));
    });
    return [acrossLanes(f, v128.or, both), acrossLanes(f, i32x4.add, claimed)];
  },
};

const WRITTEN = 1;
const SHARED = 2;

/** Each thread has a word for each element: 4 × (1 + the latest iteration to touch it), and the two flags. */
export function exactMarks(threads: number): Marks {
  return {
    sets: threads,
    marker: (f, index, worker) => ({
      touch({ lanes, marksAt, setBytes, kind, isStore }) {
        if (!kind && !isStore) return;
        for (const [lane, [address, offset]] of lanes.entries()) {
          const at = f.let(i32.add(i32.add(address, offset), i32.mul(worker, setBytes)));
          const own = f.let(i32.shl(i32.add(i32x4.extract_lane(lane, index), 1), 2));
          const old = f.let(i32.load(at, marksAt));
          const isOthers = i32.and(i32.ne(old, 0), i32.ne(i32.and(old, -4), own));
          const flags = i32.or(i32.and(old, WRITTEN | SHARED), select(isOthers, SHARED, 0));
          f.store(at, marksAt, i32.or(i32.or(own, flags), isStore ? WRITTEN : 0));
        }
      },
      balance: () => 0,
    }),
    scan(f, from, to, setBytes) {
      const found = f.let(f.ints(0));
      f.for(from, to, VECTOR_BYTES, (at) => {
        const [all, twice] = [f.let(f.ints(0)), f.let(f.ints(0))];
        for (const set of range(threads)) {
          const marks = f.let(v128.load(at, set * setBytes));
          f.set(twice, v128.or(twice, i32x4.min_u(i32x4.min_u(all, marks), f.ints(1))));
          f.set(all, v128.or(all, marks));
          f.store(at, set * setBytes, f.ints(0));
        }
        const isShared = v128.or(twice, i32x4.shr_u(all, 1));
        f.set(found, v128.or(found, v128.and(v128.and(isShared, all), f.ints(WRITTEN))));
      });
      return [acrossLanes(f, v128.or, found), 0];
    },
  };
}
