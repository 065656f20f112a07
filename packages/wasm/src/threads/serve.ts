export interface Write {
  readonly address: number;
  readonly bytes: Uint8Array;
}

export interface Read {
  readonly address: number;
  readonly length: number;
}

/** One call of a module's `run`, which returns a list of numbers that starts with 0 if all went well. */
export interface Request {
  /** Which of the thread's instances to call. */
  readonly slot: number;
  /** Replaces the instance in that slot with a new one. */
  readonly module?: WebAssembly.Module;
  /** For a module that imports its memory. */
  readonly memory?: WebAssembly.Memory;
  /** Called in place of `run`. */
  readonly entry?: 'help';
  /** Made before the call. */
  readonly writes: readonly Write[];
  readonly args: readonly number[];
  /** Made after the call, if all went well. */
  readonly reads: readonly Read[];
}

export interface Reply {
  readonly returned: readonly number[];
  readonly buffers: ArrayBuffer[];
  /** Of the call alone. */
  readonly runMs: number;
}

export interface Exports {
  readonly memory: WebAssembly.Memory;
  run(...args: number[]): number[];
  help(...args: number[]): number[];
}

/**
 * All that a thread does. Workers run this function's source text, so it must name nothing outside
 * itself and hold no inner function, which a bundler might wrap in a helper.
 */
export function serve(instances: Exports[], request: Request): Reply {
  if (request.module)
    instances[request.slot] = new WebAssembly.Instance(request.module, {
      env: { memory: request.memory as WebAssembly.Memory },
    }).exports as unknown as Exports;
  const loaded = instances[request.slot];
  const memory = loaded.memory.buffer;
  for (const write of request.writes) new Uint8Array(memory).set(write.bytes, write.address);
  const startedAt = performance.now();
  const returned = loaded[request.entry ?? 'run'](...request.args);
  const runMs = performance.now() - startedAt;
  const buffers: ArrayBuffer[] = [];
  if (returned[0] === 0) {
    for (const read of request.reads)
      buffers.push(new Uint8Array(memory, read.address, read.length).slice().buffer);
  }
  return { returned, buffers, runMs };
}
