import { InputError } from '@samedice/base';
import { type Backend, jsBackend, type Plan, type Session, type SessionOptions } from '@samedice/sim/backend';
import { type Gpu, sharedGpu } from './device/gpu.ts';
import { Seeder } from './generators/seeder.ts';
import { Reducer } from './reduce/reducer.ts';
import { selfTest } from './self-test/self-test.ts';
import { CpuHelper } from './session/cpu-helper.ts';
import { GpuSession } from './session/gpu-session.ts';
import { RecoveringSession } from './session/recovering-session.ts';
import { Strategy } from './session/strategy.ts';

async function openSession(
  connect: () => Promise<Gpu>,
  plan: Plan,
  options: SessionOptions,
  openCpu: () => Promise<Session>,
): Promise<Session> {
  if (!plan.compiled) {
    throw new InputError(
      `Model "${plan.modelName}" cannot run on the GPU: it is outside the compiled language.\nRun with --backend js.`,
    );
  }
  const gpu = await connect();
  // A run on its own is likely to be long, and gains more from a kernel of its own than it loses by compiling one.
  const compiled =
    (options.following === undefined && plan.compiled.general?.specialise(plan.modelPolicies)) ||
    plan.compiled;
  const strategy = new Strategy(gpu, plan, compiled, options);
  const [{ failure }, seeder, reducer] = await Promise.all([
    selfTest(gpu, [plan.streams.generator]),
    Seeder.open(gpu, plan.streams),
    Reducer.open(gpu, plan),
    strategy.current.runner,
  ]);
  if (failure) throw gpu.error(`failed its self-test: ${failure}`);
  return new GpuSession(
    { gpu, plan, seeder, strategy, reducer, cpu: new CpuHelper(plan, openCpu) },
    options.notify,
  );
}

/** The back end on whichever device `connect` gives. `fallback` runs long replications, and all if devices are lost for good. */
export function backendOn(connect: () => Promise<Gpu>, fallback: Backend = jsBackend): Backend {
  return {
    name: 'gpu',
    async open(plan: Plan, options: SessionOptions): Promise<Session> {
      const cpu = (): Promise<Session> =>
        fallback.open(plan, options).catch(() => {
          // Being cancelled also fails an opening, and js would then hold the thread for a whole replication.
          options.signal?.throwIfAborted();
          return jsBackend.open(plan, options);
        });
      const open = { gpu: () => openSession(connect, plan, options, cpu), cpu };
      return new RecoveringSession(await open.gpu(), plan, open, options.notify);
    },
  };
}

/** Runs compiled models on WebGPU. Opening it rejects with a GpuError if there is no adapter that works. */
export const gpuBackend: Backend = /* @__PURE__ */ backendOn(sharedGpu);

/** As `gpuBackend`, which falls back on js, with a faster back end to fall back on. */
export function gpuBackendWith(fallback: Backend): Backend {
  return backendOn(sharedGpu, fallback);
}
