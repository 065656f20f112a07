import type { Kernel } from '@samedice/compiler';
import type { Plan } from '@samedice/sim/backend';
import { DeviceArray } from '../device/device-array.ts';
import type { Dispatch, Gpu } from '../device/gpu.ts';
import type { Shader } from '../device/shader.ts';
import { PROBE_ROUNDS, type TranslatedKernel, translateKernel } from '../kernel/translate-kernel.ts';
import { largestDispatch, largestRoom } from './limits.ts';

/** Part of a slice of 2^shift replications, whose items are numbered policy × 2^shift + offset. */
export interface Items {
  /** The slice's first replication. */
  readonly replication: number;
  readonly shift: number;
  readonly first: number;
  readonly count: number;
}

export interface Simulation {
  readonly dispatch: Dispatch;
  /** A STATUS for each item. */
  readonly statuses: DeviceArray;
  /** One word: how many items are done. */
  readonly report: DeviceArray;
  readonly scratch: DeviceArray;
}

/** A kernel, compiled for the device, with its tables. */
export class Runner {
  /** The most items in one dispatch. */
  readonly capacity: number;
  /** The most that another runner of its kernel could have. */
  readonly mostRoom: number;
  readonly #room: number;
  readonly #shader: Shader;
  readonly #tables: DeviceArray;
  readonly #scratchWords: number;
  readonly #streamsPerPolicy: number;

  private constructor(shader: Shader, plan: Plan, kernel: TranslatedKernel, room: number, mostRoom: number) {
    this.mostRoom = mostRoom;
    this.#room = Math.min(room, mostRoom);
    this.#shader = shader;
    this.#tables = new DeviceArray(kernel.tables);
    this.#scratchWords = kernel.scratchWords + this.#room * kernel.wordsPerRoom;
    this.capacity = largestDispatch(this.#scratchWords);
    this.#streamsPerPolicy = plan.streams.shared ? 0 : plan.streams.count;
  }

  static async open(gpu: Gpu, plan: Plan, kernel: Kernel, room: number): Promise<Runner> {
    const translated = translateKernel(kernel, plan, gpu.adapter);
    const mostRoom = largestRoom(plan, translated);
    return new Runner(await gpu.compile(translated.code), plan, translated, room, mostRoom);
  }

  /** The caller destroys the new arrays. The dispatch changes nothing that it reads, so it can be repeated. */
  simulate(items: Items, loopBudget: number, states: DeviceArray, outputs: DeviceArray): Simulation {
    const scratch = new DeviceArray(this.#scratchWords * items.count);
    const statuses = new DeviceArray(items.count);
    const report = new DeviceArray(1);
    const dispatch = {
      shader: this.#shader,
      invocations: items.count,
      job: [
        items.first,
        items.count,
        items.shift,
        this.#streamsPerPolicy,
        loopBudget,
        PROBE_ROUNDS,
        items.replication % 2 ** 32,
        Math.floor(items.replication / 2 ** 32),
        this.#room,
        // The job's size is a multiple of two words.
        0,
      ],
      arrays: [this.#tables, states, scratch, outputs, statuses, report],
    };
    return { dispatch, statuses, report, scratch };
  }

  close(): void {
    this.#tables.destroy();
  }
}
