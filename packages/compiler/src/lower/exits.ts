// `break`, `continue`, `return` and `throw` are all jumps. Each runs the finalizers that it passes.

import { UNREACHABLE } from '../ir/builder.ts';
import type { Label } from '../ir/types.ts';
import { merge } from '../values/merge.ts';
import type { Term } from '../values/terms.ts';
import type { Context } from './context.ts';
import { throwsToCaller } from './procedures.ts';

export type Exit =
  | {
      readonly kind: 'target';
      readonly names: readonly string[];
      /** Whether a `break` with no label means this one. */
      readonly implicit: boolean;
      readonly label: Label;
      readonly jump: 'break' | 'continue';
    }
  | { readonly kind: 'return' | 'catch'; readonly give: (term: Term) => void }
  | { readonly kind: 'finally'; readonly finalize: (isThrowing: boolean) => void };

export function within<T>(cx: Context, exit: Exit, lower: () => T): T {
  const { exits } = cx;
  cx.exits = [...exits, exit];
  try {
    return lower();
  } finally {
    cx.exits = exits;
  }
}

/** Runs the finalizers inside the exit at `depth`, and then `arrive`. */
export function leave(cx: Context, depth: number, arrive: () => void, isThrowing: boolean = false): void {
  const { exits } = cx;
  try {
    for (let at = exits.length - 1; at > depth; at--) {
      const exit = exits[at];
      cx.exits = exits.slice(0, at);
      if (exit.kind === 'finally') exit.finalize(isThrowing);
    }
    arrive();
  } finally {
    cx.exits = exits;
  }
}

/** Lowers `body`, and `finalizer` once for each way out of it. `atEnd` says whether reaching its end is one. */
export function withFinalizer(
  cx: Context,
  body: () => void,
  finalizer: (isThrowing: boolean) => void,
  atEnd: boolean = true,
): void {
  const { frame } = cx;
  const { scope } = frame;
  const finalize = (isThrowing: boolean): void => {
    const [inner, innerScope] = [cx.frame, frame.scope];
    cx.frame = frame;
    frame.scope = scope;
    try {
      finalizer(isThrowing);
    } finally {
      cx.frame = inner;
      frame.scope = innerScope;
    }
  };
  within(cx, { kind: 'finally', finalize }, body);
  if (atEnd && cx.build.current) finalize(false);
}

export function giveTo(cx: Context, depth: number, term: Term): void {
  const exit = cx.exits[depth] as Exit & { kind: 'return' | 'catch' };
  leave(cx, depth, () => exit.give(term), exit.kind === 'catch');
}

export function isCaught(cx: Context): boolean {
  return cx.exits.some(({ kind }) => kind === 'catch') || throwsToCaller(cx) !== undefined;
}

/** Throws what `make` gives. Where nothing can catch it, the kernel only gives up, and js makes the error. */
export function raise(cx: Context, make: () => Term): never {
  if (!isCaught(cx)) cx.build.fail();
  const term = make();
  const depth = cx.exits.findLastIndex(({ kind }) => kind === 'catch');
  if (depth >= 0) giveTo(cx, depth, term);
  else leave(cx, -1, () => throwsToCaller(cx)?.(term), true);
  throw UNREACHABLE;
}

/** Lowers `body`, and then `handler` for whatever it throws. */
export function withHandler(cx: Context, body: () => void, handler: (thrown: Term) => void): void {
  cx.block((end) => {
    const thrown = merge(cx, (give) => {
      within(cx, { kind: 'catch', give }, body);
      cx.build.jump(end);
    });
    handler(thrown);
  });
}
