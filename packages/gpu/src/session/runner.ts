import type { Kernel } from '@samedice/compiler';
import type { Plan } from '@samedice/sim/backend';
import { DeviceArray } from '../device/device-array.ts';
import type { Dispatch, Gpu } from '../device/gpu.ts';
import type { Shader } from '../device/shader.ts';
import type { Slice } from '../generators/seeder.ts';
import { PROBE_ROUNDS } from '../kernel/harness.ts';
import { translateKernel } from '../kernel/translate-kernel.ts';
import { type TranslatedResumable, translateResumable } from '../kernel/translate-resumable.ts';
import { largestDispatch, largestRoom } from './limits.ts';
import type { Resuming } from './resume.ts';

/** The loop turns between two pauses. Lavapipe stops looping at twice as many. */
const MOST_TURNS = 2 ** 15;
/** A kernel with regions fills the device with few replications. */
const MOST_WITH_REGIONS = 64;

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
  /** Its first word is how many items are done. */
  readonly report: DeviceArray;
  readonly scratch: DeviceArray;
  /** Present if the items pause. They must then be resumed to their ends, after which the dispatch does nothing. */
  readonly resuming?: Resuming;
}

/** How replications run: each in one dispatch; so, but with draws that all policies share; or with pauses, which is slower. */
export type Manner = 'whole' | 'taped' | 'pausing';

type Shaders = { readonly main: Shader } & Readonly<Partial<Record<'iterate' | 'join' | 'fill', Shader>>>;

/** What may change from one dispatch of a runner to the next. */
export interface Allowance {
  readonly loopBudget: number;
  /** The draws of each stream that a tape holds. */
  readonly tapeRows: number;
}

/** A kernel, compiled for the device, with its tables. */
export class Runner {
  /** The most items in one dispatch. */
  readonly capacity: number;
  /** The most that another runner of its kernel could have. */
  readonly mostRoom: number;
  /** Words of a tape for each replication and row, or 0 if it reads none. */
  readonly rowWords: number;
  readonly #room: number;
  readonly #shaders: Shaders;
  readonly #pauses: boolean;
  readonly #tables: DeviceArray;
  readonly #scratchWords: number;
  readonly #markWords: number;
  readonly #streams: Plan['streams'];

  private constructor(
    shaders: Shaders,
    pauses: boolean,
    plan: Plan,
    kernel: TranslatedResumable,
    room: number,
    mostRoom: number,
  ) {
    const { regions } = kernel;
    this.mostRoom = mostRoom;
    this.rowWords = kernel.tape?.rowWords ?? 0;
    this.#room = Math.min(room, mostRoom);
    this.#shaders = shaders;
    this.#pauses = pauses;
    this.#tables = new DeviceArray(kernel.tables);
    this.#scratchWords = kernel.scratchWords + this.#room * kernel.wordsPerRoom;
    this.#markWords = regions ? regions.markWords + this.#room * regions.marksPerRoom : 0;
    this.capacity = Math.min(
      largestDispatch(Math.max(this.#scratchWords, this.#markWords)),
      regions ? MOST_WITH_REGIONS : Infinity,
    );
    this.#streams = plan.streams;
  }

  /** A kernel with regions always pauses. */
  static async open(
    gpu: Gpu,
    plan: Plan,
    kernel: Kernel,
    room: number,
    manner: Manner = 'whole',
  ): Promise<Runner> {
    const pauses = manner === 'pausing' || Boolean(kernel.regions?.length);
    const translated: TranslatedResumable = pauses
      ? translateResumable(kernel, plan, gpu.adapter)
      : translateKernel(kernel, plan, gpu.adapter, manner === 'taped' && kernel.sources.length > 0);
    const { code, regions, tape } = translated;
    const ofMarks = regions && {
      ...translated,
      scratchWords: regions.markWords,
      wordsPerRoom: regions.marksPerRoom,
    };
    const mostRoom = Math.min(largestRoom(plan, translated), ofMarks ? largestRoom(plan, ofMarks) : Infinity);
    const [main, iterate, join, fill] = await Promise.all(
      [code, regions?.iterate, regions?.join, tape?.code].map((each) =>
        each ? gpu.compile(each) : undefined,
      ),
    );
    return new Runner(
      { main: main as Shader, iterate, join, fill },
      pauses,
      plan,
      translated,
      room,
      mostRoom,
    );
  }

  /** If it reads a tape: a new one for a slice, and the dispatch that fills it. The caller destroys the new arrays. */
  record(
    { first, shift }: Slice,
    allowance: Allowance,
    states: DeviceArray,
  ): { tape: DeviceArray; unused: DeviceArray[]; dispatch: Dispatch } | undefined {
    const shader = this.#shaders.fill;
    if (!shader) return undefined;
    const tape = new DeviceArray(1 + this.rowWords * allowance.tapeRows * 2 ** shift);
    const unused = [2, 1, 6].map((words) => new DeviceArray(words));
    const count = this.#streams.count * 2 ** shift;
    const job = this.#job({ replication: first, shift, first: 0, count }, allowance);
    return {
      tape,
      unused,
      dispatch: { shader, invocations: count, job, arrays: [this.#tables, states, tape, ...unused] },
    };
  }

  /** `draws` holds the streams' states, or else their tape. The caller destroys the new arrays. */
  simulate(items: Items, allowance: Allowance, draws: DeviceArray, outputs: DeviceArray): Simulation {
    const { main: shader, iterate, join } = this.#shaders;
    const scratch = new DeviceArray(this.#scratchWords * items.count);
    const statuses = new DeviceArray(items.count);
    const report = new DeviceArray(4 + 2 * (this.#pauses ? items.count : 1));
    const dispatch = {
      shader,
      invocations: items.count,
      job: this.#job(items, allowance),
      arrays: [this.#tables, draws, scratch, outputs, statuses, report],
    };
    const regions = iterate && join && { iterate, join, markWords: this.#markWords };
    return {
      dispatch,
      statuses,
      report,
      scratch,
      ...(this.#pauses && { resuming: { main: dispatch, report, regions } }),
    };
  }

  #job(items: Items, { loopBudget, tapeRows }: Allowance): number[] {
    return [
      items.first,
      items.count,
      items.shift,
      this.#streams.shared ? 0 : this.#streams.count,
      loopBudget,
      PROBE_ROUNDS,
      items.replication % 2 ** 32,
      Math.floor(items.replication / 2 ** 32),
      this.#room,
      this.#shaders.join ? MOST_TURNS : Math.min(loopBudget, MOST_TURNS),
      this.#scratchWords,
      this.#markWords,
      ...[0, 0, 0],
      tapeRows,
    ];
  }

  close(): void {
    this.#tables.destroy();
  }
}
