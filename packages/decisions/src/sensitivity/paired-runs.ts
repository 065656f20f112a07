import { areCopies } from '@samedice/base';
import type { Execution } from '@samedice/engine';
import type { Resumable } from '@samedice/io/checkpoints';
import { addWork, type ExperimentPlan, stretchOf, type WorkDone, workOf } from '@samedice/sim';
import { addPartToDigest, formatDigest, mergeDigests } from '@samedice/stats';
import { restoreAccumulators } from '../restore-accumulators.ts';
import { sampleOutputs } from '../sample-outputs.ts';
import { Pairs } from './pairs.ts';
import type { Setting } from './perturbations.ts';

/** Outputs held at once: 64 MiB. */
const KEPT_OUTPUTS = 2 ** 23;
const FIRST_STRETCH = 4;
/** Only whole stretches are saved, and each starts every plan anew. So they grow, fast at first, until one takes this long. */
const STRETCH_MS = 8000;

export type SettingPair = readonly [low: Setting, high: Setting];

/** Settings with the same params, which one plan runs together. */
interface Part {
  readonly params: object;
  readonly policies: object[];
}

export interface PairedState {
  /** Of each setting. */
  replications: number;
  /** Indexed [pair][column]. */
  readonly compared: Pairs[][];
  /** One for each plan. */
  readonly digests: Uint32Array[];
  work?: WorkDone;
}

/** Compares the two settings of each pair on the replications of `base`. The ends of its stretches leave no trace. */
export class PairedRuns implements Resumable {
  readonly liveState: PairedState;
  readonly #execution: Execution;
  readonly #base: ExperimentPlan;
  readonly #parts: Part[] = [];
  /** For each side of each pair. */
  readonly #places: (readonly [part: number, policy: number])[][];
  readonly #settingCount: number;

  constructor(
    execution: Execution,
    base: ExperimentPlan,
    pairs: readonly SettingPair[],
    saved?: PairedState,
  ) {
    this.#execution = execution;
    this.#base = base;
    this.#places = pairs.map((pair) => pair.map((setting) => this.#place(setting)));
    this.#settingCount = this.#parts.reduce((count, { policies }) => count + policies.length, 0);
    this.liveState = {
      replications: 0,
      compared: pairs.map(() => Array.from({ length: base.columnCount }, () => new Pairs(base))),
      digests: this.#parts.map(() => new Uint32Array(4)),
    };
    if (saved) restoreAccumulators(this.liveState, saved);
  }

  get completed(): number {
    return this.liveState.replications * this.#settingCount;
  }

  get done(): boolean {
    return this.liveState.replications === this.#base.replications;
  }

  get digest(): string {
    const digest = new Uint32Array(4);
    for (const [part, own] of this.liveState.digests.entries()) addPartToDigest(digest, part, own);
    return formatDigest(digest);
  }

  async finish(): Promise<void> {
    if (this.done) return;
    const { replications, columnCount, options } = this.#base;
    const { groupSize, points } = options;
    const plans: ExperimentPlan[] = [];
    for (const part of this.#parts) plans.push(await this.#execution.plan({ ...part, points, replications }));
    const longest = groupSize * Math.ceil(KEPT_OUTPUTS / (this.#settingCount * columnCount * groupSize));
    for (let length = Math.max(FIRST_STRETCH, groupSize); !this.done; ) {
      const startedAt = performance.now();
      length = Math.min(length, longest);
      await this.#runStretch(plans, Math.min(length, replications - this.liveState.replications));
      await this.#execution.saveIfDue();
      const milliseconds = performance.now() - startedAt;
      length *= milliseconds < STRETCH_MS / 16 ? 8 : milliseconds < STRETCH_MS ? 2 : 1;
    }
  }

  #place({ params, policy }: Setting): readonly [number, number] {
    const same = (one: object, other: object): boolean => one === other || areCopies(one, other);
    const parts = this.#parts;
    if (!parts.some((other) => same(other.params, params))) parts.push({ params, policies: [] });
    const part = parts.findIndex((other) => same(other.params, params));
    const { policies } = parts[part];
    if (!policies.some((other) => same(other, policy))) policies.push(policy);
    return [part, policies.findIndex((other) => same(other, policy))];
  }

  async #runStretch(plans: readonly ExperimentPlan[], length: number): Promise<void> {
    const state = this.liveState;
    const job = { done: this.completed, total: this.#settingCount * this.#base.replications };
    const sampled: Awaited<ReturnType<typeof sampleOutputs>>[] = [];
    for (const plan of plans) {
      sampled.push(await sampleOutputs(this.#execution, stretchOf(plan, state.replications, length), job));
      job.done += length * plan.policyCount;
    }
    for (const [part, { run }] of sampled.entries()) {
      mergeDigests(state.digests[part], run.liveState.digest);
      state.work = addWork(state.work, workOf(run.plan, run.liveState));
    }
    for (const [at, sides] of this.#places.entries()) {
      const [lows, highs] = sides.map(([part, policy]) => sampled[part].outputs[policy]);
      for (const [column, cell] of state.compared[at].entries())
        cell.add(lows[column], highs[column], this.#base.options.groupSize);
    }
    state.replications += length;
  }
}
