import { formatCount, formatDuration, formatRatio } from '@samedice/base';
import type { Result } from '@samedice/sim';
import { element, table } from './dom.ts';
import type { Device, Job, Timing } from './messages.ts';

export interface Finished {
  readonly job: Job;
  readonly result: Result;
  readonly timing: Timing;
}

const BACKENDS: Readonly<Record<string, string>> = {
  js: 'CPU, JavaScript',
  wasm: 'CPU, WebAssembly',
  gpu: 'WebGPU',
};

function verdict(runs: readonly Finished[], isSoftware: boolean): Element[] {
  const on = (device: Device): Finished | undefined => runs.find(({ job }) => job.device === device);
  const [cpu, gpu] = [on('cpu'), on('gpu')];
  if (!cpu || !gpu) return [];
  if (cpu.result.digest !== gpu.result.digest) {
    const text = '✗ The digests differ. Either Samedice or this graphics driver is at fault; trust the CPU.';
    return [element('p', text, { class: 'verdict failed' })];
  }
  const ratio = cpu.timing.totalMs / gpu.timing.totalMs;
  const { recomputedOnCpu } = gpu.result;
  const sentences = [
    '✓ The digests are equal: CPU and WebGPU agree on every bit of every replication.',
    `${isSoftware ? 'The software adapter' : 'The GPU'} was ${formatRatio(Math.max(ratio, 1 / ratio))} times ${ratio > 1 ? 'faster' : 'slower'}.`,
    recomputedOnCpu > 0 ? `It left ${formatCount(recomputedOnCpu)} replications to the CPU.` : '',
  ];
  return [element('p', sentences.join(' ').trim(), { class: 'verdict' })];
}

/** The time and the digest of each run, and whether the two devices agree under this sampling. */
export function timings(
  runs: readonly Finished[],
  sampling: Job['sampling'],
  isSoftware: boolean,
): Element[] {
  if (runs.length === 0) return [];
  const rows = runs.map(({ job, result, timing }) => [
    `${BACKENDS[result.backend]}${job.device === 'gpu' && isSoftware ? ' (software)' : ''}`,
    job.sampling === 'crn' ? 'common' : 'independent',
    formatDuration(timing.totalMs),
    formatDuration(timing.startUpMs),
    element('code', result.digest),
  ]);
  return [
    table(['Ran on', 'Streams', 'Time', 'First batch', 'Digest'], rows),
    ...verdict(
      runs.filter(({ job }) => job.sampling === sampling),
      isSoftware,
    ),
  ];
}
