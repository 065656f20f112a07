import type { Checkpoint, CheckpointHooks, Question, Resumable } from '@samedice/io/checkpoints';
import type { Identify } from '@samedice/io/identity';
import { noteMadeBy } from '@samedice/io/sources';
import {
  createPlan,
  type Descriptions,
  type ExperimentPlan,
  type Model,
  planAsWritten,
  Run,
  type RunHooks,
  type RunState,
} from '@samedice/sim';
import type { Checked, DesignOptions, ExperimentOptions, PlanOptions } from '@samedice/sim/options';
import type { Announced, Warning } from '@samedice/stats/doubts';
import { announce } from '@samedice/stats/doubts';
import { type Machine, machineFor } from './backends.ts';
import { Driver } from './driver.ts';
import type { Outcome } from './method.ts';
import type { RUN_OPTIONS } from './run-options.ts';

/** What an application can add to the options. */
export interface Surroundings {
  readonly unattended?: RunHooks['unattended'];
  /** Which warnings are also given as notices. */
  readonly announced?: Announced;
  /** The caller shows whether a precision was reached, so a miss needs no notice. */
  readonly showsPrecision?: boolean;
  /** Told, in place of a notice, if the last save of a checkpoint fails. */
  readonly onUnsaved?: CheckpointHooks['onUnsaved'];
  /** Told of a run as it starts, and after each of its batches. */
  readonly onRun?: (run: Run) => void;
  /** Cancels it, as the option does. */
  readonly signal?: AbortSignal;
  /** Runs the model's function untouched, to match stored work that was done so. */
  readonly asWritten?: boolean;
  /** Replaces this machine. */
  readonly machine?: Machine;
}

/** A method's work, which can be saved, and cut short. */
export interface Task<Answer> extends Resumable {
  finish(): Promise<void>;
  /** Once it is done, or else what is known so far, if anything. */
  answer(): Answer | undefined | Promise<Answer | undefined>;
}

/** One call of a method: its model and options, and the means to run plans. */
export class Execution {
  readonly model: Model;
  /** Those of an experiment, as they were given. */
  readonly given: ExperimentOptions & PlanOptions;
  readonly options: Checked<typeof RUN_OPTIONS>;
  readonly surroundings: Surroundings;
  readonly notify: (message: string) => void;
  readonly #identify?: Identify;
  readonly #driver: Driver;
  readonly #told: Set<string> = new Set();
  #saveIfDue?: () => Promise<void>;
  #plansQuickly = false;
  #usedDevice = false;
  #descriptions?: Descriptions;

  constructor(
    parts: Pick<Execution, 'model' | 'given' | 'options' | 'surroundings' | 'notify'>,
    identify: Identify | undefined,
  ) {
    const { model, options, surroundings } = parts;
    this.model = model;
    this.given = parts.given;
    this.options = options;
    this.surroundings = surroundings;
    this.notify = parts.notify;
    this.#identify = identify;
    this.#driver = new Driver(surroundings.machine ?? machineFor(model, { ...options, identify }), options);
  }

  get signal(): AbortSignal | undefined {
    return this.surroundings.signal;
  }

  /** Says a thing once, however many plans and runs meet it. */
  readonly tell = (message: string): void => {
    if (!this.#told.has(message)) this.notify(message);
    this.#told.add(message);
  };

  announce(warnings: readonly Warning[], isGrave: (warning: Warning) => boolean): void {
    announce(warnings, isGrave, { ...this.surroundings, notify: this.notify });
  }

  progress(completed: number, total: number): void {
    this.options.onProgress?.(completed, total);
  }

  /** Runs work that may hold the thread for long. */
  async unattended<Value>(work: () => Value): Promise<Value> {
    return this.surroundings.unattended ? this.surroundings.unattended(work) : work();
  }

  /** A plan of the given experiment with some changes. Making one runs a model that is not compiled. */
  async plan(
    changes: ExperimentOptions & DesignOptions = {},
    moreToCome: boolean = false,
  ): Promise<ExperimentPlan> {
    this.signal?.throwIfAborted();
    const create = this.surroundings.asWritten ? planAsWritten : createPlan;
    const make = (): ExperimentPlan => create(this.model, { ...this.given, ...changes }, moreToCome);
    const plan = this.#plansQuickly ? make() : await this.unattended(make);
    this.#plansQuickly = plan.compiled?.general !== undefined;
    this.#descriptions ??= plan.descriptions;
    for (const notice of plan.notices) this.tell(notice);
    return plan;
  }

  /** An answer with the model's descriptions, which a page needs since it is drawn without the model. */
  described<Answer extends Outcome>(answer: Answer): Answer {
    return answer.descriptions || !this.#descriptions
      ? answer
      : { ...answer, descriptions: this.#descriptions };
  }

  /** A run that can be cancelled, and after each batch of which the checkpoint is saved if that is due. */
  newRun(plan: ExperimentPlan, hooks: RunHooks, state?: RunState): Run {
    const { signal, unattended, onRun } = this.surroundings;
    const onProgress = (run: Run): unknown => {
      this.#usedDevice ||= run.liveState.producedOnGpu > 0;
      hooks.onProgress?.(run);
      onRun?.(run);
      return this.saveIfDue();
    };
    const run = new Run(plan, { ...hooks, signal, unattended, onProgress }, state);
    this.#usedDevice ||= run.liveState.producedOnGpu > 0;
    onRun?.(run);
    return run;
  }

  saveIfDue(): Promise<void> | undefined {
    return this.#saveIfDue?.();
  }

  /** `following` is given for one of several runs: the replications, of one policy each, that will come after it. */
  drive(run: Run, following?: number): Promise<void> {
    if (following === undefined) return this.#driver.drive(run, this.notify);
    return this.#driver.drive(run, this.tell, following / run.plan.policyCount);
  }

  /**
   * Takes a task to its end, from the checkpoint's state if there is one, and saves it however it ends. `plan` and
   * `question` are what a checkpoint must agree with.
   */
  async complete<Answer extends Outcome, State>(
    plan: ExperimentPlan,
    start: (saved: State | undefined) => Task<Answer>,
    question?: Question,
  ): Promise<Answer> {
    const { checkpoint, state } = await this.#openCheckpoint(plan, question);
    try {
      const task = start(state as State | undefined);
      checkpoint?.announce(task, plan);
      this.#saveIfDue = checkpoint && (() => checkpoint.saveIfDue(task));
      await task.finish().catch(async (error) => {
        if ((error as Error | undefined)?.name === 'GpuError' && this.#usedDevice) checkpoint?.warnOfGpu();
        else await checkpoint?.saveLast(task);
        if (this.signal?.aborted && this.options.onPartial) await this.#givePartial(task);
        throw error;
      });
      await checkpoint?.saveLast(task);
      return (await task.answer()) as Answer;
    } finally {
      await checkpoint?.close();
    }
  }

  async #givePartial(task: Task<Outcome>): Promise<void> {
    const answer = task.completed > 0 ? await task.answer() : undefined;
    if (!answer) return;
    const { format, ...rest } = this.described(answer);
    this.options.onPartial?.(noteMadeBy({ format, partial: true, ...rest }, this.model));
  }

  async #openCheckpoint(
    plan: ExperimentPlan,
    question?: Question,
  ): Promise<{ checkpoint?: Checkpoint; state?: unknown }> {
    const path = this.options.checkpoint;
    if (path === undefined || !this.#identify) return {};
    const hooks = {
      ...this.surroundings,
      notify: this.notify,
      identify: this.#identify,
      gapSeconds: this.options.checkpointEvery,
    };
    return (await import('@samedice/io/checkpoints')).Checkpoint.open(plan, path, hooks, question);
  }
}
