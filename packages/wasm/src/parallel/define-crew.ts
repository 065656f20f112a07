// Shares chunks of work among the thread that runs `main` and any helpers that have joined it, in one shared memory.

import type { Input } from '../assembler/expression.ts';
import type { Callee, FunctionBuilder } from '../assembler/function-builder.ts';
import { atomic, i32, i64 } from '../assembler/instructions.ts';
import type { ModuleBuilder } from '../assembler/module-builder.ts';
import { CACHE_LINE } from '../emit/memories.ts';

/** The addresses of the words by which a session steers its helpers. */
export interface Signals {
  /** A helper stays for as long as this holds the number that it was started with. */
  readonly shiftAt: number;
  /** Helpers sleep on it. */
  readonly limitAt: number;
  /** Once it is set, `main` waits for no helper. */
  readonly lostAt: number;
}

export interface Crew {
  /** Emits code that has every chunk of a task done before it goes on. */
  share(f: FunctionBuilder, task: number, chunks: Input): void;
  readonly signals?: Signals;
}

/** A helper looks for work for about 0.1 ms before it sleeps, and then wakes at least this often. */
const SPINS = 100_000;
const NAP_NS = 20e6;

/** `work` takes (task, chunk, worker). With several threads, this also defines `help(worker, shift)`, for each helper to run. */
export function defineCrew(module: ModuleBuilder, work: Callee, threads: number): Crew {
  if (threads === 1)
    return { share: (f, task, chunks) => f.for(0, chunks, 1, (chunk) => f.call(work, task, chunk, 0)) };

  // Chunks are numbered on from task to task, so a thread that takes a number knows that its task is still the current one.
  const [nextAt, doneAt, limitAt] = [0, 1, 2].map(() => module.reserve(2 * CACHE_LINE));
  const [taskAt, baseAt, shiftAt, lostAt] = [4, 8, 12, 16].map((offset) => limitAt + offset);

  const takeChunks = module.define('takeChunks', ['i32'], [], (f, worker) =>
    f.loop((again) => {
      const next = f.let(atomic.load(nextAt));
      f.if(i32.eq(next, atomic.load(limitAt)), () => f.return());
      f.branchIf(i32.ne(atomic.compareExchange(nextAt, next, i32.add(next, 1)), next), again);
      f.call(work, i32.load(taskAt), i32.sub(next, i32.load(baseAt)), worker);
      f.let(atomic.add(doneAt, 1));
      f.branch(again);
    }),
  );

  module.define('help', ['i32', 'i32'], ['i32', 'i32'], (f, worker, shift) => {
    f.while(i32.eq(atomic.load(shiftAt), shift), () => {
      const seen = f.let(atomic.load(limitAt));
      f.call(takeChunks, worker);
      const spins = f.let(SPINS);
      f.while(i32.and(i32.ne(spins, 0), i32.eq(atomic.load(limitAt), seen)), () =>
        f.set(spins, i32.sub(spins, 1)),
      );
      f.if(i32.eqz(spins), () => f.let(atomic.wait(limitAt, seen, i64.const(NAP_NS))));
    });
    f.return(0, 0);
  });

  const shareOut = module.define('shareOut', ['i32', 'i32'], [], (f, task, chunks) => {
    const base = f.let(atomic.load(limitAt));
    const limit = f.let(i32.add(base, chunks));
    f.store(taskAt, 0, task);
    f.store(baseAt, 0, base);
    f.let(atomic.exchange(limitAt, limit));
    f.if(i32.lt_u(1, chunks), () => f.let(atomic.notify(limitAt, threads)));
    f.call(takeChunks, 0);
    f.while(i32.and(i32.ne(atomic.load(doneAt), limit), i32.eqz(atomic.load(lostAt))), () => {});
  });
  return {
    share: (f, task, chunks) => f.call(shareOut, task, chunks),
    signals: { shiftAt, limitAt, lostAt },
  };
}
