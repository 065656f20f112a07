import type { Program } from '../program.ts';
import type { Client, Pool } from '../threads/pool.ts';
import type { Write } from '../threads/serve.ts';
import type { Thread } from '../threads/thread.ts';
import type { Signals } from './define-crew.ts';

const WORD = 4;

/** A program's shared memory, and the threads that help in it while one thread runs a batch there. */
export class Team {
  readonly program: Program;
  readonly memory: WebAssembly.Memory;
  /** Why a helper has stopped, if one has. The team is then of no further use. */
  loss: Error | undefined;
  readonly #signals: Signals;
  readonly #words: Int32Array;
  /** Each helper has a desk, so none may start before the last one at that desk has left. */
  readonly #helpers: Promise<unknown>[];

  constructor(program: Program, writes: readonly Write[]) {
    const { pages, threads, signals } = program.crew as NonNullable<Program['crew']>;
    this.program = program;
    this.memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
    this.#signals = signals;
    this.#words = new Int32Array(this.memory.buffer);
    this.#helpers = Array.from({ length: threads - 1 }, () => Promise.resolve());
    for (const { address, bytes } of writes) new Uint8Array(this.memory.buffer).set(bytes, address);
  }

  /** Runs `lead`, with as many helpers as the pool has threads for meanwhile. */
  async helping<Result>(pool: Pool, client: Client, lead: () => Promise<Result>): Promise<Result> {
    const shift = this.#signal('shiftAt');
    const help = async (thread: Thread, desk: number): Promise<void> => {
      if (Atomics.load(this.#words, this.#signals.shiftAt / WORD) !== shift) return;
      const { memory, program } = this;
      const { slot, needs } = thread.instances.claim(memory, Symbol.for('helper'));
      const module = needs === 'module' ? program.module : undefined;
      await thread.send({ slot, module, memory, entry: 'help', args: [desk, shift], writes: [], reads: [] });
    };
    const giveUp = (cause: Error): never => {
      throw cause;
    };
    for (const [at, earlier] of this.#helpers.entries()) {
      this.#helpers[at] = earlier
        .then(() => pool.use(client, (thread) => help(thread, at + 1), giveUp))
        .catch((cause: Error) => {
          this.loss ??= cause;
          this.#signal('lostAt');
        });
    }
    try {
      return await lead();
    } catch (cause) {
      this.loss ??= cause as Error;
      throw cause;
    } finally {
      this.#signal('shiftAt');
    }
  }

  /** Adds 1 to a word, wakes the helpers, and gives the word. */
  #signal(name: keyof Signals): number {
    const before = Atomics.add(this.#words, this.#signals[name] / WORD, 1);
    Atomics.notify(this.#words, this.#signals.limitAt / WORD);
    return before + 1;
  }
}
