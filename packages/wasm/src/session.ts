import { messageOf } from '@samedice/base';
import { type Caution, type CompiledModel, firstCaution } from '@samedice/compiler';
import { inTurns, pauser } from '@samedice/sim';
import {
  type Batch,
  type BatchResult,
  type Plan,
  type Session,
  type SessionOptions,
  ThreadDeaths,
  ThreadDied,
} from '@samedice/sim/backend';
import { bytesOf } from './assembler/expression.ts';
import { LANE_COUNT } from './assembler/lanes.ts';
import { BAILS, STATUS } from './emit/bails.ts';
import { capacityFor, programFor } from './kept-programs.ts';
import { Team } from './parallel/team.ts';
import type { Program } from './program.ts';
import { ProgramChoice } from './program-choice.ts';
import { FIRST_ROOM } from './room.ts';
import { blockShift, largestBatch } from './statistics/batch-memory.ts';
import { type Client, sharedPool } from './threads/pool.ts';
import type { Reply, Write } from './threads/serve.ts';
import type { Overran, Thread } from './threads/thread.ts';
import type { Tuning } from './tuning.ts';

/** Before this much work is done, the pace says more about warming up than about the run. */
const WARM_UP_MS = 15;
/** A worker takes some tens of milliseconds to start, so it needs this much work to be worth it. */
const WORK_PER_WORKER_MS = 75;
const WORK_PER_WAITING_WORKER_MS = 10;
/**
 * A run on a kernel that serves many experiments gets one of its own once it has this many builds' time to go: soon if
 * that is likely to be much faster, and otherwise when it costs next to nothing.
 */
const BUILDS_TO_GO = { likelyGain: 4, otherwise: 50 };
const LEAST_BUILD_MS = 50;
/** A program that is known to do so many replications in so little time need not start with fewer. */
const BRIEF = { batch: 32, ms: 5 };

/** With so many replications for each thread, it is quicker for each to run its own than to share their regions. */
const REPLICATIONS_PER_THREAD = 16;

/** How long each model's first build took. */
const buildTimes: WeakMap<CompiledModel, number> = /* @__PURE__ */ new WeakMap();

export class WasmSession implements Session {
  readonly concurrency: number;
  minBatch: number = LANE_COUNT;
  readonly programs: ProgramChoice;
  readonly #plan: Plan;
  readonly #options: SessionOptions;
  readonly #client: Client;
  readonly #owner: symbol = Symbol();
  readonly #closing: AbortController = new AbortController();
  readonly #pause: ReturnType<typeof pauser> = pauser(this.#closing.signal);
  readonly #deaths: ThreadDeaths;
  /** Those in flight, and those that have failed. */
  readonly #unfinished: Map<Batch, Promise<BatchResult>> = new Map();
  #compiled: CompiledModel;
  #team: Team | undefined;
  #maySpecialise = true;
  #hasFaulted = false;
  #replicationsDone = 0;
  #spentMs = 0;

  constructor(plan: Plan, compiled: CompiledModel, options: SessionOptions, tuning: Tuning) {
    const { threads, notify, following = 0 } = options;
    this.#plan = plan;
    this.#compiled = compiled;
    this.#options = options;
    this.#client = sharedPool.join((error) =>
      notify(`Running on one thread, since workers could not start: ${messageOf(error)}`),
    );
    this.#deaths = new ThreadDeaths(notify);
    const shares =
      compiled.isParallel &&
      plan.replications < REPLICATIONS_PER_THREAD * threads &&
      'SharedArrayBuffer' in globalThis;
    const crew = tuning.crew ?? (shares ? threads : 1);
    // With a batch waiting for each thread, none idles while results are merged in order.
    this.concurrency = threads === 1 || crew > 1 ? 1 : 2 * threads;
    this.programs = new ProgramChoice(
      ({ caution, emitter = tuning.emitter }) => this.#build(caution, { ...tuning, emitter, crew }),
      firstCaution(tuning.room ?? FIRST_ROOM, options.optimisations),
    );
    const goesOn = following > 0 && sharedPool.hasWorkers;
    if (threads > 1 && (tuning.eagerWorkers || goesOn || crew > 1)) sharedPool.demand(this.#client, threads);
  }

  get maxBatch(): number {
    return largestBatch({ ...this.#plan, policyCount: this.#capacity(this.#compiled) });
  }

  run(batch: Batch): Promise<BatchResult> {
    if (batch.count > this.maxBatch) {
      return Promise.reject(
        new RangeError(`A batch may have at most ${this.maxBatch} replications, not ${batch.count}.`),
      );
    }
    const result = this.#runInTurn(batch).then((done) => {
      this.#unfinished.delete(batch);
      return done;
    });
    this.#unfinished.set(batch, result);
    return result;
  }

  close(): Promise<void> {
    this.#closing.abort(new Error('The run was stopped.'));
    return sharedPool.leave(this.#client);
  }

  #capacity(compiled: CompiledModel): number {
    return capacityFor(this.#plan, compiled, this.#options.following !== undefined);
  }

  async #build(caution: Caution, tuning: Tuning): Promise<Program> {
    const { optimisations, signal = this.#closing.signal } = this.#options;
    const compiled = this.#compiled;
    const startedAt = performance.now();
    const building = compiled.buildKernel({ ...optimisations, ...caution.optimisations });
    const kernel = await inTurns(building, AbortSignal.any([this.#closing.signal, signal]));
    const program = await programFor(this.#plan, kernel, tuning, this.#capacity(compiled), caution.room);
    if (!buildTimes.has(compiled)) buildTimes.set(compiled, performance.now() - startedAt);
    if (this.#expectedMs(program, BRIEF.batch) < BRIEF.ms)
      this.minBatch = Math.min(BRIEF.batch, this.maxBatch);
    return program;
  }

  #expectedMs({ latestMs = Number.POSITIVE_INFINITY }: Program, count: number): number {
    return latestMs * count * this.#plan.policyCount;
  }

  #earlierThan(batch: Batch): Promise<BatchResult>[] {
    return [...this.#unfinished].filter(([{ first }]) => first < batch.first).map(([, result]) => result);
  }

  /** No thread is held while a program is built or another batch is awaited, since other runs may need it. */
  async #runInTurn(batch: Batch): Promise<BatchResult> {
    for (;;) {
      const chosen = this.programs.current;
      const program = await chosen;
      const outcome = await sharedPool.use(
        this.#client,
        (thread) => this.#runOn(thread, batch, chosen, program),
        (cause) => this.#noteLoss(batch, cause),
      );
      if (outcome === 'wait') await Promise.all(this.#earlierThan(batch));
      else if (outcome !== 'again') {
        program.latestMs = outcome.busyMs / batch.count / this.#plan.policyCount;
        await this.#adapt(chosen, batch.count, outcome.busyMs);
        return outcome;
      }
    }
  }

  #teamFor(program: Program): Team {
    if (this.#team?.program !== program || this.#team.loss)
      this.#team = new Team(program, [...program.constants, ...program.bind(this.#plan)]);
    return this.#team;
  }

  #noteLoss(batch: Batch, cause: ThreadDied | Overran): void {
    if (cause instanceof ThreadDied) this.#deaths.record(batch, cause);
    // A page gives up its thread for any batch, and not because the run is long.
    else if (!('document' in globalThis))
      sharedPool.demand(
        this.#client,
        Math.min(this.#options.threads, Math.ceil(this.#plan.replications / LANE_COUNT)),
      );
  }

  async #runOn(
    thread: Thread,
    batch: Batch,
    chosen: Promise<Program>,
    program: Program,
  ): Promise<(BatchResult & { busyMs: number }) | 'again' | 'wait'> {
    const { module, substreams, memory } = program;
    const { policyCount } = this.#plan;
    const startedAt = performance.now();
    let writes = substreams.destination(batch.first);
    let finishedOnJs = 0;
    const team = program.crew && this.#teamFor(program);
    for (let from = 0; ; ) {
      const { slot, needs } = thread.instances.claim(team?.memory ?? module, this.#owner);
      const send = (): Promise<Reply> =>
        thread.send(
          {
            slot,
            module: needs === 'module' ? module : undefined,
            memory: team?.memory,
            writes: [
              ...(needs === 'module' && !team ? program.constants : []),
              ...(needs === 'nothing' || team ? [] : program.bind(this.#plan)),
              ...writes,
            ],
            args: [batch.first, batch.count, Number(batch.keepOutputs), blockShift(batch), from],
            reads: memory.reads(batch, policyCount),
          },
          program.isSteady && this.#expectedMs(program, batch.count) < BRIEF.ms,
        );
      const { returned, buffers, runMs } = await (team?.helping(sharedPool, this.#client, send) ?? send());
      const [status, offset, policy] = returned;
      if (status === STATUS.done) {
        // Filling a new instance with a model's data says nothing of the batches to come.
        const busyMs = needs === 'module' && from === 0 ? runMs : performance.now() - startedAt;
        return {
          ...memory.result(batch, policyCount, buffers),
          ...(finishedOnJs > 0 && { finishedOnJs }),
          busyMs,
        };
      }
      if (team?.loss) {
        if (team.loss instanceof ThreadDied) this.#deaths.record(batch, team.loss);
        return 'again';
      }
      const bail = BAILS.find((name) => STATUS[name] === status) ?? 'fault';
      if (this.programs.bailed(chosen, bail, program.mostRoom)) return 'again';
      this.#hasFaulted = true;
      // If an earlier batch fails, its error is the one to report, and JavaScript need not fail twice.
      if (this.#earlierThan(batch).length > 0) return 'wait';
      writes = await this.#finishGroup(program, batch, offset, policy);
      finishedOnJs += Math.min(LANE_COUNT, batch.count - offset) * (policyCount - policy);
      from = offset + LANE_COUNT;
    }
  }

  /** Runs the rest of a group as JavaScript, in the order of the js back end, which throws if it would. */
  async #finishGroup(
    { memory }: Program,
    batch: Batch,
    offset: number,
    firstPolicy: number,
  ): Promise<Write[]> {
    const { policyCount, columnCount } = this.#plan;
    const cells = Array.from(
      { length: (policyCount - firstPolicy) * columnCount },
      () => new Float64Array(LANE_COUNT),
    );
    for (let lane = 0; lane < Math.min(LANE_COUNT, batch.count - offset); lane++) {
      for (let policy = firstPolicy; policy < policyCount; policy++) {
        (await this.#replicate(policy, batch.first + offset + lane)).forEach((value, column) => {
          cells[(policy - firstPolicy) * columnCount + column][lane] = value;
        });
      }
    }
    return cells.map((values, at) => ({
      address: memory.outputs + (firstPolicy * columnCount + at) * memory.columnBytes + 8 * offset,
      bytes: bytesOf(values),
    }));
  }

  async #replicate(policy: number, replication: number): Promise<Float64Array> {
    const { unattended = async (work) => work() } = this.#options;
    await this.#pause();
    return (
      this.#plan.replicateBriefly?.(policy, replication) ??
      unattended(() => {
        this.#closing.signal.throwIfAborted();
        return this.#plan.replicate(policy, replication);
      })
    );
  }

  /** Learns from a finished batch whether the rest of the run is worth more threads, or another program. */
  #adapt(program: Promise<Program>, count: number, milliseconds: number): Promise<void> {
    this.#replicationsDone += count;
    this.#spentMs += milliseconds;
    const remainingMs = ((this.#plan.replications - this.#replicationsDone) * milliseconds) / count;
    const { threads, following = 0 } = this.#options;
    const workMs = remainingMs + (following * milliseconds) / count;
    const perWorker = sharedPool.hasWorkers ? WORK_PER_WAITING_WORKER_MS : WORK_PER_WORKER_MS;
    const workers = Math.min(threads, Math.floor(workMs / perWorker));
    const toGoMs = remainingMs / Math.max(workers, 1);
    if (this.#spentMs >= WARM_UP_MS) {
      if (workers > 1) sharedPool.demand(this.#client, workers);
      if (program === this.programs.current) this.#specialiseIfItPays(toGoMs);
    }
    return this.programs.record(program, count, milliseconds, toGoMs);
  }

  #specialiseIfItPays(toGoMs: number): void {
    const { general } = this.#compiled;
    const buildMs = Math.max(LEAST_BUILD_MS, buildTimes.get(this.#compiled) ?? 0);
    if (!general || !this.#maySpecialise || toGoMs < BUILDS_TO_GO.likelyGain * buildMs) return;
    if (this.#spentMs < buildMs / 2) return;
    const policies = this.#plan.modelPolicies;
    const gains = this.#hasFaulted || general.readsConstants(policies);
    if (!gains && toGoMs < BUILDS_TO_GO.otherwise * buildMs) return;
    this.#maySpecialise = false;
    const exact = general.specialise(policies);
    if (!exact) return;
    this.#compiled = exact;
    this.programs.startOver();
  }
}
