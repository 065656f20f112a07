import { formatCount } from '@samedice/base';
import { blockSizeAfter, mergeDigests } from '@samedice/stats';
import type { Backend, Batch, BatchResult, Session, SessionOptions } from '../backend/backend.ts';
import { firstBlockage } from '../backend/blockage.ts';
import { batchThatFits } from '../backend/js-backend.ts';
import { hasPrecision } from '../options/estimate-options.ts';
import type { ExperimentPlan } from '../plan/create-plan.ts';
import { buildResult } from '../result/build-result.ts';
import { snapshotOf } from '../result/convergence.ts';
import { Estimates } from '../result/estimates.ts';
import { Examination } from '../result/examination.ts';
import { earliestStop, isHopeless, isReached, standingOf } from '../result/precision.ts';
import { provenanceOfWork, workOf } from '../result/provenance.ts';
import type { Result } from '../result/result.ts';
import { sweepResult } from '../result/sweep-result.ts';
import { BatchSizer } from './batch-sizer.ts';
import { type Estimation, planEstimation } from './estimation.ts';
import { isLook, nextLook, powerWithin } from './looks.ts';
import { type Pace, paceMeter } from './pace.ts';
import { pauser, unlessAborted } from './pause.ts';
import { scenarioPart, scenarioPlans } from './scenarios.ts';
import { addBatch, emptyState, outputsNeeded, type RunState } from './state.ts';

/** A cancelled run waits so long for its session to close. A device may go on with what it was given. */
const CLOSING_MS = 200;
/** Replications after which a user is told that the run goes on only because something has not varied. */
const LONG_WAIT = 2 ** 16;

export interface RunHooks extends Pick<SessionOptions, 'signal' | 'unattended'> {
  /** Receives each batch's raw outputs, in order. The run waits for it, so memory stays bounded. */
  readonly onOutputs?: (batch: Batch, outputs: Float64Array) => void | Promise<void>;
  /** Keeps nothing for the warnings, for a caller that reads no more than the outputs or the means. */
  readonly unexamined?: boolean;
  /** Keeps nothing for the goals' measures either, for a caller that reads only the outputs. */
  readonly unmeasured?: boolean;
  /** Keeps the spread of outcomes, for a result that people will see. */
  readonly keepsSpread?: boolean;
  /** Called after each batch has been merged. If it returns a promise, nothing more is merged until that settles. */
  readonly onProgress?: (run: Run) => unknown;
}

export interface Stage extends SessionOptions {
  /** Ends the stage early, once the batches in flight are merged. */
  readonly until?: (pace: Pace) => boolean;
  /** Told if the back end cannot be opened. The stage then ends having done nothing, in place of failing. */
  readonly onUnavailable?: (error: unknown) => void;
}

interface Flight {
  readonly batch: Batch;
  readonly result: Promise<BatchResult>;
}

interface Part {
  readonly estimation: Estimation;
  readonly state: RunState;
}

/** An experiment under way. Any back end can take it further, and none changes a bit of its result. */
export class Run {
  readonly plan: ExperimentPlan;
  readonly #hooks: RunHooks;
  /** One for each scenario. The first holds the digest and the work of them all. */
  readonly #parts: readonly Part[];
  readonly #state: RunState;
  #expected: number;
  #toldOfWaiting: boolean = false;

  /** Takes over `state`, from a run of the same experiment, to go on from there. */
  constructor(plan: ExperimentPlan, hooks: RunHooks = {}, state?: RunState) {
    this.plan = plan;
    this.#hooks = hooks;
    const asked = hooks.unmeasured ? withoutGoals(plan) : plan;
    const estimations = scenarioPlans(asked).map(planEstimation);
    const isBare = hooks.unexamined && asked.goals.measures.length === 0;
    const empty = (estimation: Estimation): RunState =>
      emptyState({
        ...estimation,
        ...(isBare && { blocks: undefined }),
        ...(!hooks.keepsSpread && { spread: undefined }),
      });
    this.#state = state ?? {
      ...empty(estimations[0]),
      ...(plan.scenarios && { later: estimations.slice(1).map(empty) }),
    };
    this.#parts = [this.#state, ...(this.#state.later ?? [])].map((own, at) => ({
      estimation: estimations[at],
      state: own,
    }));
    this.#expected = plan.replications;
    if (isLook(this.completed, plan.options)) this.#look(() => {});
  }

  get signal(): AbortSignal | undefined {
    return this.#hooks.signal;
  }

  /** Replications merged so far. */
  get completed(): number {
    return this.#state.count;
  }

  /** Replications that the run will have in the end; a forecast, if it runs to a precision. */
  get expected(): number {
    return this.#expected;
  }

  get done(): boolean {
    return this.completed === this.#expected;
  }

  /** A copy of all that has been accumulated. Between batches, as in `onProgress`, it is always whole. */
  state(): RunState {
    return structuredClone(this.#state);
  }

  /** As `state()` without the copy, so the next batch changes it. */
  get liveState(): Readonly<RunState> {
    return this.#state;
  }

  /** The result of the replications merged so far, of which there must be at least one. */
  result(): Result {
    return this.#result((estimates) => new Examination(estimates));
  }

  /** As `result`, with no warnings and nothing withheld on their account. It is what release 0.1 gave. */
  unexaminedResult(): Result {
    return this.#result(() => undefined);
  }

  /** Those so far, of the first scenario. */
  estimates(): Estimates {
    return new Estimates(this.#parts[0].estimation, this.#state);
  }

  #result(examine: (estimates: Estimates) => Examination | undefined): Result {
    const results = this.#parts.map(({ estimation, state }) => {
      const estimates = new Estimates(estimation, state);
      return buildResult(estimates, examine(estimates));
    });
    const { scenarios } = this.plan;
    if (!scenarios) return results[0];
    return sweepResult(results, scenarios, provenanceOfWork(workOf(this.plan, this.#state)));
  }

  /** Runs on one back end until the run is done or the stage ends. */
  async advance(backend: Backend, stage: Stage): Promise<void> {
    if (this.done) return;
    const { signal, unattended } = this.#hooks;
    signal?.throwIfAborted();
    const opening = backend.open(this.plan, { ...stage, signal, unattended });
    const session = await unlessAborted(opening, signal).catch((error) => {
      if (signal?.aborted) opening.then((late) => late.close()).catch(() => {});
      if (signal?.aborted || !stage.onUnavailable) throw error;
      stage.onUnavailable(error);
    });
    if (!session) return;
    try {
      await this.#drain(session, backend.name, stage);
    } finally {
      await closeSoon(session, signal);
    }
  }

  async #drain(session: Session, backendName: string, { until, notify }: Stage): Promise<void> {
    const { signal, onOutputs, onProgress } = this.#hooks;
    const { options, replications: total } = this.plan;
    const [{ estimation }] = this.#parts;
    const keptUntil = onOutputs ? Number.POSITIVE_INFINITY : outputsNeeded(estimation, this.#state);
    const sizer = new BatchSizer(session, batchThatFits(this.plan));
    const blocks = this.#state.blocks && estimation.blocks;
    const pace = paceMeter();
    const flights: Flight[] = [];
    let issued = this.completed;
    let end = total;
    const pause = pauser(undefined);
    // Batches in flight past the point where a precision is reached are dropped, along with their errors.
    while (this.completed < end && !this.done) {
      signal?.throwIfAborted();
      while (issued < end && flights.length < session.concurrency) {
        const keepOutputs = issued < keptUntil;
        if (!keepOutputs) sizer.lift();
        const blockSize = blocks && blockSizeAfter(issued, blocks);
        const most = (blockSize ?? Number.POSITIVE_INFINITY) * batchThatFits(this.plan);
        const count = sizer.next(
          issued,
          Math.min(end, nextLook(issued, options), issued + most) - issued,
          end,
        );
        const batch = { first: options.firstReplication + issued, count, keepOutputs, blockSize };
        flights.push(launch(session, batch, sizer));
        issued += count;
      }
      // Waiting in order makes the first error seen that of the lowest replication.
      const { batch, result } = flights.shift() as Flight;
      const finished = await unlessAborted(result, signal);
      await onOutputs?.(batch, finished.outputs as Float64Array);
      this.#merge(batch, finished, backendName, session.device);
      if (isLook(this.completed, options)) this.#look(notify);
      await onProgress?.(this);
      if (end === total && until?.(pace(batch.count, this.#expected - this.completed))) end = issued;
      await pause();
    }
  }

  /** Records convergence and decides whether to stop. Looking twice at one count changes nothing. */
  #look(notify: Stage['notify']): void {
    this.#expected = this.#parts.reduce((most, part) => Math.max(most, this.#lookAt(part, notify)), 0);
  }

  /** Gives the replications that one scenario is expected to need. */
  #lookAt({ estimation, state }: Part, notify: Stage['notify']): number {
    const { options, replications } = this.plan;
    const { count, snapshots } = state;
    const estimates = new Estimates(estimation, state);
    if (count === powerWithin(count) && count > options.groupSize && snapshots.at(-1)?.count !== count) {
      snapshots.push(snapshotOf(estimates));
    }
    if (!hasPrecision(options)) return replications;
    const standing = standingOf(estimates);
    if (!standing.unvaried) state.variedAt ??= count;
    else if (standing.excess <= 1 && count >= LONG_WAIT && count < replications && !this.#toldOfWaiting) {
      this.#toldOfWaiting = true;
      notify(
        `So far ${standing.unvaried} has not varied. It may hide a rare event, so the run goes on until it does, ` +
          `or to the cap of ${formatCount(replications)} replications.`,
      );
    }
    // Before the second group there is no interval to go by.
    const needed = count > options.groupSize ? Math.ceil(count * standing.excess * standing.excess) : 0;
    const forecast = Math.max(needed, earliestStop(estimates), count);
    const stops = isReached(estimates, standing) || isHopeless(estimates, standing);
    return stops ? count : Math.min(replications, nextLook(Math.min(forecast, replications), options));
  }

  #merge(batch: Batch, result: BatchResult, backendName: string, device: string | undefined): void {
    const state = this.#state;
    for (const [at, part] of this.#parts.entries())
      addBatch(part.state, part.estimation, batch, scenarioPart(this.plan, at, batch, result));
    mergeDigests(state.digest, result.digest);
    state.spotChecked += result.spotChecked;
    state.recomputedOnCpu += result.recomputedOnCpu;
    if (result.finishedOnJs) state.finishedOnJs = (state.finishedOnJs ?? 0) + result.finishedOnJs;
    const blockage = firstBlockage(result.blockage, this.plan.blockage?.());
    // A later batch may have been run already, and may never be merged.
    if (blockage && blockage.replication < batch.first + batch.count) state.blockage ??= blockage;
    if (device !== undefined)
      state.producedOnGpu += batch.count * this.plan.policyCount - result.recomputedOnCpu;
    if (state.device === undefined) Object.assign(state, { backend: backendName, device });
  }
}

function withoutGoals(plan: ExperimentPlan): ExperimentPlan {
  const names = plan.goals.names.slice(0, plan.columnCount);
  return { ...plan, objective: undefined, goals: { names, measures: [], objectives: [], constraints: [] } };
}

async function closeSoon(session: Session, signal: AbortSignal | undefined): Promise<void> {
  const closing = session.close();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = (): Promise<void> =>
    new Promise((resolve) => {
      timer = setTimeout(resolve, CLOSING_MS);
    });
  await unlessAborted(closing, signal).catch((error) => {
    if (!signal?.aborted) throw error;
    return Promise.race([closing, late()]);
  });
  clearTimeout(timer);
}

function launch(session: Session, batch: Batch, sizer: BatchSizer): Flight {
  const startedAt = performance.now();
  const result = session.run(batch);
  // A failure is reported when its turn comes; it must not count as unhandled until then.
  result.then(
    ({ busyMs }) => sizer.record(batch.count, busyMs ?? performance.now() - startedAt),
    () => {},
  );
  return { batch, result };
}
