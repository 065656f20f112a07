import { InputError, messageOf } from '@samedice/base';
import {
  describeUnsupported,
  type ExperimentPlan,
  type Pace,
  type Run,
  type Stage,
  unlessAborted,
} from '@samedice/sim';
import type { Backend } from '@samedice/sim/backend';
import type { BackendName, Machine } from './backends.ts';

type Notify = (message: string) => void;

/** Before this, a pace mostly measures warming up. */
const CPU_WARM_UP_MS = 500;
const GPU_WARM_UP_MS = 2000;
/** Work left on all cores that justifies loading a driver and compiling a shader. */
const GPU_PAYS_AFTER_MS = 10_000;

/** What the passes and the assembler take for each instruction of a draft, roughly. */
const BUILD_MS_PER_INSTRUCTION = 0.05;
/** A build that takes less is not worth trying to avoid. */
const QUICK_BUILD_MS = 200;
const JS_WARM_UP_FACTOR = 30;

/** A run, or a worker's share of one. */
export type Drivable = Pick<Run, 'plan' | 'done' | 'signal' | 'advance'>;

export interface Hardware {
  readonly backend: 'auto' | BackendName;
  readonly threads?: number;
}

type Setting = Pick<Stage, 'notify' | 'following' | 'onUnavailable'>;

/** Takes runs to their end on the back end that was asked for or, for `auto`, on those that suit them. This is the one rule for that. */
export class Driver {
  readonly #machine: Machine;
  readonly #asked: Hardware;
  readonly #loaded: Map<BackendName, Promise<Backend>> = new Map();
  // What earlier runs have shown holds for later ones, so that many short runs fare as one long one does.
  #spentMs = 0;
  #beforeBuildMs = 0;
  #needsThreads = false;
  #gpuLost = false;

  constructor(machine: Machine, asked: Hardware) {
    this.#machine = machine;
    this.#asked = asked;
  }

  /** `following` is the work that will come after this run, counted in its own replications. */
  async drive(run: Drivable, notify: Notify, following?: number): Promise<void> {
    const name = this.#choose(run.plan, notify);
    if (name !== 'auto') return this.#escalate(run, name, { notify, following });
    await this.#startOnJs(run, { notify, following });
    await this.#escalate(run, 'wasm', {
      notify,
      following,
      onUnavailable: (error) =>
        notify(`Running on js, since WebAssembly cannot be used: ${messageOf(error)}`),
    });
    return this.#escalate(run, 'js', { notify, following });
  }

  /** Where a kernel would take long to build, js runs for as long as it may well finish first. */
  async #startOnJs(run: Drivable, setting: Setting): Promise<void> {
    const buildMs = (run.plan.compiled?.workLeft() ?? 0) * BUILD_MS_PER_INSTRUCTION;
    const earlierMs = this.#beforeBuildMs;
    if (run.done || buildMs < QUICK_BUILD_MS || earlierMs > buildMs) return;
    await run.advance(await this.#load('js'), {
      ...setting,
      threads: 1,
      until: ({ elapsedMs, remainingMs, msPerReplication }: Pace): boolean => {
        this.#beforeBuildMs = earlierMs + elapsedMs;
        const leftMs = remainingMs + (setting.following ?? 0) * msPerReplication;
        // JavaScript starts many times slower than it goes on, so its first pace counts for little.
        const doubt = elapsedMs < buildMs / 4 ? JS_WARM_UP_FACTOR : 1;
        return leftMs > doubt * buildMs || this.#beforeBuildMs > 2 * buildMs;
      },
    });
  }

  /** It stays `auto` for a plan that any back end can run. */
  #choose(
    { modelName, unsupported, options: { generator } }: ExperimentPlan,
    notify: Notify,
  ): Hardware['backend'] {
    const { backend } = this.#asked;
    const isFromLab = typeof generator !== 'string';
    if (backend === 'auto') {
      if (!unsupported || isFromLab) return isFromLab ? 'js' : backend;
      const verdict = 'cannot be compiled, so it runs on js';
      notify(
        describeUnsupported(modelName, verdict, unsupported, ', or run with --backend js to silence this'),
      );
      return 'js';
    }
    const { compiledOnly, anyGenerator } = this.#machine.backends[backend];
    if (isFromLab && !anyGenerator) {
      throw new InputError(
        `The generator ${generator.name} runs on js alone, not on ${backend}. Leave the back end out, or use js.`,
      );
    }
    if (!unsupported || !compiledOnly) return backend;
    throw new InputError(
      describeUnsupported(modelName, `cannot run ${compiledOnly}`, unsupported, ', or run with --backend js'),
    );
  }

  #load(name: BackendName): Promise<Backend> {
    if (!this.#loaded.has(name)) this.#loaded.set(name, this.#machine.backends[name].load());
    return this.#loaded.get(name) as Promise<Backend>;
  }

  /** Starts on the calling thread, and pays for threads or a GPU only once the measured work justifies them. */
  async #escalate(run: Drivable, name: BackendName, setting: Setting): Promise<void> {
    if (run.done) return;
    const backend = await this.#load(name);
    const { threadsPayAfterMs } = this.#machine.backends[name];
    const most = this.#asked.threads ?? this.#machine.cores;
    const first = threadsPayAfterMs === undefined || this.#needsThreads ? most : (this.#asked.threads ?? 1);
    const wantsThreads = ({ remainingMs, msPerReplication }: Pace): boolean =>
      most > first && remainingMs + (setting.following ?? 0) * msPerReplication > (threadsPayAfterMs ?? 0);
    const mayUseGpu = this.#asked.backend === 'auto' && name === 'wasm' && !this.#gpuLost;
    const wantsGpu = (pace: Pace): boolean =>
      mayUseGpu && pace.elapsedMs > CPU_WARM_UP_MS && pace.remainingMs > GPU_PAYS_AFTER_MS;

    const earlierMs = this.#spentMs;
    let measured: Pace | undefined;
    await run.advance(backend, {
      ...setting,
      threads: first,
      until: (pace: Pace): boolean => {
        measured = pace;
        this.#spentMs = earlierMs + pace.elapsedMs;
        const movesOn = this.#spentMs > CPU_WARM_UP_MS && wantsThreads(pace);
        this.#needsThreads ||= movesOn;
        return movesOn || wantsGpu(pace);
      },
    });
    if (!measured || run.done) return;
    if (wantsGpu(measured)) await this.#tryGpu(run, measured.msPerReplication, { ...setting, threads: most });
    await run.advance(backend, { ...setting, threads: most });
  }

  /** Leaves the run unfinished if there is no hardware GPU, or if it proves slower than the CPU. */
  async #tryGpu(run: Drivable, cpuMsPerReplication: number, stage: Stage): Promise<void> {
    if (await unlessAborted(this.#machine.hasHardwareGpu(), run.signal)) {
      await run.advance(await this.#load('gpu'), {
        ...stage,
        until: (pace) => pace.elapsedMs > GPU_WARM_UP_MS && pace.msPerReplication > cpuMsPerReplication,
        onUnavailable: (error) =>
          stage.notify(`Staying on the CPU, since the GPU cannot be used: ${messageOf(error)}`),
      });
    }
    this.#gpuLost = !run.done;
  }
}
