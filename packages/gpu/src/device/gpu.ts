import { messageOf } from '@samedice/base';
import { type AdapterDescription, describeAdapter, requestAdapter } from './adapter.ts';
import { waitQuietly } from './dawn.ts';
import { DeviceArray, USAGE, withArrays } from './device-array.ts';
import { adapterError, DeviceLostError, type GpuError } from './gpu-error.ts';
import { compileShader, type Shader, WORKGROUP_SIZE } from './shader.ts';

export interface Dispatch {
  readonly shader: Shader;
  readonly invocations: number;
  /** The words of the uniform at binding 0. */
  readonly job: readonly number[];
  /** The other bindings, in order. */
  readonly arrays: readonly DeviceArray[];
  /** It is set to zeros first. */
  readonly cleared?: DeviceArray;
}

/** The start of an array, or by default all of it. */
export interface Read {
  readonly array: DeviceArray;
  readonly words?: number;
}

export interface Submission {
  /** One for each read, each with a buffer of its own. */
  readonly data: Uint32Array[];
  /** The time that the device gave to this submission, not counting its wait behind others. */
  readonly milliseconds: number;
}

const CACHED_SHADERS = 32;
const ERROR_FILTERS: readonly GPUErrorFilter[] = ['validation', 'internal', 'out-of-memory'];
const MAP_READ = 1;

/** A device on which every failure is a GpuError. An idle one does not keep the process alive. */
export class Gpu {
  readonly adapter: AdapterDescription;
  /** Why the device was lost, once it has been. */
  lost?: string;
  readonly #device: GPUDevice;
  /** Least recently used first. */
  readonly #shaders = new Map<string, Promise<Shader>>();
  #idleSince = 0;

  private constructor(device: GPUDevice, adapter: AdapterDescription) {
    this.#device = device;
    this.adapter = adapter;
    device.lost.then(({ message }) => {
      this.lost = message || 'no reason given';
    });
  }

  static async open(): Promise<Gpu> {
    const adapter = await requestAdapter();
    const description = describeAdapter(adapter.info);
    try {
      return new Gpu(await adapter.requestDevice(), description);
    } catch (error) {
      throw adapterError(description.name, `gave no device: ${messageOf(error)}`, error);
    }
  }

  error(what: string, cause?: unknown): GpuError {
    return adapterError(this.adapter.name, what, cause);
  }

  compile(code: string): Promise<Shader> {
    const shader =
      this.#shaders.get(code) ??
      this.#watch('could not compile a shader', () => compileShader(this.#device, code));
    this.#shaders.delete(code);
    this.#shaders.set(code, shader);
    if (this.#shaders.size > CACHED_SHADERS)
      this.#shaders.delete(this.#shaders.keys().next().value as string);
    return shader;
  }

  /** Runs the dispatches in order, then reads. */
  submit(dispatches: readonly Dispatch[], reads: readonly Read[]): Promise<Submission> {
    const device = this.#device;
    return this.#watch('failed', () =>
      withArrays(async (keep) => {
        const encoder = device.createCommandEncoder();
        let pass = encoder.beginComputePass();
        for (const { shader, invocations, job, arrays, cleared } of dispatches) {
          if (cleared) {
            pass.end();
            encoder.clearBuffer(cleared.bufferOn(device));
            pass = encoder.beginComputePass();
          }
          const bound = [keep(new DeviceArray(Uint32Array.from(job), USAGE.uniform)), ...arrays];
          const entries = bound.map((array, binding) => ({
            binding,
            resource: { buffer: array.bufferOn(device) },
          }));
          pass.setPipeline(shader.pipeline);
          pass.setBindGroup(0, device.createBindGroup({ layout: shader.layout, entries }));
          pass.dispatchWorkgroups(Math.max(1, Math.ceil(invocations / WORKGROUP_SIZE)));
        }
        pass.end();

        const sizes = reads.map(({ array, words = array.words }) => words * 4);
        const starts = sizes.map((_, at) => sum(sizes.slice(0, at)));
        const staging = keep(new DeviceArray(sum(sizes) / 4, USAGE.mapRead)).bufferOn(device);
        reads.forEach(({ array }, at) => {
          encoder.copyBufferToBuffer(array.bufferOn(device), 0, staging, starts[at], sizes[at]);
        });
        const submitted = performance.now();
        device.queue.submit([encoder.finish()]);
        await staging.mapAsync(MAP_READ);

        const started = Math.max(submitted, this.#idleSince);
        this.#idleSince = performance.now();
        const bytes = staging.getMappedRange();
        const data = starts.map((start, at) => new Uint32Array(bytes.slice(start, start + sizes[at])));
        return { data, milliseconds: this.#idleSince - started };
      }),
    );
  }

  destroy(): void {
    this.#device.destroy();
  }

  /** WebGPU reports errors out of band and carries on with zeros. This catches those made before `act` first waits. */
  async #watch<Result>(what: string, act: () => Promise<Result>): Promise<Result> {
    for (const filter of ERROR_FILTERS) this.#device.pushErrorScope(filter);
    const acting = act();
    const scopes = ERROR_FILTERS.map(() => this.#device.popErrorScope().catch(() => null));
    const [outcome] = await waitQuietly(Promise.allSettled([acting]));
    const reported = (await Promise.all(scopes)).find(Boolean);
    if (this.lost)
      throw new DeviceLostError(`The GPU adapter "${this.adapter.name}" lost its device (${this.lost}).`);
    if (reported) throw this.error(`${what}: ${reported.message.trim()}`);
    if (outcome.status === 'rejected')
      throw this.error(`${what}: ${messageOf(outcome.reason)}`, outcome.reason);
    return outcome.value;
  }
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, next) => total + next, 0);
}

let current: Promise<Gpu> | undefined;

/** The process's one device, with its compiled shaders. It is opened again after a loss or a failure to open. */
export function sharedGpu(): Promise<Gpu> {
  current = current?.then((gpu) => (gpu.lost ? Gpu.open() : gpu), Gpu.open) ?? Gpu.open();
  return current;
}
