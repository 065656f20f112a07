import type { Label } from '../ir/types.ts';
import { f64, newLabel } from '../ir/values.ts';
import { ONLY } from '../ir/words.ts';
import { Loop } from '../memory/ledger.ts';
import { toNumber } from '../values/convert.ts';
import { boundsOf, known, numberTerm, type Term } from '../values/terms.ts';
import type { Context } from './context.ts';

/** Loops no longer than this are written out, so that small arrays can live in registers. */
const LONGEST_UNROLLED = 8;
/** Unless one turn has more constructs than this. */
const LARGEST_UNROLLED = 60;

/** Lowers a loop that runs `turn` until that jumps to `exit`. A counted one counts towards the step limit. */
export function repeat(cx: Context, counted: boolean, turn: (exit: Label, loop: Loop) => void): void {
  const { build, ledger } = cx;
  const head = newLabel();
  cx.block((exit) => {
    const loop = new Loop(ledger.loop);
    loop.held = build.held;
    loop.runsModel = counted;
    ledger.loops.push(loop);
    ledger.loop = loop;
    try {
      build.within(loop.body, () => {
        turn(exit, loop);
        build.jump(head);
      });
    } finally {
      ledger.loop = loop.outer;
    }
    build.end({ kind: 'loop', label: head, args: [], body: loop.body, counted });
  });
}

/** Lowers `visit` for each whole number from 0 up to `length`. */
export function forEachIndex(cx: Context, length: Term, visit: (index: Term) => void): void {
  const { build, code } = cx;
  const end = toNumber(cx, length);
  let first = 0;
  if (end.constant !== undefined && end.constant <= LONGEST_UNROLLED) {
    for (let isSmall = true; isSmall && first < end.constant; first++) {
      const before = cx.constructs;
      visit(known(first));
      isSmall = cx.constructs - before <= LARGEST_UNROLLED || first + 2 === end.constant;
    }
    if (first >= end.constant) return;
  }
  const counter = { type: 'f64', size: 1 } as const;
  build.store(counter, ONLY, f64(first));
  repeat(cx, false, (exit, loop) => {
    loop.trips = boundsOf(length)?.[1] ?? Infinity;
    const index = code.get(counter);
    build.jumpIf(code.op('le', end, index), exit);
    visit(numberTerm(index));
    code.set(counter, code.op('add', index, f64(1)));
  });
}
