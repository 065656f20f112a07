import type { Model } from '@samedice/sim';
import { type SimulateOptions, simulate } from './simulate.ts';

const GROWTH = 4;

export interface Pace {
  /** Of the first, smallest run, which includes compiling. */
  readonly startSeconds: number;
  /** Of all policies together, in the last and largest run. */
  readonly replicationsPerSecond: number;
}

export interface GpuTrial {
  /** Of the largest run that both made, whose digests these are. */
  readonly replications: number;
  readonly gpu: Pace & { readonly digest: string; readonly recomputedOnCpu: number };
  readonly cpu: Pace & { readonly digest: string };
}

interface Lap {
  readonly replications: number;
  readonly seconds: number;
  readonly digest: string;
  readonly perSecond: number;
  readonly recomputedOnCpu: number;
}

/** Ever larger runs, until one after the first has taken so long. */
async function lapsOf(
  model: Model,
  options: SimulateOptions & { replications: number },
  least: number,
): Promise<Lap[]> {
  const laps: Lap[] = [];
  for (
    let { replications } = options;
    laps.length < 2 || laps[laps.length - 1].seconds < least;
    replications *= GROWTH
  ) {
    const start = performance.now();
    const { digest, policies, recomputedOnCpu } = await simulate(model, { ...options, replications });
    const seconds = (performance.now() - start) / 1000;
    laps.push({
      replications,
      seconds,
      digest,
      recomputedOnCpu,
      perSecond: (replications * policies.length) / seconds,
    });
  }
  return laps;
}

/** Runs an experiment on the GPU and on all the CPU's cores, from `replications` up, until a run takes at least `seconds`. */
export async function trialOnGpu(
  model: Model,
  options: SimulateOptions & { replications: number },
  seconds: number,
): Promise<GpuTrial> {
  const onGpu = await lapsOf(model, { ...options, backend: 'gpu' }, seconds);
  const onCpu = await lapsOf(model, { ...options, backend: 'wasm' }, seconds);
  const common = Math.min(onGpu.length, onCpu.length) - 1;
  const summary = (laps: readonly Lap[]): GpuTrial['cpu'] => ({
    startSeconds: laps[0].seconds,
    replicationsPerSecond: laps[laps.length - 1].perSecond,
    digest: laps[common].digest,
  });
  return {
    replications: onGpu[common].replications,
    gpu: { ...summary(onGpu), recomputedOnCpu: onGpu.reduce((sum, lap) => sum + lap.recomputedOnCpu, 0) },
    cpu: summary(onCpu),
  };
}
