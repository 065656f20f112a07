/** Whether the model runs on four replications at once, or on one at a time. */
export type Emitter = 'vector' | 'scalar';

/** Overrides for choices that the back end otherwise makes itself, for tests and benchmarks. None changes a result. */
export interface Tuning {
  readonly emitter?: Emitter;
  /** How many draws of each stream are kept. It is rounded up to a multiple of 4. */
  readonly tapeCapacity?: number;
  /** The room of the first build. */
  readonly room?: number;
  /** How many threads share the iterations of each `parallel`. */
  readonly crew?: number;
  /** Start the workers at once, however short the run. */
  readonly eagerWorkers?: boolean;
}
