import type { Worker } from 'node:worker_threads';
import { installation, messageOf } from '@samedice/base';
import { type Batch, type Plan, ThreadDied } from '@samedice/sim/backend';
import type { Likeness } from './likeness.ts';
import type { Reply, Request } from './messages.ts';

/** `running` is false for a batch that was still waiting its turn, or whose thread was stopped. */
export type Ending = Reply | { readonly death: ThreadDied; readonly running: boolean };

/** Flags of the main program that a thread cannot start with. */
const OF_A_PROGRAM = /^(--input-type|--eval|--print|-[ep]$|-pe$)/;

/** One worker that has loaded a model, and answers its batches in order. */
export class ModelThread {
  readonly waiting: { readonly session: number; resolve(ending: Ending): void }[] = [];
  dead = false;
  readonly #worker: Worker;
  readonly #sessions: Set<number> = new Set();

  constructor(source: string, name: string) {
    const { Worker } = process.getBuiltinModule('node:worker_threads');
    const flags = process.execArgv.some((flag) => OF_A_PROGRAM.test(flag)) && { execArgv: [] };
    this.#worker = new Worker(new URL(installation().locate('bin')), {
      workerData: { source, name },
      ...flags,
    });
    this.#worker.on('message', (reply: Reply) => this.waiting.shift()?.resolve(reply));
    this.#worker.on('error', (error) => this.#die(messageOf(error), true));
    this.#worker.on('exit', (code) => this.#die(`it exited with code ${code}`, true));
  }

  run(session: number, { experiment, compiled }: Plan, batch: Batch): Promise<Ending> {
    const isNew = !this.#sessions.has(session);
    this.#sessions.add(session);
    return this.#ask(session, {
      session,
      batch,
      isCompiled: compiled !== undefined,
      ...(isNew && { experiment }),
    });
  }

  /** Asks how its copy of the model differs from the one that gave `likeness` in that plan. */
  compare(session: number, { experiment }: Plan, likeness: Likeness): Promise<Ending> {
    return this.#ask(session, { likeness, experiment });
  }

  #ask(session: number, request: Request): Promise<Ending> {
    return new Promise((resolve) => {
      this.#worker.postMessage(request);
      this.waiting.push({ session, resolve });
    });
  }

  isBusyWith(session: number): boolean {
    return this.waiting.some((waiting) => waiting.session === session);
  }

  end(session: number): void {
    if (this.#sessions.delete(session) && !this.dead)
      this.#worker.postMessage({ ended: session } satisfies Request);
  }

  /** Whether it keeps the process alive. */
  hold(held: boolean): void {
    this.#worker[held ? 'ref' : 'unref']();
  }

  async stop(): Promise<void> {
    this.#die('it was stopped', false);
    await this.#worker.terminate();
  }

  #die(reason: string, blames: boolean): void {
    this.dead = true;
    const death = new ThreadDied(reason);
    for (const [at, { resolve }] of this.waiting.splice(0).entries())
      resolve({ death, running: blames && at === 0 });
  }
}
