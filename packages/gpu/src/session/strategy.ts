import { type Caution, type CompiledModel, firstCaution, moreCautious } from '@samedice/compiler';
import { inTurns } from '@samedice/sim';
import type { Plan, SessionOptions } from '@samedice/sim/backend';
import type { Gpu } from '../device/gpu.ts';
import { STATUS } from '../kernel/status.ts';
import { DispatchSizer } from './dispatch-sizer.ts';
import { MAX_LOOP_BUDGET } from './limits.ts';
import { type Allowance, type Manner, Runner } from './runner.ts';

/** The budget starts low, so that a loop which never ends is handed to the CPU before it can stall the device. */
const FIRST_LOOP_BUDGET = 2 ** 12;
const BUDGET_GROWTH = 8;
/** Every invocation has its own memory, so less room means more of them at once. More takes no new shader. */
const FIRST_ROOM = 2 ** 8;
/** Watchdogs end a dispatch after about two seconds, and one that finds the device's width may take twice this. */
const WATCHDOG_SAFE_MS = 600;

const FEWEST_SHARING = 4;
/** Of one replication. A longer tape would leave room for too few at once. */
const MOST_TAPE_WORDS = 2 ** 16;

/** One way to run replications on the device. */
export interface Attempt extends Allowance {
  readonly runner: Promise<Runner>;
  readonly caution: Caution;
  readonly manner: Manner;
  readonly sizer: DispatchSizer;
}

/** Holds the session's best way to run, and moves to a stronger one when replications need it. */
export class Strategy {
  current: Attempt;
  readonly #open: (caution: Caution, manner: Manner) => Promise<Runner>;
  readonly #runners: Promise<Runner>[] = [];
  readonly #maxBudget: number;
  readonly #watched: boolean;

  constructor(gpu: Gpu, plan: Plan, compiled: CompiledModel, { optimisations, signal }: SessionOptions) {
    this.#open = (caution, manner) => {
      const building = compiled.buildKernel({
        separateVariates: manner === 'taped',
        unroll: false,
        ...optimisations,
        ...caution.optimisations,
      });
      const runner = inTurns(building, signal).then((kernel) =>
        Runner.open(gpu, plan, kernel, caution.room, manner),
      );
      this.#runners.push(runner);
      return runner;
    };
    this.#maxBudget = Math.min(plan.stepLimit, MAX_LOOP_BUDGET);
    this.#watched = !gpu.adapter.software;
    const caution = firstCaution(FIRST_ROOM, optimisations);
    const loopBudget = Math.min(FIRST_LOOP_BUDGET, this.#maxBudget);
    // A tape holds up to twice the draws of the busiest stream, for every stream, so it pays only among enough policies.
    const shares =
      plan.streams.shared && plan.policyCount >= Math.max(FEWEST_SHARING, 2 * plan.streams.count);
    const manner = compiled.isParallel ? 'pausing' : shares ? 'taped' : 'whole';
    this.current = {
      runner: this.#open(caution, manner),
      caution,
      loopBudget,
      tapeRows: 2,
      manner,
      sizer: new DispatchSizer(),
    };
  }

  /** After a dispatch of `failed` has read past the end of its tape, on which a row has so many words. */
  lengthenTape(failed: Attempt, rowWords: number): void {
    if (failed !== this.current) return;
    const tapeRows = 2 * failed.tapeRows;
    const other = tapeRows * rowWords > MOST_TAPE_WORDS && {
      manner: 'whole' as const,
      runner: this.#open(failed.caution, 'whole'),
    };
    this.current = { ...failed, tapeRows, ...other, sizer: new DispatchSizer() };
  }

  /**
   * Given every STATUS bit that a dispatch of `failed` reported, and its time, says whether it is worth
   * repeating with the `current` attempt, which this may change.
   */
  strengthen(failed: Attempt, statuses: number, milliseconds: number, mostRoom: number): boolean {
    if (failed !== this.current) return true;
    const safe = !this.#watched || milliseconds * BUDGET_GROWTH < WATCHDOG_SAFE_MS;
    const bails = (['overflow', 'miss', 'room'] as const).filter((bail) => statuses & STATUS[bail]);
    const caution = moreCautious(failed.caution, bails, mostRoom);
    const lengthen = safe && failed.loopBudget < this.#maxBudget && (statuses & STATUS.long) !== 0;
    const mustPause = (statuses & STATUS.truncated) !== 0 || (!lengthen && (statuses & STATUS.long) !== 0);
    const manner = mustPause ? 'pausing' : failed.manner;
    const isNew = caution !== undefined || manner !== failed.manner;
    if (!isNew && !lengthen) return false;
    this.current = {
      runner: isNew ? this.#open(caution ?? failed.caution, manner) : failed.runner,
      manner,
      tapeRows: failed.tapeRows,
      caution: caution ?? failed.caution,
      loopBudget: lengthen ? Math.min(failed.loopBudget * BUDGET_GROWTH, this.#maxBudget) : failed.loopBudget,
      sizer: new DispatchSizer(),
    };
    return true;
  }

  async close(): Promise<void> {
    await Promise.allSettled(this.#runners.map(async (runner) => (await runner).close()));
  }
}
