import { formatCount, InputError, messageOf } from '@samedice/base';
import type { ExperimentPlan } from '@samedice/sim';
import { planIdentity } from '@samedice/sim/identity';
import { checkWritable, DRAFT_ENDING, writeAtomically } from '../files/replace-file.ts';
import type { Identify } from '../models/identify.ts';
import { type Fingerprint, findMisfit, fingerprintOf, type Question } from './fingerprint.ts';
import { encode, readCheckpoint, refusal } from './format.ts';
import { filesBeside, type Lock, lock } from './lock.ts';
import { builtin } from './node.ts';

/** Saving a large state gets at most about a twentieth of the time. */
const GAP_PER_COST = 20;
/** Up to this, the cost of a save is mostly a wait for the disk, which does not grow with the state. */
const FREE_COST_MS = 50;

export interface CheckpointHooks {
  readonly notify: (message: string) => void;
  readonly signal?: AbortSignal;
  readonly identify: Identify;
  /** Between saves. Default 1. */
  readonly gapSeconds?: number;
  /** Told, in place of `notify`, if the last save of a run fails. */
  readonly onUnsaved?: (error: InputError) => void;
}

/** The file is of this experiment, run by a release that did not compile the model. It fits a plan that does not either. */
class SavedAsWritten extends Error {
  override readonly name: string = 'SavedAsWritten';
}

/** Work under way, as a checkpoint sees it. */
export interface Resumable {
  /** Replications so far. The state is saved only when this has changed. */
  readonly completed: number;
  readonly done: boolean;
  /** Records, arrays, numbers, text and typed arrays, which hold all that is needed to go on. */
  readonly liveState: unknown;
}

/** The same for every path to one file. Throws if it cannot be a checkpoint. */
async function realFile(path: string): Promise<string> {
  const fs = builtin('node:fs/promises');
  const existing = await fs.stat(path).catch(() => undefined);
  if (existing ? !existing.isFile() : /[/\\]$/.test(path)) {
    throw new InputError(
      `A checkpoint must be an ordinary file, and "${path}" is not. Give a name such as run.checkpoint.`,
    );
  }
  await checkWritable(path);
  return existing ? fs.realpath(path) : builtin('node:path').resolve(path);
}

/** A run's file, which it has to itself until `close`. */
export class Checkpoint {
  readonly #path: string;
  readonly #target: string;
  readonly #fingerprint: Fingerprint;
  readonly #lock: Lock;
  readonly #hooks: CheckpointHooks;
  readonly #openedAt: number = performance.now();
  /** Replications in the file. */
  #held = 0;
  #dueAt = 0;
  #failing = false;

  private constructor(
    path: string,
    target: string,
    fingerprint: Fingerprint,
    held: Lock,
    hooks: CheckpointHooks,
  ) {
    this.#path = path;
    this.#target = target;
    this.#fingerprint = fingerprint;
    this.#lock = held;
    this.#hooks = hooks;
  }

  /** Gives the state to go on from, if there is one. Throws an InputError for a file that does not fit. */
  static async open(
    plan: ExperimentPlan,
    path: string,
    hooks: CheckpointHooks,
    question?: Question,
  ): Promise<{ checkpoint: Checkpoint; state?: unknown }> {
    const target = await realFile(path);
    const fingerprint = fingerprintOf(plan, await hooks.identify(plan), question);
    const checkpoint = new Checkpoint(path, target, fingerprint, await lock(path, target, hooks), hooks);
    try {
      return { checkpoint, state: await checkpoint.#load(plan) };
    } catch (error) {
      await checkpoint.close();
      throw error;
    }
  }

  /** Says from where `run`, which has yet to start, goes on. */
  announce({ completed, done }: Resumable, plan: ExperimentPlan): void {
    if (completed === 0) return;
    const toPrecision = this.#fingerprint.limits.halfWidth + this.#fingerprint.limits.relative > 0;
    const total = this.#fingerprint.method
      ? ''
      : ` of ${toPrecision ? 'at most ' : ''}${formatCount(plan.replications)}`;
    this.#hooks.notify(
      done
        ? `"${this.#path}" holds the finished run of ${formatCount(completed)} replications, so none is run again.`
        : `Resuming from "${this.#path}" after ${formatCount(completed)}${total} replications.`,
    );
  }

  /** Call it after each batch. If saving fails, the user is told once, and the run goes on. */
  async saveIfDue(run: Resumable): Promise<void> {
    const startedAt = performance.now();
    if (startedAt < this.#dueAt || run.done) return;
    const failure = await this.#save(run);
    if (failure && !this.#failing) this.#hooks.notify(`${failure.message} The run goes on, and tries again.`);
    if (!failure && this.#failing) this.#hooks.notify(`"${this.#path}" is being saved again.`);
    this.#failing = failure !== undefined;
    const now = performance.now();
    // The first saves come sooner, so that a run which is killed again and again still advances.
    const gap = Math.min(1000 * (this.#hooks.gapSeconds ?? 1), now - this.#openedAt);
    this.#dueAt = now + Math.max(gap, GAP_PER_COST * (now - startedAt - FREE_COST_MS));
  }

  /** Saves a run that has finished, been cancelled or failed. */
  async saveLast(run: Resumable): Promise<void> {
    const { notify, onUnsaved = ({ message }: InputError) => notify(message) } = this.#hooks;
    const failure = await this.#save(run);
    if (failure) onUnsaved(failure);
    else if (!run.done && run.completed > 0) {
      notify(
        `Saved ${formatCount(run.completed)} replications in "${this.#path}". Run it again to go on from there.`,
      );
    }
  }

  /** For a run whose GPU has failed a check, which casts doubt on what it computed before. */
  warnOfGpu(): void {
    if (this.#held === 0) return;
    this.#hooks.notify(
      `If "${this.#path}" holds replications from this adapter, they may be wrong too. Delete it to be safe.`,
    );
  }

  close(): Promise<void> {
    return this.#lock.release();
  }

  async #load(plan: ExperimentPlan): Promise<unknown> {
    const saved = await readCheckpoint(this.#path);
    if (plan.compiled && saved?.fingerprint.plan === planIdentity({ ...plan, compiled: undefined }))
      throw new SavedAsWritten();
    const misfit = saved && findMisfit(saved.fingerprint, saved.completed, this.#fingerprint, plan);
    if (misfit) throw refusal(this.#path, misfit.reason, misfit.fix);
    for (const [draft] of await filesBeside(this.#target, DRAFT_ENDING)) {
      await builtin('node:fs/promises')
        .rm(draft, { force: true })
        .catch(() => {});
    }
    this.#held = saved?.completed ?? 0;
    return saved?.state;
  }

  /** Gives the failure, if there is one. */
  async #save(run: Resumable): Promise<InputError | undefined> {
    if (run.completed === this.#held) return undefined;
    try {
      await this.#lock.confirm();
      const { completed } = run;
      await writeAtomically(
        this.#target,
        encode({ fingerprint: this.#fingerprint, completed, state: run.liveState }),
      );
      this.#held = completed;
      return undefined;
    } catch (cause) {
      const kept =
        this.#held > 0
          ? `Its last good save, of ${formatCount(this.#held)} replications, is kept.`
          : 'Nothing is saved yet.';
      return new InputError(`${messageOf(cause)} ${kept}`, { cause });
    }
  }
}
