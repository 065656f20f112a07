import { type Batch, type BatchResult, type PlanShape, summariseOutputs } from '@samedice/sim/backend';
import { FIELD, FIELD_COUNT, mergeDigests } from '@samedice/stats';
import { DeviceArray, withArrays } from '../device/device-array.ts';
import type { Dispatch, Gpu, Read } from '../device/gpu.ts';
import type { Shader } from '../device/shader.ts';
import type { Slice } from '../generators/seeder.ts';
import { NODE, REDUCTION } from './reduction.ts';

/** Below 2^this replications, the outputs take less room than their summary, and are read back instead. */
const MIN_DEVICE_SHIFT = 4;

const DOUBLE_FIELDS = [
  FIELD.mean,
  FIELD.squares,
  FIELD.differenceMean,
  FIELD.differenceSquares,
  FIELD.min,
  FIELD.max,
];

export type SliceSummary = Pick<BatchResult, 'nodes' | 'digest' | 'blocks'>;

/** A slice, and the size of the blocks whose means are wanted. */
export type ReducedSlice = Slice & Pick<Batch, 'blockSize'>;

/** The work that summarises a slice. The caller destroys the arrays that it reads. */
export interface Reduction {
  readonly dispatches: readonly Dispatch[];
  readonly reads: readonly Read[];
  decode(data: readonly Uint32Array[]): SliceSummary;
}

/** Summarises outputs on the device, to the same bits as `summariseOutputs`. */
export class Reducer {
  readonly #gpu: Gpu;
  readonly #shader: Shader;
  readonly #shape: PlanShape;

  private constructor(gpu: Gpu, shader: Shader, shape: PlanShape) {
    this.#gpu = gpu;
    this.#shader = shader;
    this.#shape = shape;
  }

  static async open(gpu: Gpu, shape: PlanShape): Promise<Reducer> {
    return new Reducer(gpu, await gpu.compile(REDUCTION), shape);
  }

  /** `outputs` holds doubles, indexed [policy][column][replication]. */
  reduce(slice: ReducedSlice, outputs: DeviceArray): Reduction {
    const { first, shift, blockSize } = slice;
    if (shift < MIN_DEVICE_SHIFT) {
      const batch = { first, count: 2 ** shift, keepOutputs: false, blockSize };
      return {
        dispatches: [],
        reads: [{ array: outputs }],
        decode: ([words]) => summariseOutputs(this.#shape, batch, new Float64Array(words.buffer)),
      };
    }
    const { policyCount, columnCount, scenarioSize = policyCount } = this.#shape;
    const cells = policyCount * columnCount;
    const nodes = new DeviceArray(cells * 2 ** (shift - 1) * NODE.words);
    const blockShift = blockSize ? Math.log2(blockSize) : shift + 1;
    const blocks = new DeviceArray(2 * cells * Math.floor(2 ** (shift - blockShift)));
    return {
      dispatches: Array.from({ length: shift }, (_, level) => ({
        shader: this.#shader,
        invocations: cells * 2 ** (shift - level - 1),
        job: [
          first % 2 ** 32,
          Math.floor(first / 2 ** 32),
          cells,
          columnCount,
          shift,
          level,
          blockShift,
          scenarioSize,
        ],
        arrays: [outputs, nodes, blocks],
      })),
      reads: [{ array: nodes, words: cells * NODE.words }, { array: blocks }],
      decode: ([roots, means]) => ({
        ...decodeRoots(slice, roots),
        ...(blockSize && { blocks: new Float64Array(means.buffer) }),
      }),
    };
  }

  /** Uploads outputs, which fill their buffer, and summarises them. */
  summarise(slice: ReducedSlice, outputs: Float64Array): Promise<SliceSummary> {
    return withArrays(async (keep) => {
      const { dispatches, reads, decode } = this.reduce(
        slice,
        keep(new DeviceArray(new Uint32Array(outputs.buffer))),
      );
      for (const { array } of reads) keep(array);
      return decode((await this.#gpu.submit(dispatches, reads)).data);
    });
  }
}

function decodeRoots({ first, shift }: Slice, words: Uint32Array): SliceSummary {
  const doubles = new Float64Array(words.buffer);
  const cells = new Float64Array((words.length / NODE.words) * FIELD_COUNT);
  const digest = new Uint32Array(4);
  for (let from = 0, to = 0; from < words.length; from += NODE.words, to += FIELD_COUNT) {
    for (let at = 0; at < DOUBLE_FIELDS.length; at++) cells[to + DOUBLE_FIELDS[at]] = doubles[from / 2 + at];
    cells[to + FIELD.minAt] = first + words[from + NODE.minAt];
    cells[to + FIELD.maxAt] = first + words[from + NODE.maxAt];
    mergeDigests(digest, words.subarray(from + NODE.digest));
  }
  return { nodes: [{ count: 2 ** shift, cells }], digest };
}
