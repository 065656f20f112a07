import type { Execution } from '@samedice/engine';
import type { Resumable } from '@samedice/io/checkpoints';
import { addWork, type ExperimentPlan, type RunState, type WorkDone, workOf } from '@samedice/sim';
import { addPartToDigest, formatDigest, Moments } from '@samedice/stats';
import { SampleLog } from '@samedice/stats/doubts';
import { restoreAccumulators } from '../restore-accumulators.ts';
import { Pairs } from '../sensitivity/pairs.ts';
import { addToIndices, SUMS_LENGTH } from './indices.ts';

export interface StudyPlans {
  /** The runs of `mixedStreams`. */
  readonly mixed: ExperimentPlan;
  /** A sweep: every param at its median, and then each at its low and its high value. */
  readonly tornado?: ExperimentPlan;
  /** Those that are studied. */
  readonly columns: readonly number[];
}

interface Sums {
  /** Indexed [source][position in `columns`]. */
  readonly indices: Float64Array[][];
  /** The rest go by that position. Each replication gives two independent values of an output. */
  readonly outputs: Moments[];
  /** Of the squared difference between those two, whose mean is twice the variance. */
  readonly spreads: SampleLog[];
  readonly centre: Moments[];
  /** Indexed [bar][position]. */
  readonly bars: Pairs[][];
}

export interface StudyState {
  readonly sums: Sums;
  /** Of the mixed runs, and then of the tornado. */
  readonly runs: RunState[];
}

/** Runs the two plans, and adds up what the indices and the tornado need. */
export class Study implements Resumable {
  readonly liveState: StudyState;
  readonly #execution: Execution;
  readonly #columns: readonly number[];
  readonly #plans: readonly ExperimentPlan[];

  constructor(execution: Execution, { mixed, tornado, columns }: StudyPlans, saved?: StudyState) {
    this.#execution = execution;
    this.#columns = columns;
    this.#plans = tornado ? [mixed, tornado] : [mixed];
    const rows = <Cell>(length: number, cell: () => Cell): Cell[][] =>
      Array.from({ length }, () => columns.map(cell));
    const sums = {
      indices: rows(mixed.policyCount / 2 - 1, () => new Float64Array(SUMS_LENGTH)),
      outputs: columns.map(() => new Moments()),
      spreads: columns.map(() => new SampleLog(mixed.replications, 1)),
      centre: columns.map(() => new Moments()),
      bars: rows(tornado ? (tornado.policyCount - 1) / 2 : 0, () => new Pairs(mixed)),
    };
    if (saved) restoreAccumulators(sums, saved.sums);
    this.liveState = { sums, runs: saved?.runs ?? [] };
  }

  get total(): number {
    return this.#plans.reduce((sum, { policyCount, replications }) => sum + policyCount * replications, 0);
  }

  get completed(): number {
    return this.liveState.runs.reduce((sum, { count }, at) => sum + count * this.#plans[at].policyCount, 0);
  }

  get done(): boolean {
    return this.completed === this.total;
  }

  get work(): WorkDone {
    return this.liveState.runs.map((state, at) => workOf(this.#plans[at], state)).reduce(addWork);
  }

  get digest(): string {
    const digest = new Uint32Array(4);
    for (const [at, run] of this.liveState.runs.entries()) addPartToDigest(digest, at, run.digest);
    return formatDigest(digest);
  }

  async finish(): Promise<void> {
    const { runs } = this.liveState;
    for (const [at, plan] of this.#plans.entries()) {
      const run = this.#execution.newRun(
        plan,
        {
          unexamined: true,
          unmeasured: true,
          onOutputs: ({ first, count }, outputs) => {
            for (const [position, column] of this.#columns.entries()) {
              const values = plan.policies.map((_, policy) =>
                outputs.subarray((policy * plan.columnCount + column) * count).subarray(0, count),
              );
              if (at === 0) this.#addMixed(position, values, first - plan.firstReplication);
              else this.#addTornado(position, values);
            }
          },
          onProgress: () => this.#execution.progress(this.completed, this.total),
        },
        runs[at],
      );
      runs[at] = run.liveState;
      await this.#execution.drive(
        run,
        at + 1 < this.#plans.length ? this.total - plan.policyCount * plan.replications : 0,
      );
    }
  }

  #addMixed(position: number, [a, b, ...swapped]: readonly Float64Array[], done: number): void {
    const { indices, outputs, spreads } = this.liveState.sums;
    for (const [source, sums] of indices.entries())
      addToIndices(sums[position], [a, b, swapped[2 * source], swapped[2 * source + 1]], done);
    for (let at = 0; at < a.length; at++) {
      outputs[position].add(a[at]);
      outputs[position].add(b[at]);
    }
    spreads[position].add(a.map((value, at) => (value - b[at]) * (value - b[at])));
  }

  #addTornado(position: number, [middle, ...ends]: readonly Float64Array[]): void {
    const { centre, bars } = this.liveState.sums;
    for (const value of middle) centre[position].add(value);
    for (const [bar, pairs] of bars.entries()) pairs[position].add(ends[2 * bar], ends[2 * bar + 1], 1);
  }
}
